using System.Numerics;
using CsCheck;
using EdgeRig.Analysis.GasBearings;
using EdgeRig.Tests.Jobs;
using static EdgeRig.Tests.Jobs.JobTest;

namespace EdgeRig.Tests.Analysis.GasBearings;

public class GasFilmTests
{
    internal static readonly GasBearing Plain = new(0.0125, 0.025, 12e-6);
    internal static readonly GasBearing Sho = new(0.015, 0.05, 10e-6) { Vibration = new(1.2e-6, 58300, ModeShape.Sho) };

    [Fact]
    public void A_small_eccentricity_gives_Ausmans_load_and_angle() =>
        Assert.All(Gen.Select(Gen.Double[-2, 2], Gen.Double[0.1, 4]).Draws(30), draw =>
        {
            (double number, GasBearing bearing) = (Math.Pow(10, draw.Item1), Plain with { LengthM = 2 * Plain.RadiusM * draw.Item2 });
            Complex force = 1e-3 * bearing.ClearanceM * Ausman(bearing, number);
            FilmBalance balance = At(bearing, number, 1e-3);
            Near(force.Magnitude, balance.LoadN, 2e-4);
            Near(force.Phase, balance.AttitudeAngleRad, 1e-3);
        });

    // Round a centred shaft, a forward whirl at w acts as a speed lower by 2 w, and a backward one as a speed higher by as much.
    [Theory, InlineData(0.3, 1), InlineData(5, 0.5), InlineData(5, 3), InlineData(100, 0.45)]
    public void A_centred_shafts_coefficients_follow_from_Ausmans(double number, double whirlRatio)
    {
        double rpm = Plain.SpeedRpm(number), whirl = whirlRatio * rpm * Math.Tau / 60;
        (Complex forward, Complex backward) = (Ausman(Plain, number * ((2 * whirlRatio) - 1)), Ausman(Plain, number * ((2 * whirlRatio) + 1)));
        (Complex direct, Complex cross) = ((forward + backward) / 2, Complex.ImaginaryOne * (forward - backward) / 2);
        (PlanarMatrix k, PlanarMatrix c, _) = GasFilm.Coefficients(Plain, rpm, Loading.ByLoad(0), whirl / Math.Tau).Value;
        Assert.All(
            [(direct, k.Xx, c.Xx), (cross, k.Xy, c.Xy), (-cross, k.Yx, c.Yx), (direct, k.Yy, c.Yy)],
            entry => Assert.InRange(Complex.Abs(entry.Item1 - new Complex(entry.Item2, whirl * entry.Item3)), 0, 5e-4 * direct.Magnitude));
    }

    [Theory, InlineData(0.3), InlineData(0.9)]
    public void A_slow_short_bearing_is_the_incompressible_full_film(double e)
    {
        GasBearing bearing = Plain with { LengthM = 0.02 * Plain.RadiusM };
        double spin = bearing.SpeedRpm(1e-3) * Math.Tau / 60;
        FilmBalance balance = At(bearing, 1e-3, e);
        Near(bearing.ViscosityPaS * spin * bearing.RadiusM * Math.Pow(bearing.LengthM, 3) * Math.PI * e / (2 * Math.Pow(bearing.ClearanceM, 2) * Math.Pow(1 - (e * e), 1.5)), balance.LoadN, 2e-3);
        Near(Math.PI / 2, balance.AttitudeAngleRad, 1e-4);
    }

    [Fact]
    public void A_fast_bearing_holds_PH_constant_round_its_middle()
    {
        FilmBalance balance = At(Plain, 1000, 0.6);
        PressureField field = balance.Pressure.Value;
        Assert.All(field.AnglesRad.Zip(field.PressurePa[field.PositionsM.Length / 2]), node => Near(
            Math.Sqrt(1 + (1.5 * 0.36)), (1 + (node.Second / Plain.AmbientPressurePa)) * (1 - (0.6 * Math.Cos(node.First + (Math.PI / 2) - balance.AttitudeAngleRad))), 3e-3));
    }

