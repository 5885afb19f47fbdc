using System.Numerics;
using CsCheck;
using EdgeRig.Analysis.GasBearings;
using EdgeRig.Analysis.Rotors;
using EdgeRig.Tests.Jobs;
using static EdgeRig.Tests.Analysis.GasBearings.GasFilmTests;
using static EdgeRig.Tests.Jobs.JobTest;

namespace EdgeRig.Tests.Analysis.Rotors;

public class RigidRotorTests
{
    [Fact]
    public void At_onset_the_film_balances_the_inertia_and_just_below_it_the_rotor_is_stable() =>
        Assert.All(Gen.Select(Gen.Double[0.3, 2], Gen.Double[-1, 1], Gen.Double[-0.5, 1.4], Gen.Bool).Draws(12), draw =>
        {
            var rotor = new Rotor(Plain with { LengthM = 0.025 * draw.Item1, Form = draw.Item4 ? new(3, 1.5e-6) : new() }, Math.Pow(10, draw.Item2), draw.Item1 * Math.Pow(10, draw.Item3));
            Onset onset = WhirlOnset.Find(rotor.Bearing, rotor.MassKg, rotor.LoadN).Value;
            double whirl = onset.WhirlRatio * onset.SpeedRpm * Math.Tau / 60, inertia = rotor.MassKg * whirl * whirl;
            (PlanarMatrix k, PlanarMatrix c, _) = GasFilm.Coefficients(rotor.Bearing, onset.SpeedRpm, Loading.ByLoad(rotor.LoadN), whirl / Math.Tau).Value;
            (Complex xx, Complex yy) = (new(k.Xx, whirl * c.Xx), new(k.Yy, whirl * c.Yy));
            Complex spread = Complex.Sqrt(((xx - yy) * (xx - yy) / 4) + (new Complex(k.Xy, whirl * c.Xy) * new Complex(k.Yx, whirl * c.Yx)));
            Assert.InRange(Math.Min(Complex.Abs(((xx + yy) / 2) + spread - inertia), Complex.Abs(((xx + yy) / 2) - spread - inertia)), 0, 0.02 * inertia);
            Assert.All([0.5, 0.8, 0.995, 1.005], share => Assert.Equal(share > 1, Stability.At(rotor, share * onset.SpeedRpm).Value.LeastStable.GrowthRatePerS > 0));
        });

    [Fact]
    public void On_soft_springs_the_modes_are_those_of_a_spinning_rigid_body()
    {
        const double Spring = 200, Rpm = 30000, Spin = Rpm * Math.Tau / 60, Arm = 0.05 * 0.05;
        var rotor = new Rotor(Plain, 0.4, 50) { Bearings = 2, Inertia = new(6e-4, 1e-5, 0.1), Bushing = Bushing.OnSpring(0.01, Spring, 0.01) };
        IReadOnlyList<WhirlMode> modes = Stability.At(rotor, Rpm).Value.Modes;
        (double transverse, double half) = (6e-4 + (2 * 0.01 * Arm), 1e-5 * Spin / 2);
        double root = Math.Sqrt((half * half) + (2 * Spring * Arm * transverse));
        double Hertz(bool conical, bool forward) => modes.Where(mode => mode.IsConical == conical && (!conical || mode.IsForward == forward)).Min(mode => mode.FrequencyHz);
        Near(Math.Sqrt(2 * Spring / 0.42) / Math.Tau, Hertz(false, true), 1e-3);
        Near((root + half) / transverse / Math.Tau, Hertz(true, true), 1e-3);
        Near((root - half) / transverse / Math.Tau, Hertz(true, false), 1e-3);
    }

    [Fact]
    public void Two_bearings_share_the_rotor_and_a_very_stiff_support_is_a_rigid_one()
    {
        double alone = Stability.At(new(Plain, 0.8, 20), 30000).Value.LeastStable.GrowthRatePerS;
        var dumbbell = new Rotor(Plain, 1.6, 40) { Bearings = 2, Inertia = new(1.6 * 0.05 * 0.05, 0, 0.1), Bushing = Bushing.OnSpring(0.05, 1e12, 1e5) };
        Assert.All(Stability.At(dumbbell, 30000).Value.Modes.Take(2), mode => Near(alone, mode.GrowthRatePerS, 1e-3));
    }

