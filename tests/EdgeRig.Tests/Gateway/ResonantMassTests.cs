using System.Numerics;
using System.Text.Json.Nodes;
using EdgeRig.Protocol.Messages;
using EdgeRig.Tests.Support;
using static EdgeRig.Tests.Support.RunResults;

namespace EdgeRig.Tests.Gateway;

public class ResonantMassTests
{
    private static readonly Ring Rubber = new(300e3, 10, (400e3, 2e-3), (500e3, 0.3e-3), (900e3, 0.04e-3));

    private static string Bench(double grams, string more = "", int seed = 1) =>
        Rubber.Bench($"rings = 2\n[fixture]\nmass = \"{grams} g\"\n{more}", seed).Replace("\"direct\"", "\"resonant-mass\"");

    private static string Plan(double grams, int points = 6, double fromHz = 1500, double toHz = 3750) =>
        Lab.Plan(points, "0.5 um", fromHz, toHz, "rings = 2", $"[fixture]\nmass = \"{grams} g\"").Replace("\"direct\"", "\"resonant-mass\"");

    [Theory, InlineData(5.3, 1), InlineData(12, 2), InlineData(42.5, 3)]
    public async Task Unflagged_points_read_true_and_the_lag_is_the_closed_forms(double grams, int seed)
    {
        RunResult run = await Lab.Measure(Bench(grams, seed: seed), Plan(grams));
        run.AssertCompleted();
        Assert.All(run.RingPoints(), point =>
        {
            Complex truth = Rubber.At(point.FrequencyHz), transmission = 2 * truth / ((2 * truth) - (grams / 1e3 * Math.Pow(Math.Tau * point.FrequencyHz, 2)));
            Assert.Equal(-transmission.Phase, point.PhaseLagRad.Value, 0.02);
            AssertNear(transmission.Magnitude, point.AmplitudeRatio.Value, 0.025);
            Assert.Equal(point.PhaseLagRad is < 15 * Math.PI / 180 or > 165 * Math.PI / 180, point.Flags.Contains(PointFlags.PhaseOutOfRange));
            if (point.Flags.Count == 0)
            {
                AssertNear(0.5e-6, point.AmplitudeM, 0.02);
                AssertNear(truth.Real, point.StiffnessNPerM, 0.02);
                AssertNear(truth.Imaginary / (Math.Tau * point.FrequencyHz), point.DampingNsPerM, 0.04);
            }
        });
        Assert.InRange(run.FittedPowerLaw().Points.Value, 3, 6);
        Assert.Equal(run.RingPoints().Count(point => point.Flags.Count == 0), run.FittedPowerLaw().Points);
    }

    [Fact]
    public async Task The_mass_that_it_asks_for_covers_the_flagged_points()
    {
        RunResult light = await Lab.Measure(Bench(3), Plan(3));
        RingPoint[] flagged = [.. light.RingPoints().Where(point => point.Flags.Count > 0)];
        string advice = Assert.Single(light.Warnings, warning => warning.Code == "mount_mass").Message;
        double grams = double.Parse(advice.Split("about ")[1].Split(' ')[0]);

        RunResult heavy = await Lab.Measure(Bench(grams), Plan(grams, flagged.Length, flagged[0].FrequencyHz, flagged[^1].FrequencyHz));
        Assert.Equal(flagged.Length, heavy.RingPoints().Count(point => point.Flags.Count == 0));
    }

    [Fact]
    public async Task A_mass_so_heavy_that_it_stands_still_is_flagged_and_not_taken_for_a_loose_probe()
    {
        RunResult run = await Lab.Measure(Bench(900), Plan(900, points: 3));
        run.AssertCompleted();
        Assert.NotEmpty(run.RingPoints()[^1].Flags);
        Assert.Contains(run.Warnings, warning => warning.Code == "mount_mass");
    }

    [Theory]
    [InlineData("[faults]\nswap = \"probe_x probe_y\"", "swapped_channels")]
    [InlineData("[faults]\nloose_probe = \"0 s\"", "loose_sensor")]
    public async Task Wrong_wiring_is_found_before_the_first_point(string fault, string code)
    {
        RunResult run = await Lab.Measure(Bench(12, fault), Plan(12));
        Assert.Equal((code, 0), (run.StopCode, run.Points.Count));
    }

    [Fact]
    public async Task One_ring_measured_by_both_methods_fits_one_viscoelastic_model()
    {
        await using Lab direct = await Lab.Start(Rubber.Bench());
        await using Lab resonant = await Lab.Start(Bench(12), data: direct.Data);
        string[] runs = [(await direct.Run(Lab.Plan(points: 8))).Run, (await resonant.Run(Plan(12))).Run];

        JsonNode fit = (await ChildProcess.EdgeRig("fit", "viscoelastic", "--run", runs[0], "--run", runs[1], "--data", direct.Data, "--json")).Json;
        Assert.True((bool)fit["outputs"]["causal"]);
        JsonNode prony = fit["outputs"]["prony"];
        var fitted = new Ring((double)prony["spring"]["stiffness_n_per_m"], (double)prony["dashpot"]["damping_ns_per_m"], [.. prony["arms"].AsArray().Select(arm => ((double)arm["stiffness_n_per_m"], (double)arm["time_s"]))]);
        Assert.All((double[])[100, 400, 1200, 2000, 3500], hertz => Assert.InRange(((fitted.At(hertz) / Rubber.At(hertz)) - 1).Magnitude, 0, 0.015));
    }
}
