using System.Text.Json;
using EdgeRig.Jobs;
using EdgeRig.Tests.Support;
using static EdgeRig.Tests.Jobs.JobTest;

namespace EdgeRig.Tests.Jobs;

/// <summary>Exact points leave no scatter, so each uncertainty is the calibration's alone, and known in closed form.</summary>
public sealed class CommonErrorTests : IDisposable
{
    private const double StiffnessShare = 0.01, DampingShare = 0.02;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory, InlineData(4), InlineData(400)]
    public void No_number_of_points_averages_a_gain_error_out_of_a_power_law(int frequencies)
    {
        JobAnswer fit = Done("fit.power-law", new { points_file = Table(frequencies), where = (string[])["hardness=70", "squeeze=10%", "inner-diameter=9mm"] });
        Near(StiffnessShare * fit.Number("stiffness_coefficient"), fit.Number("stiffness_coefficient_u"), 1e-6);
        Near(DampingShare * fit.Number("damping_coefficient"), fit.Number("damping_coefficient_u"), 1e-6);
        Assert.Equal(0, fit.Number("stiffness_exponent_u"), tolerance: 1e-9);
        Near(DampingShare, fit.Number("calibration.damping"), 1e-9);
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void The_size_law_and_the_reduced_order_model_carry_it()
    {
        JobAnswer size = Done("fit.size-law", new { points_file = Table(4), where = (string[])["hardness_shore_a=90"] });
        Near(StiffnessShare * size.Number("stiffness_slope_n_per_m3"), size.Number("stiffness_slope_u_n_per_m3"), 1e-6);
        Near(DampingShare * size.Number("damping_intercept_ns_per_m3"), size.Number("damping_intercept_u_ns_per_m3"), 1e-6);

        JobAnswer model = Done("fit.reduced-order", new { points_file = Table(4) });
        Near(StiffnessShare * model.Number("compounds.0.a1"), model.Number("compounds.0.a1_u"), 1e-3);
        Near(double.Hypot(StiffnessShare, DampingShare) * 0.5, model.Number("compounds.1.b0_u"), 0.01);
        Assert.Equal(0, model.Number("compounds.0.frequency_exponent_u"), tolerance: 1e-6);
    }

    [Fact]
    public void A_gain_error_is_in_an_effect_and_cancels_in_a_relative_one()
    {
        JobAnswer effects = Done("doe.effects", new { points_file = Table(2), order = 4, where = (string[])["hardness=70"] });
        Near(StiffnessShare * effects.Number("responses.0.effects.0.effect"), effects.Number("responses.0.effects.0.effect_u"), 1e-6);
        Assert.Equal(0, effects.Number("responses.0.effects.0.relative_effect_u"), tolerance: 1e-9);
    }

    [Fact]
    public void A_prony_series_carries_it_in_its_strengths()
    {
        double[] hertz = [100, 150, 200, 300, 400, 600, 800], x = [.. hertz.Select(f => Math.Tau * f * 5e-4)];
        double[] k = [.. x.Select(wt => 3e5 + (4e5 * wt * wt / (1 + (wt * wt))))], c = [.. x.Select(wt => 4e5 * 5e-4 / (1 + (wt * wt)))];
        JobAnswer fit = Done("fit.viscoelastic", new { frequency_hz = hertz, stiffness_n_per_m = k, damping_ns_per_m = c, stiffness_common_u_n_per_m = k.Select(value => 0.01 * value) });
        Near(3e3, fit.Number("prony.spring.stiffness_u_n_per_m"), 0.01);
        Near(4e3, fit.Number("prony.arms.0.stiffness_u_n_per_m"), 0.01);
    }

    [Theory]
    [InlineData("hardness", "no condition")]
    [InlineData("hardnes=70", "Did you mean hardness")]
    [InlineData("hardness=80", "one of 70, 90")]
    [InlineData("inner_diameter=9", "has no unit")]
    public void A_wrong_condition_is_refused(string condition, string message) =>
        Assert.Contains(message, Ask("fit.power-law", new { points_file = Table(2), where = new[] { condition } }).Error?.Message);

    private string Table(int frequencies) => _scratch.Write("table.json", JsonSerializer.Serialize(new
    {
        points =
            from hardness in (int[])[70, 90]
            from squeeze in (double[])[0.05, 0.1, 0.2]
            from inner in (double[])[0.009, 0.02]
            from step in Enumerable.Range(0, frequencies)
            let hertz = 100 + (700.0 * step / (frequencies - 1))
            let k = hardness * 1e7 * (1 + (10 * squeeze)) * inner * 0.002 * Math.Pow(hertz, 0.3)
            let c = 0.5 * k / (Math.Tau * hertz)
            select new
            {
                index = step,
                loss_factor = 0.5,
                hardness_shore_a = hardness,
                squeeze,
                inner_diameter_m = inner,
                cord_diameter_m = 0.002,
                frequency_hz = hertz,
                stiffness_n_per_m = k,
                damping_ns_per_m = c,
                stiffness_common_u_n_per_m = StiffnessShare * k,
                damping_common_u_ns_per_m = DampingShare * c,
            },
    }));
}