    [Fact]
    public void Each_mode_takes_the_support_at_its_own_frequency() =>
        Assert.All(Gen.Select(Gen.Double[4.5, 6.5], Gen.Double[0.05, 0.6], Gen.Double[2e4, 1e5]).Draws(8), draw =>
        {
            double Stiffness(double hertz) => Math.Pow(10, draw.Item1) * Math.Pow(hertz / 200, 0.4);
            var law = new SupportLaw(hertz => new(hertz, Stiffness(hertz), draw.Item2 * Stiffness(hertz) / (Math.Tau * hertz)), _ => []);
            var rotor = new Rotor(Plain, 0.3, 10) { Bushing = new(0.05, law) };
            WhirlMode[] modes = [.. Stability.At(rotor, draw.Item3).Value.Modes.Where(mode => mode.LogDecrement < 3)];
            Assert.InRange(modes.Length, 4, 6);
            Assert.All(modes, mode => Assert.Contains(
                Stability.At(rotor with { Bushing = Bushing.OnSpring(0.05, Stiffness(mode.FrequencyHz), law.At(mode.FrequencyHz).DampingNsPerM) }, draw.Item3).Value.Modes,
                same => double.Hypot((same.GrowthRatePerS - mode.GrowthRatePerS) / Math.Tau, same.FrequencyHz - mode.FrequencyHz) < 3e-4 * mode.FrequencyHz));
        });

    [Theory, InlineData(9000, OrbitVerdict.Stable), InlineData(12000, OrbitVerdict.Whirl)]
    public void The_march_and_the_fast_method_agree_on_the_growth_rate(double rpm, OrbitVerdict verdict)
    {
        var request = new OrbitRequest(Sho, 0.565, 0.2, rpm, Revolutions: 3) { Grid = new(36, 40) };
        (OrbitPath fast, OrbitPath march) = (Orbit.Trace(request).Value, Orbit.Trace(request with { Method = OrbitMethod.March }).Value);
        Assert.Equal((verdict, verdict), (fast.Verdict, march.Verdict));
        Near(march.GrowthRatePerS.Value, fast.GrowthRatePerS.Value, 0.01);
    }

    [Fact]
    public void They_agree_at_a_low_squeeze_number_and_a_large_amplitude()
    {
        var request = new OrbitRequest(Plain with { Vibration = new(5e-6, 4000, ModeShape.Uniform) }, 5, 4, 2000, Revolutions: 4) { Grid = new(24, 24) };
        Near(Orbit.Trace(request with { Method = OrbitMethod.March }).Value.GrowthRatePerS.Value, Orbit.Trace(request).Value.GrowthRatePerS.Value, 0.05);
    }

    [Theory, InlineData(20, 20000), InlineData(20, 30000), InlineData(100, 8000)]
    public void A_small_orbit_grows_as_the_least_stable_mode_does(double loadN, double rpm)
    {
        OrbitPath path = Orbit.Trace(new(Plain, 0.8, loadN, rpm, Revolutions: 20, StartOffsetRatio: 0.001)).Value;
        Near(path.Linear.GrowthRatePerS, path.GrowthRatePerS.Value, 0.05);
    }

    [Fact]
    public void An_unbalances_orbit_is_the_linear_response_while_small_and_ends_in_contact_when_large()
    {
        var request = new OrbitRequest(Plain, 0.8, 20, 15000, Revolutions: 30, StartOffsetRatio: 0, UnbalanceKgM: 2e-7);
        OrbitPath path = Orbit.Trace(request).Value;
        double linear = new SupportSearch(new(Plain, 0.8, 20), [15000], request.UnbalanceKgM, default, new()).Rate([null]).Thinnest.MinFilmM;
        double atRest = Plain.ClearanceM - path.BalanceM.Length;
        Assert.Equal(OrbitVerdict.Stable, path.Verdict);
        Near(atRest - linear, path.PlaceM[^64..].Max(place => place.Length) - path.BalanceM.Length, 0.03);

        OrbitPath struck = Orbit.Trace(request with { UnbalanceKgM = 3e-4 }).Value;
        Assert.Equal(OrbitVerdict.Contact, struck.Verdict);
        Assert.InRange(struck.PlaceM[^1].Length / Plain.ClearanceM, 0.98, 0.99);
    }

    [Fact]
    public void The_search_finds_the_same_best_as_rating_every_candidate()
    {
        Bushing[][] candidates = [.. Gen.Select(Gen.Double[4, 7], Gen.Double[1, 3]).Draws(40)
            .Select(draw => new[] { 0.8, 1.3 }.Select(factor => Bushing.OnSpring(0.05, factor * Math.Pow(10, draw.Item1), factor * Math.Pow(10, draw.Item2))).ToArray())];
        var search = new SupportSearch(
            new(Plain, 0.3, 10) { Bushing = candidates[0][0] }, [.. Enumerable.Range(0, 12).Select(i => 1e4 * Math.Pow(1.2, i))], 0, default, new() { MaxDegreeOfParallelism = 2 });
        Assert.Equal(
            Enumerable.Range(0, candidates.Length).OrderByDescending(i => search.Rate(candidates[i]).Worst.LogDecrement).Take(3),
            search.Best(candidates, 3).Select(rating => rating.Index));
    }
}