    [Theory, InlineData(0.1), InlineData(0.5), InlineData(0.8)]
    public void A_uniform_vibration_gives_Salbus_mean_pressure(double b)
    {
        PressureField field = At(Plain with { Vibration = new(b * Plain.ClearanceM, 2e6, ModeShape.Uniform) }, 0, 0).Pressure.Value;
        Near(Math.Sqrt((1 + (1.5 * b * b)) / (1 - (b * b))) - 1, field.PressurePa[field.PositionsM.Length / 2][0] / Plain.AmbientPressurePa, 2e-3);
    }

    [Theory, InlineData(false, 3, 0.5), InlineData(false, 100, 0.95), InlineData(false, 0.1, 0.95), InlineData(true, 0, 0.5)]
    public void The_load_converges_at_second_order(bool vibrates, double number, double e)
    {
        double[] loads = [.. new[] { 36, 72, 144 }.Select(cells => At(vibrates ? Sho : Plain, number, e, new(Grid: new(cells, cells))).LoadN)];
        Assert.InRange(Math.Log2((loads[0] - loads[1]) / (loads[1] - loads[2])), 1.85, 2.2);
    }

    [Fact]
    public void The_error_estimate_holds_to_the_ends_of_the_range() =>
        Assert.All(Gen.Select(Gen.Double[-2, 2], Gen.Double[0.2, 3], Gen.Double[0.05, 0.95]).Draws(8).Concat([(2, 1, 0.95), (-2, 2, 0.95), (2, 0.2, 0.95)]), draw =>
        {
            (double number, GasBearing bearing) = (Math.Pow(10, draw.Item1), Plain with { LengthM = 2 * Plain.RadiusM * draw.Item2 });
            FilmBalance usual = At(bearing, number, draw.Item3), fine = At(bearing, number, draw.Item3, new(Tolerance: usual.Discretisation.RelativeError / 4));
            Assert.InRange(usual.Discretisation.RelativeError, Math.Abs((usual.LoadN / fine.LoadN) - 1), 2.5e-3);
            Near(draw.Item3, GasFilm.Balance(bearing, bearing.SpeedRpm(number), Loading.ByLoad(usual.LoadN)).Value.EccentricityRatio, 1e-3);
        });

    [Fact]
    public void A_slow_whirls_stiffness_is_the_slope_of_the_load()
    {
        GasBearing bearing = Sho with { Form = new(3, 1e-6, 0.4, 2e-6) };
        Planar Place(double loadN) => GasFilm.Balance(bearing, 500, Loading.ByLoad(loadN)).Value is var at
            ? Planar.Polar(at.EccentricityRatio * bearing.ClearanceM, at.AttitudeAngleRad - (Math.PI / 2)) : default;
        (Planar moved, PlanarMatrix k) = (Place(4.1) - Place(3.9), GasFilm.Coefficients(bearing, 500, Loading.ByLoad(4), whirlHz: 0).Value.StiffnessNPerM);
        Assert.Equal(0, (k.Xx * moved.X) + (k.Xy * moved.Y), tolerance: 0.002);
        Assert.Equal(-0.2, (k.Yx * moved.X) + (k.Yy * moved.Y), tolerance: 0.002);
    }

