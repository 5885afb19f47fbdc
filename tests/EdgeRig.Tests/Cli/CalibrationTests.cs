using System.Text.Json.Nodes;
using EdgeRig.Gateway.Rigs;
using EdgeRig.Inputs;
using EdgeRig.Protocol;
using EdgeRig.Protocol.Messages;
using EdgeRig.Tests.Support;
using static EdgeRig.Tests.Support.RunResults;

namespace EdgeRig.Tests.Cli;

public sealed class CalibrationTests : IDisposable
{
    private const string Errors = "[errors]\nprobe_gain = 1.07\nprobe_delay = \"18 us\"\nforce_gain = 0.96\n[fixture]\nresonance = \"1.3 kHz\"\nmoving_mass = \"5 g\"";

    private readonly Scratch _scratch = new();

    private string RigPath => _scratch.PathOf("rig.toml");

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task A_bench_that_reads_wrong_reads_true_after_calibration_and_so_does_its_old_run()
    {
        string bench = _scratch.Write("bench.toml", Ring.Usual.Bench(Errors, seed: 4)), plan = _scratch.Write("plan.toml", Lab.Plan(points: 4, toHz: 1000));
        RunResult wrong = await Result("run", plan, "--virtual", bench, "--set", "to=800 Hz");
        Assert.InRange(wrong.RingPoints()[3].StiffnessNPerM / Ring.Usual.At(800).Real, 1.1, 2);

        _scratch.Write("rig.toml", "# the rig by the window\n[channels.gap]\nrole = \"probe_x\"\nserial = \"P-17\"\n[limits]\nforce = \"40 N\"\n");
        Assert.Equal(0, (await EdgeRig("calibrate", "--out", RigPath, "--virtual", bench)).ExitCode);
        Rig rig = RigFile.Read(TextFile.Read(RigPath)).Over(Rig.Nominal);
        Assert.StartsWith("# the rig by the window", File.ReadAllText(RigPath));
        Assert.Equal((40, "P-17", $"{DateTime.UtcNow:yyyy}"), (rig.Limits.ForceN, rig[Roles.ProbeX].CalibratedSerial, rig.Fixture.CalibratedOn[..4]));
        AssertNear(1300, rig.Fixture.ResonanceHz, 0.003);
        AssertNear(0.005, rig.Fixture.MovingMassKg, 0.01);

        RunResult right = await Result("run", plan, "--virtual", bench, "--rig", RigPath), again = await Result("runs", "reprocess", wrong.Run, "--rig", RigPath);
        Assert.Contains(PointFlags.FixtureResonance, right.RingPoints()[3].Flags);
        Assert.All([.. right.RingPoints()[..3], .. again.RingPoints()], point =>
        {
            Assert.Empty(point.Flags);
            AssertNear(Ring.Usual.At(point.FrequencyHz).Real, point.StiffnessNPerM, 0.01);
            AssertNear(Ring.Usual.At(point.FrequencyHz).Imaginary / (Math.Tau * point.FrequencyHz), point.DampingNsPerM, 0.02);
        });
        Assert.Equal((2, 2), (again.Revision, again.Revisions));
        Assert.Equal(Json.Write(wrong.Points), Json.Write((await Result("runs", "show", wrong.Run, "--revision", "1")).Points));
    }

    [Fact]
    public async Task One_step_changes_only_its_own_keys_and_one_that_fails_its_check_changes_nothing()
    {
        string bench = _scratch.Write("bench.toml", Ring.Usual.Bench("[errors]\nprobe_gain = 1.07\nforce_gain = 1.2"));
        Assert.Equal(0, (await EdgeRig("calibrate", "--out", RigPath, "--virtual", bench, "--step", "probe")).ExitCode);
        Rig rig = RigFile.Read(TextFile.Read(RigPath)).Over(Rig.Nominal);
        AssertNear(1.07 * 20e3, rig[Roles.ProbeX].Sensitivity, 0.005);
        Assert.Equal((Rig.Nominal[Roles.ForceX], Rig.Nominal.Fixture), (rig[Roles.ForceX], rig.Fixture));

        string before = File.ReadAllText(RigPath);
        Finished failed = await EdgeRig("calibrate", "--out", RigPath, "--virtual", bench, "--step", "frame");
        Assert.Equal((1, "calibration_failed"), (failed.ExitCode, (string)failed.Json["error"]["code"]));
        Assert.Matches("steel spring reads 1[12]\\d\\d kN/m", failed.Stderr);
        Assert.Equal(before, File.ReadAllText(RigPath));
    }

    [Fact]
    public async Task Check_moves_nothing_and_finds_the_papers_stiffest_ring_beyond_its_shaker()
    {
        string plan = _scratch.Write("plan.toml", Lab.Plan());
        _scratch.Write("rig.toml", "[channels.probe_x]\ncalibrated_on = 2020-01-01\n[channels.force_x]\nserial = \"new\"\ncalibrated_serial = \"old\"");
        JsonNode outline = (await EdgeRig("run", plan, "--check", "--rig", RigPath, "--set", "inner_diameter=41mm", "--set", "specimen.cord_diameter=2.62mm", "--set", "squeeze=20%", "--set", "material=Viton 90")).Json;

        Assert.Equal((127, 45, 16), (Math.Round((double)outline["force_needed_n"]), (double)outline["force_limit_n"], outline["steps"].AsArray().Count));
        Assert.InRange((double)outline["bench_time_s"], 15, 25);
        Assert.Equal(["force_limit", "other_sensor", "stale_calibration"], outline["warnings"].AsArray().Select(warning => (string)warning["code"]).Order());
        Assert.False(Directory.Exists(_scratch.PathOf("data")));
    }

    private Task<Finished> EdgeRig(params string[] args) => ChildProcess.EdgeRig([.. args, "--data", _scratch.PathOf("data"), "--json"]);

    private async Task<RunResult> Result(params string[] args) => Json.Read<RunResult>((await EdgeRig(args)).Stdout);
}
