using System.Numerics;
using CsCheck;
using EdgeRig.Analysis.Dampers;
using static EdgeRig.Tests.Analysis.Dampers.PaperDampers;
using static EdgeRig.Tests.Jobs.JobTest;

namespace EdgeRig.Tests.Analysis.Dampers;

public class FilmModelTests
{
    private static readonly Damper Plain = Test(1) with { GrooveWidthM = 0, DensityKgPerM3 = 0 };

    [Theory, InlineData(0.0091, 0.0038), InlineData(0.2, 0.1), InlineData(0.05, 0)]
    public void A_small_slow_orbit_in_a_flush_groove_gives_the_finite_length_closed_form(double land, double groove)
    {
        Damper damper = Test(1) with { LandLengthM = land, GrooveWidthM = groove, GrooveClearanceM = Test(1).ClearanceM };
        double r = damper.RadiusM, c = damper.ClearanceM, width = (2 * land) + groove, b = width - (2 * r * Math.Tanh(width / 2 / r));
        DamperCoefficients film = SqueezeFilm.Coefficients(damper, DamperModel.Film, 0.1, 0).Value;
        Near(12 * Math.PI * damper.ViscosityPaS * Math.Pow(r / c, 3) * b, film.DampingNsPerM, 1e-5);
        Near(1.2 * Math.PI * damper.DensityKgPerM3 * r * r * r * b / c, film.AddedMassKg, 1e-5);
    }

    [Theory, InlineData(0.3), InlineData(0.9), InlineData(0.98), InlineData(0.995)]
    public void A_long_damper_gives_Sommerfelds_force_up_to_the_wall(double ratio)
    {
        // The difference of two lengths has no ends.
        Complex Stiffness(double radii) => SqueezeFilm.DynamicStiffness(Plain with { LandLengthM = radii * Plain.RadiusM / 2 }, DamperModel.Film, 1 / Math.Tau, ratio);
        Complex perLength = (Stiffness(80) - Stiffness(40)) / (40 * Plain.RadiusM);
        Near(24 * Math.PI * Plain.ViscosityPaS * Math.Pow(Plain.RadiusM / Plain.ClearanceM, 3) / ((2 + (ratio * ratio)) * Math.Sqrt(1 - (ratio * ratio))), perLength.Imaginary, 1e-3);
        Assert.Equal(0, perLength.Real / perLength.Imaginary, tolerance: 1e-5);
    }

    [Theory, InlineData(0.5, Cavitation.None), InlineData(0.98, Cavitation.None), InlineData(0.1, Cavitation.PiFilm), InlineData(0.9, Cavitation.PiFilm)]
    public void A_short_damper_gives_the_short_closed_form(double ratio, Cavitation cavitation)
    {
        Damper damper = Plain with { LandLengthM = 1e-4, Cavitation = cavitation };
        Assert.InRange(Miss(damper, DamperModel.Film, damper, DamperModel.OneLand, ratio), 0, 1e-3);
    }

    [Theory, InlineData(DamperModel.Film, 1e-3), InlineData(DamperModel.ZhangRoberts, 1e-7)]
    public void A_feed_without_resistance_parts_the_lands(DamperModel model, double tolerance)
    {
        Damper damper = Plain with { LandLengthM = 1e-4, GrooveWidthM = 4e-5, GrooveClearanceM = 0.02, PipeRadiusM = 0.1, PipeLengthM = 1e-6 };
        Assert.InRange(Miss(damper, model, damper, DamperModel.TwoLand, 0.7), 0, tolerance);
    }

    [Theory, InlineData(0.5), InlineData(0.999999)]
    public void Without_groove_or_feed_the_quadrature_of_model_2_gives_the_closed_form_of_model_3(double ratio)
    {
        Damper damper = Test(1) with { GrooveWidthM = 0 };
        Assert.InRange(Miss(damper, DamperModel.ZhangRoberts, damper, DamperModel.Tan, ratio), 0, 1e-9);
    }

