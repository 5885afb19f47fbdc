using System.Text.Json.Nodes;
using EdgeRig.Protocol;
using EdgeRig.Protocol.Messages;
using EdgeRig.Tests.Support;
using static EdgeRig.Tests.Support.RunResults;

namespace EdgeRig.Tests.Gateway;

public class DamperOrbitTests
{
    private const double ClearanceM = 220e-6;

    private static void AssertRecovers(RunResult run, double stiffness, double damping, double mass)
    {
        run.AssertCompleted();
        Assert.All(run.DamperPoints(), point => Assert.True(point.Flags.Count == 0, point.Note));
        DamperCoefficientsFit fit = run.FittedDamper();
        AssertNear(damping, fit.DampingNsPerM, 0.02);
        AssertNear(stiffness, fit.StiffnessNPerM, 0.05);
        AssertNear(stiffness, fit.StaticStiffnessNPerM.Value, 0.05);
        AssertNear(mass, fit.AddedMassKg, 0.05);
    }

    [Fact]
    public async Task A_linear_damper_is_recovered_on_round_orbits_although_the_shakers_differ()
    {
        await using Lab lab = await Lab.Start(Beam.Bench(Beam.Linear(), Beam.Mismatched));
        RunResult run = await lab.Run(Beam.Plan());
        AssertRecovers(run, 100e3, 1000, 2);
        Assert.All(run.DamperPoints(), point =>
        {
            Assert.InRange(point.BackwardRatio, 0, 0.005);
            AssertNear(30e-6, point.AmplitudeM, 0.02);
            AssertNear(-point.XRealM, point.YImagM, 0.02);
            AssertNear(1000 * Math.Tau * point.FrequencyHz * point.AmplitudeM, point.TangentialForceN, 0.02);
        });

        JsonNode job = (await ChildProcess.EdgeRig("sfd", "identify", "--run", run.Run, "--data", lab.Data, "--json")).Json["outputs"];
        AssertNear(run.FittedDamper().AddedMassKg, (double)job["added_mass_kg"], 0.01);
        AssertNear((double)run.Fits["damper"]["stiffness_u_n_per_m"], (double)job["stiffness_u_n_per_m"], 0.5);
    }

    [Fact]
    public async Task A_dry_baseline_takes_out_the_fixture_and_the_sensors_errors_at_any_frequency()
    {
        const string CoarseSensors = "[errors]\ngain_spread = \"1.5 %\"";
        await using Lab dry = await Lab.Start(Beam.Bench("", CoarseSensors, seed: 3));
        RunResult baseline = await dry.Run(Beam.Plan(points: 4, fixture: ""));
        Assert.Contains(baseline.Warnings, warning => warning.Code == "no_fixture");

        await using Lab wet = await Lab.Start(Beam.Bench(Beam.Linear(mass: 0.5), CoarseSensors, seed: 3), data: dry.Data);
        RunResult run = await wet.Run(Beam.Plan(points: 5, fixture: "baseline = \"latest\""));
        AssertRecovers(run, 100e3, 1000, 0.5);
        Assert.Equal(baseline.Run, (string)run.Settings["fixture"]["baseline"]);

        EdgeRigException error = await Assert.ThrowsAsync<EdgeRigException>(() => wet.Begin(Beam.Plan(fixture: "baseline = \"nothing\"")));
        Assert.True(error.IsBadInput);
        Assert.StartsWith("plan.toml:6: There is no run nothing.", error.Message);
    }

    [Fact]
    public async Task Forward_and_backward_orbits_part_cross_stiffness_from_damping_on_an_uneven_beam()
    {
        string bench = Beam.Bench($"{Beam.Linear()}\ncross_stiffness = \"40 kN/m\"", "stiffness_y = \"285 kN/m\"");
        RunResult run = await Lab.Measure(bench, Beam.Plan(points: 3, "amplitude = \"30 um\"\ndirection = \"both\""));
        run.AssertCompleted();
        Assert.All(run.DamperPoints(), point => Assert.True(point.Flags.Count == 0, point.Note));

        double[] Matrix(string key) => [.. run.Fits["matrices"][key].AsArray().SelectMany(row => row.AsArray()).Select(term => (double)term)];
        Assert.Equal([100e3, 40e3, -40e3, 160e3], Matrix("stiffness_matrix_n_per_m"), (a, b) => Math.Abs(a - b) < 3e3);
        Assert.Equal([1000, 0, 0, 1000], Matrix("damping_matrix_ns_per_m"), (a, b) => Math.Abs(a - b) < 20);
        Assert.Equal([2, 0, 0, 2], Matrix("added_mass_matrix_kg"), (a, b) => Math.Abs(a - b) < 0.1);
    }