    // In a short, slow bearing each line along the bore is an ordinary integral, for any form of it.
    [Fact]
    public void Lobes_and_taper_give_the_short_bearings_integral()
    {
        GasBearing bearing = Plain with { LengthM = 0.02 * Plain.RadiusM, Form = new(3, 0.15 * Plain.ClearanceM, 0.5, 0.4 * Plain.ClearanceM) };
        FilmBalance balance = At(bearing, 1e-3, 0.4);
        double[] places = [.. Enumerable.Range(0, 400).Select(i => (i + 0.5) / 400)];
        Planar force = default;
        foreach (double angle in Enumerable.Range(0, 180).Select(i => i * Math.Tau / 180))
        {
            double fromOffset = angle + (Math.PI / 2) - balance.AttitudeAngleRad, slope = (0.4 * Math.Sin(fromOffset)) + (0.45 * Math.Sin(3 * (angle - 0.5)));
            double Moment(int power) => places.Average(z => Math.Pow(z, power) / Math.Pow(1 - (0.4 * Math.Cos(fromOffset)) - (0.15 * Math.Cos(3 * (angle - 0.5))) + (0.4 * (z - 0.5)), 3));
            force += Planar.Polar(1e-3 * slope * (Moment(2) - (Moment(1) * Moment(1) / Moment(0))) * Math.Pow(0.02, 3) * Math.Tau / 180, angle);
        }
        Near(force.Y * bearing.AmbientPressurePa * bearing.RadiusM * bearing.RadiusM, balance.LoadN, 2e-3);
        Assert.InRange(force.X / force.Y, -2e-3, 2e-3);
    }

    [Fact]
    public void A_table_gives_the_same_load_as_the_shape_that_it_samples_and_as_its_mirror_image()
    {
        double Load(ModeShape shape) => At(Sho with { Vibration = Sho.Vibration with { Shape = shape } }, 0, 0.5).LoadN;
        Near(Load(ModeShape.Uniform), Load(ModeShape.FromTable([0], [0.5], [[-7]])), 3e-3);
        Near(Load(ModeShape.FromTable([0, 3], [0, 1], [[1, 0.8], [0.3, 0]])), Load(ModeShape.FromTable([0, 3], [0, 1], [[0.3, 0], [1, 0.8]])), 1e-4);

        double[] degrees = [.. Enumerable.Range(0, 180).Select(i => 2.0 * i)], millimetres = [.. Enumerable.Range(0, 101).Select(i => i / 2.0)];
        static double Round(double u) => u is > 6 and < 114 ? double.SinPi((u - 6) / 108) : -0.05 * double.SinPi(((u + 6) % 120) / 12);
        static double Along(double z) => z < 4 ? 1.2 - (0.3 * z) : z < 16 ? -double.SinPi((z - 4) / 12) : double.SinPi((z - 16) / 18);
        Near(Load(ModeShape.Sho), Load(ModeShape.FromTable(
            [.. degrees.Select(u => double.DegreesToRadians(u + 90))], [.. millimetres.Select(z => z / 50)],
            [.. millimetres.Select(z => degrees.Select(u => Round(u % 120) * Along(Math.Min(z, 50 - z))).ToArray())])), 1e-2);
    }

    [Fact]
    public void Where_the_vibration_sucks_a_centred_shaft_still_comes_to_rest_below_the_centre()
    {
        GasBearing bearing = Sho with { LengthM = 0.007, Vibration = new(1.3e-6, 11000, ModeShape.Sho) };
        Assert.Contains(GasFilm.Balance(bearing, 0, Loading.ByEccentricity(0.1)).Warnings, warning => warning.Code == "unstable_balance");
        FilmBalance balance = GasFilm.Balance(bearing, 0, Loading.ByLoad(0.02)).Value;
        Assert.Equal(0, balance.AttitudeAngleRad, tolerance: 1e-6);
        Assert.InRange(balance.EccentricityRatio, 0.5, 0.87);
    }

    private static FilmBalance At(GasBearing bearing, double number, double eccentricity, Accuracy accuracy = default) =>
        GasFilm.Balance(bearing, bearing.SpeedRpm(number), Loading.ByEccentricity(eccentricity), accuracy).Value;

    /// <summary>Force over offset, for a small offset.</summary>
    private static Complex Ausman(GasBearing bearing, double number)
    {
        Complex i = new(0, number), g = Complex.Sqrt(1 + i) * bearing.LengthM / (2 * bearing.RadiusM);
        return Math.PI * bearing.RadiusM * bearing.LengthM * bearing.AmbientPressurePa / bearing.ClearanceM * i / (1 + i) * (1 - (Complex.Tanh(g) / g));
    }
}