    [Fact]
    public void A_flush_groove_is_the_same_as_longer_lands_on_any_orbit() =>
        Assert.All(Gen.Select(Gen.Double[0.01, 2], Gen.Double[0, 0.97], Gen.Bool).Draws(25), draw =>
        {
            Damper whole = Test(1) with { LandLengthM = draw.Item1 * Plain.RadiusM, GrooveWidthM = 0, Cavitation = draw.Item3 ? Cavitation.PiFilm : Cavitation.None };
            Damper parted = whole with { LandLengthM = 0.7 * whole.LandLengthM, GrooveWidthM = 0.6 * whole.LandLengthM, GrooveClearanceM = whole.ClearanceM };
            Assert.InRange(Miss(parted, DamperModel.Film, whole, DamperModel.Film, draw.Item2), 0, draw.Item3 ? 2e-3 : 1e-5);
        });

    [Fact]
    public void Each_force_scales_as_its_dimensions_say_and_takes_energy_out() =>
        Assert.All(Gen.Select(Gen.Int[1, 6], Gen.Enum<DamperModel>(), Gen.Double[0, 0.9], Gen.Double[1, 200]).Draws(60), draw =>
        {
            (Damper small, DamperModel model, double ratio, double hertz) = (Test(draw.Item1).Fed(), draw.Item2, draw.Item3, draw.Item4);
            // Twice the size at a quarter of the frequency keeps the Reynolds number, and pressures fall to a quarter.
            Damper large = small with
            {
                RadiusM = 2 * small.RadiusM,
                LandLengthM = 2 * small.LandLengthM,
                ClearanceM = 2 * small.ClearanceM,
                GrooveWidthM = 2 * small.GrooveWidthM,
                GrooveClearanceM = 2 * small.GrooveClearanceM,
                PipeRadiusM = 2 * small.PipeRadiusM,
                PipeLengthM = 2 * small.PipeLengthM,
                SupplyPressurePa = small.SupplyPressurePa / 4,
            };
            FilmForce first = SqueezeFilm.Force(small, model, hertz, ratio), second = SqueezeFilm.Force(large, model, hertz / 4, ratio);
            Near(first.TangentialN, second.TangentialN, 1e-7);
            Near(first.RadialN, second.RadialN, 1e-7);
            Assert.True(first.TangentialN >= 0);
        });

    // Test 1's top is printed as 0.889, and test 2's two rows are for different frequencies.
    [Theory]
    [InlineData(1, 1, 0.017, 0.188), InlineData(1, 50, 0.882, 9.445), InlineData(2, 2, 0.035, null), InlineData(2, 30, 0.529, null)]
    [InlineData(2, 1, null, 1.796), InlineData(2, 35, null, 62.861), InlineData(3, 2, 0.085, 8.686), InlineData(3, 50, 2.131, 217.02)]
    [InlineData(4, 8, 0.122, 32.03), InlineData(4, 100, 1.534, 400.31), InlineData(5, 8, 0.122, 204.08), InlineData(5, 100, 1.534, 2551.0)]
    [InlineData(6, 8, 0.050, 84.447), InlineData(6, 100, 0.635, 1050.0)]
    public void Reynolds_numbers_are_those_of_Table_5(int test, double hertz, double? land, double? groove)
    {
        // The table cuts its digits off.
        Assert.All([(land, Test(test).LandReynolds(hertz)), (groove, Test(test).GrooveReynolds(hertz))], pair =>
            Assert.True(pair.Item1 is not double printed || Math.Abs(pair.Item2 - printed) < Math.Max(1e-3, (printed == 1050 ? 1e-2 : 1e-3) * printed), $"{pair}"));
    }

    private static double Miss(Damper damper, DamperModel model, Damper other, DamperModel exact, double ratio) =>
        ((SqueezeFilm.DynamicStiffness(damper, model, 25, ratio) / SqueezeFilm.DynamicStiffness(other, exact, 25, ratio)) - 1).Magnitude;
}
