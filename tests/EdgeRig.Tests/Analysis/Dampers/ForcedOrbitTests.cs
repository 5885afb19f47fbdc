using System.Numerics;
using CsCheck;
using EdgeRig.Analysis.Dampers;
using static EdgeRig.Tests.Analysis.Dampers.PaperDampers;
using static EdgeRig.Tests.Jobs.JobTest;

namespace EdgeRig.Tests.Analysis.Dampers;

public class ForcedOrbitTests
{
    private static readonly Damper Cavitated = Test(3) with { Cavitation = Cavitation.PiFilm };

    [Fact]
    public void It_finds_every_solution_that_a_dense_scan_finds()
    {
        int[] counts = [.. Gen.Select(Gen.Double[25, 90], Gen.Double[20, 300], Gen.Double[0.001, 0.01]).Draws(150).Select(draw =>
        {
            Damper damper = Cavitated with { ViscosityPaS = draw.Item3 };
            var balance = OrbitBalance.OfMass(draw.Item1, 9.95, 387e3, draw.Item2);
            bool IsShort(int step) => NeededForce(damper, balance, step / 5000.0) < balance.Drive;
            double[] scanned = [.. Enumerable.Range(0, 4999).Where(step => IsShort(step) != IsShort(step + 1)).Select(step => (step + 0.5) / 5000)];
            Assert.Equal(scanned, ForcedOrbit.All(damper, DamperModel.TwoLand, balance).Select(orbit => orbit.OrbitRadiusRatio), (a, b) => Math.Abs(a - b) <= 1e-4);
            return scanned.Length;
        })];
        Assert.Equal([1, 3], counts.Distinct().Order());
    }

    [Fact]
    public void Two_solutions_about_to_merge_are_both_found()
    {
        var balance = OrbitBalance.OfMass(50, 9.95, 387e3, 0);
        double fold = Enumerable.Range(8300, 600).Min(step => NeededForce(Cavitated, balance, step / 1e4));
        IReadOnlyList<ForcedOrbit> orbits = ForcedOrbit.All(Cavitated, DamperModel.TwoLand, balance with { Drive = 1.00001 * fold });
        Assert.Equal([true, false, true], orbits.Select(orbit => orbit.IsStable));
        Assert.InRange(orbits[2].OrbitRadiusRatio - orbits[1].OrbitRadiusRatio, 0, 1e-3);
    }

    [Fact]
    public void Integrating_the_motion_in_time_leaves_the_unstable_orbit_and_keeps_the_others()
    {
        IReadOnlyList<ForcedOrbit> orbits = ForcedOrbit.All(Cavitated, DamperModel.TwoLand, OrbitBalance.OfMass(50, 9.95, 387e3, 60));
        Assert.Equal([true, false, true], orbits.Select(orbit => orbit.IsStable));
        Assert.All(orbits, orbit => Assert.Equal(orbit.IsStable, Math.Abs(SettledRatio(orbit) - orbit.OrbitRadiusRatio) < 2e-3));
    }

    [Fact]
    public void A_tiny_force_gives_the_linear_response()
    {
        double omega = Math.Tau * 31, damping = 2 * Math.PI * 0.006 * 0.0681 * Math.Pow(0.0091 / 0.22e-3, 3);
        var impedance = new Complex(387e3 - (9.95 * omega * omega), omega * damping);
        ForcedOrbit orbit = Assert.Single(ForcedOrbit.All(Test(3), DamperModel.TwoLand, OrbitBalance.OfMass(31, 9.95, 387e3, 1e-9)));
        Near(1e-9 / impedance.Magnitude / 0.22e-3, orbit.OrbitRadiusRatio, 1e-8);
        Near(impedance.Phase, orbit.PhaseLagRad, 1e-8);
    }

    [Fact]
    public void Where_the_dampers_own_receptance_is_zero_the_film_has_no_effect() =>
        Near(1e-6 * 1e-3 * Math.Pow(Math.Tau * 30, 2) / 0.132e-3, Assert.Single(ForcedOrbit.All(Test(5), DamperModel.Film, OrbitBalance.OfShaft(30, 0, -1e-6, 1e-3))).OrbitRadiusRatio, 1e-9);

    private static double NeededForce(Damper damper, OrbitBalance balance, double ratio) =>
        ratio * damper.ClearanceM * (balance.Structure + SqueezeFilm.DynamicStiffness(damper, DamperModel.TwoLand, balance.FrequencyHz, ratio)).Magnitude;

    /// <summary>From just off the orbit, with the short film's pressure integrated afresh for the journal's true velocity.</summary>
    private static double SettledRatio(ForcedOrbit start)
    {
        const int Angles = 180, StepsPerCycle = 200;
        double c = Cavitated.ClearanceM, omega = Math.Tau * 50, dt = 0.02 / StepsPerCycle;
        Complex[] normals = [.. Enumerable.Range(0, Angles).Select(i => Complex.FromPolarCoordinates(1, Math.Tau * i / Angles))];
        Complex Acceleration(double time, Complex place, Complex velocity)
        {
            Complex film = 0;
            foreach (Complex normal in normals)
            {
                double gap = c - (place * Complex.Conjugate(normal)).Real;
                film -= Math.Max(0, (velocity * Complex.Conjugate(normal)).Real) / (gap * gap * gap) * normal;
            }
            film *= 2 * Cavitated.ViscosityPaS * Math.Pow(Cavitated.LandLengthM, 3) * Cavitated.RadiusM * Math.Tau / Angles;
            return (Complex.FromPolarCoordinates(60, omega * time) + film - (387e3 * place)) / 9.95;
        }
        Complex at = Complex.FromPolarCoordinates(0.995 * start.OrbitRadiusRatio * c, -start.PhaseLagRad), moving = Complex.ImaginaryOne * omega * at;
        for (int step = 0; step < 80 * StepsPerCycle; step++)
        {
            Complex midway = moving + (dt / 2 * Acceleration(step * dt, at, moving));
            (at, moving) = (at + (dt * midway), moving + (dt * Acceleration((step + 0.5) * dt, at + (dt / 2 * moving), midway)));
        }
        return at.Magnitude / c;
    }
}