    [Theory]
    [InlineData("tan", "none", "force = \"25 N\"")]
    [InlineData("one-land", "pi-film", "force = \"20 N\"\ndirection = \"backward\"")]
    [InlineData("film", "none", "amplitude = \"60 um\"")]
    public async Task The_ranking_names_the_benchs_hidden_model(string model, string cavitation, string sweep)
    {
        string bench = Beam.Bench($"model = \"{model}\"\ncavitation = \"{cavitation}\"\n{Beam.Geometry()}", Beam.Mismatched);
        RunResult run = await Lab.Measure(bench, Beam.Plan(points: 3, sweep, specimen: Beam.Geometry()));
        Assert.All(run.DamperPoints(), point => Assert.True(point.Flags.Count == 0, point.Note));
        Assert.Equal((model, cavitation), (run.Ranking[0].Model, run.Ranking[0].Cavitation));
        Assert.InRange(run.Ranking[0].RmsMiss, 0, 0.02);
    }

    [Fact]
    public async Task At_constant_force_the_orbit_solves_the_short_dampers_closed_form()
    {
        string bench = Beam.Bench($"model = \"two-land\"\n{Beam.Geometry()}", "[errors]\ngain_spread = 0\nphase_spread = \"0 deg\"");
        DamperPoint point = Assert.Single((await Lab.Measure(bench, Beam.Plan(points: 1, "force = \"25 N\"", fromHz: 22))).DamperPoints());
        double omega = Math.Tau * point.ToneFrequencyHz, ratio = point.OrbitRadiusRatio;
        double tangentialN = Math.PI * 0.015 * omega * 0.0681 * 2 * Math.Pow(9.1e-3, 3) * ratio / (ClearanceM * ClearanceM * Math.Pow(1 - (ratio * ratio), 1.5));
        AssertNear(tangentialN, point.TangentialForceN, 0.006);
        AssertNear(25, double.Hypot((225e3 - (10.4 * omega * omega)) * point.AmplitudeM, tangentialN), 0.015);
    }

    [Theory]
    [InlineData("force = \"100 N\"", 0.85)]
    [InlineData("amplitude = \"210 um\"\nmax_orbit = \"50 %\"", 0.5)]
    public async Task Through_a_dry_resonance_the_orbit_never_passes_its_share_of_the_clearance(string sweep, double share)
    {
        await using Lab lab = await Lab.Start(Beam.Bench("", Beam.Mismatched));
        RunResult run = await lab.Run(Beam.Plan(points: 2, sweep, fromHz: 15, toHz: 23.5));
        run.AssertCompleted();
        Assert.All(run.DamperPoints(), point => Assert.Equal((PointFlags.NearWall, "orbit"), (point.Flags[0], point.Limit)));
        Assert.InRange(lab.Board.PeakMotionM / ClearanceM, 0.9 * share, share * 1.005);   // the probes' gain is known to 0.45 %
    }

    [Theory]
    [InlineData("[faults]\nloose_probe = \"0 s\"", "loose_sensor")]
    [InlineData("[faults]\nloose_probe = \"16 s\"", "loose_sensor")]
    [InlineData("[faults]\nloose_force_sensor = \"0 s\"", "loose_sensor")]
    [InlineData("[shaker]\ngain_y = 0", "loose_sensor")]
    [InlineData("[faults]\nswap = \"probe_x probe_y\"", "swapped_channels")]
    [InlineData("[errors]\nprobe_gain = -1", "reversed_channel")]
    [InlineData("[errors]\ndds_clock = 1.1", "wrong_tone")]
    public async Task A_fault_stops_the_drive_far_from_the_wall(string fault, string code)
    {
        await using Lab lab = await Lab.Start(Beam.Bench(Beam.Linear(), fault));
        RunResult run = await lab.Run(Beam.Plan());
        Assert.Equal((RunStatus.Failed, code, 0), (run.Status, run.StopCode, lab.Board.Drive));
        Assert.InRange(lab.Board.PeakMotionM, 0, ClearanceM / 2);
    }
}
