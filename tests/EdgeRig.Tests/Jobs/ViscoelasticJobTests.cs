using System.Numerics;
using EdgeRig.Jobs;
using EdgeRig.Tests.Support;
using static EdgeRig.Tests.Jobs.JobTest;

namespace EdgeRig.Tests.Jobs;

public class ViscoelasticJobTests
{
    private const string Job = "fit.viscoelastic";
    private static readonly double[] Band = [.. Enumerable.Range(2, 15).Select(i => 50.0 * i)];

    [Fact]
    public void A_known_Prony_series_comes_back()
    {
        JobAnswer fit = Done(Job, Inputs(Band, Band.Select(TwoArms)));
        Assert.Empty(fit.Warnings);
        Assert.Equal(2, fit.At("prony.arms").AsArray().Count);
        string[] paths = ["spring.stiffness_n_per_m", "dashpot.damping_ns_per_m", "arms.0.stiffness_n_per_m", "arms.0.time_s", "arms.1.stiffness_n_per_m", "arms.1.time_s"];
        Assert.All(paths.Zip([3e5, 20, 9e5, 2e-4, 4e5, 2e-3]), pair => Near(pair.Second, fit.Number($"prony.{pair.First}"), 1e-5));
    }

    [Fact]
    public void A_known_fractional_Zener_model_comes_back()
    {
        JobAnswer fit = Done(Job, Inputs(Band, Band.Select(Zener)));
        string[] paths = ["order", "time_s", "equilibrium.stiffness_n_per_m", "glassy.stiffness_n_per_m"];
        Assert.All(paths.Zip([0.55, 1e-5, 3e5, 2e7]), pair => Near(pair.Second, fit.Number($"fractional_zener.{pair.First}"), 1e-4));
        Assert.True((bool)fit.At("fractional_zener.determined"));
        Assert.False((bool)Done(Job, Inputs(Band, Band.Select(hertz => 3e5 + (1e4 * Complex.Pow(new Complex(0, hertz), 0.5))))).At("fractional_zener.determined"));
        Assert.All(fit.At("prony.arms").AsArray(), arm => Assert.True((double)arm["stiffness_n_per_m"] > 0));
    }

    [Theory]
    [InlineData(double.PositiveInfinity, 0.003, true), InlineData(double.PositiveInfinity, 0.02, true)]
    [InlineData(2000, 0.003, false), InlineData(1200, 0.003, false), InlineData(1200, 0.01, false), InlineData(900, 0.003, false)]
    public void A_frame_resonance_breaks_causality_and_noise_does_not(double resonanceHz, double noise, bool causal)
    {
        var random = new MathNet.Numerics.Distributions.Normal(0, noise, new Random(5));
        for (int repeat = 0; repeat < 10; repeat++)
        {
            JobAnswer fit = Done(Job, Inputs(Band, Band.Select(hertz => TwoArms(hertz) / (1 - Math.Pow(hertz / resonanceHz, 2)) * new Complex(1 + random.Sample(), random.Sample()))));
            Assert.Equal((causal, !causal), ((bool)fit.At("causal"), fit.Codes().Contains("not_causal")));
        }
    }

    [Theory, InlineData(new[] { -10.0, 5, 20, 35, 50 }), InlineData(new[] { 0.0, 20, 60 })]
    public void WLF_constants_come_back_from_sweeps_that_do_not_overlap(double[] celsius)
    {
        JobAnswer fit = Done(Job, AtTemperatures(celsius));
        Near(8.86, fit.Number("master_curve.wlf.c1"), 0.005);
        Near(101.6, fit.Number("master_curve.wlf.c2_k"), 0.005);
        Near(1e-5, fit.Number("fractional_zener.time_s"), 0.01);
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void Two_temperatures_give_a_shift_and_no_law()
    {
        JobAnswer fit = Done(Job, AtTemperatures([20, 40]));
        Assert.Equal(LogShift(40), fit.Number("master_curve.shifts.1.log_shift"), tolerance: 0.005);
        Assert.Null(fit.At("master_curve.wlf"));
        Assert.Equal(["not_determined"], fit.Codes());
    }

    [SkippableFact]
    public void Real_DMA_data_give_a_master_curve()
    {
        JobAnswer fit = Done(Job, new { points_file = Folders.Sample("dma/frequency-temperature.csv") });
        double[] shifts = [.. fit.At("master_curve.shifts").AsArray().Select(shift => (double)shift["log_shift"])];
        Assert.Equal(21, shifts.Length);
        Assert.Equal(shifts.OrderDescending(), shifts);
        Assert.InRange(fit.Number("prony.residuals.stiffness_rms"), 0, 0.05);
        Assert.InRange(fit.Number("prony.residuals.damping_rms"), 0, 0.15);
        Assert.InRange(fit.Number("master_curve.wlf.log_shift_rms"), 0, 0.1);
        Assert.InRange(fit.Number("prony.spring.modulus_pa"), 150e6, 260e6);
    }

    internal static Dictionary<string, object> AtTemperatures(double[] celsius)
    {
        (double Celsius, double Hertz)[] points = [.. celsius.SelectMany(each => Band.Select(hertz => (each, hertz)))];
        Dictionary<string, object> inputs = Inputs([.. points.Select(point => point.Hertz)], points.Select(point => Zener(point.Hertz * Math.Pow(10, LogShift(point.Celsius)))));
        inputs["temperature_k"] = points.Select(point => point.Celsius + 273.15);
        inputs["reference_temperature_k"] = 293.15;
        return inputs;
    }

    private static double LogShift(double celsius) => -8.86 * (celsius - 20) / (101.6 + celsius - 20);

    private static Complex TwoArms(double hertz)
    {
        var s = new Complex(0, Math.Tau * hertz);
        return 3e5 + (20 * s) + (4e5 * s / (s + 500)) + (9e5 * s / (s + 5000));
    }

    private static Complex Zener(double hertz) => 2e7 - ((2e7 - 3e5) / (1 + Complex.Pow(new Complex(0, Math.Tau * hertz * 1e-5), 0.55)));

    private static Dictionary<string, object> Inputs(double[] hertz, IEnumerable<Complex> stiffness)
    {
        Complex[] values = [.. stiffness];
        return new()
        {
            ["frequency_hz"] = hertz,
            ["stiffness_n_per_m"] = values.Select(value => value.Real),
            ["damping_ns_per_m"] = values.Zip(hertz, (value, f) => value.Imaginary / (Math.Tau * f)),
        };
    }
}
