using EdgeRig.Protocol;
using EdgeRig.Protocol.Messages;
using EdgeRig.Tests.Support;
using static EdgeRig.Tests.Support.RunResults;

namespace EdgeRig.Tests.Gateway;

public class BenchFaultTests
{
    [Theory]
    [InlineData(40, "", "drive")]
    [InlineData(1000, "", "drive")]
    [InlineData(1, "[limits]\nforce = \"1 N\"", "force")]
    [InlineData(1, "[limits]\ndrive = \"1 %\"", "drive")]
    public async Task An_amplitude_out_of_reach_is_flagged_with_its_limit_and_still_reads_true(double scale, string rig, string limit)
    {
        Ring ring = Ring.Usual.Times(scale);
        RunResult run = await Lab.Measure(ring.Bench("[shaker]\nforce = \"35 N\""), Lab.Plan(points: 2, toHz: 200), rig);
        run.AssertCompleted();
        Assert.All(run.RingPoints(), point =>
        {
            Assert.Contains(PointFlags.AmplitudeNotReached, point.Flags);
            Assert.Equal(limit, point.Limit);
            Assert.Matches($"Reached [0-9.]+ um of 2.5 um.*{limit} limit", point.Note);
            Assert.InRange(point.ForceN, 0, limit == "force" ? 1 : 45);
            Assert.Equal(ring.At(point.FrequencyHz).Real, point.StiffnessNPerM, 4.5 * point.StiffnessUNPerM);
        });
        Assert.Contains(run.Warnings, warning => warning.Code == "no_fit");
    }

    [Theory]
    [InlineData("[errors]\namplifier_limit = \"0.6 V\"", "", PointFlags.Distorted)]
    [InlineData("", "[channels.force_x]\ngain_db = 42", PointFlags.Clipped)]
    [InlineData("[errors]\nforce_delay = \"600 us\"", "", PointFlags.PhaseOutOfRange)]
    [InlineData("[fixture]\nresonance = \"330 Hz\"", "[fixture]\nresonance = \"330 Hz\"", PointFlags.FixtureResonance)]
    [InlineData("[noise]\nprobe = \"3 um\"", "", PointFlags.LowCoherence)]
    [InlineData("[noise]\nprobe_hum = \"100 nm\"\nharmonics = 1", "", PointFlags.Hum)]
    [InlineData("", "[fixture]\nusable_to = \"90 Hz\"", PointFlags.OutsideUsableBand)]
    public async Task A_doubtful_point_is_flagged_and_left_out_of_the_fit(string bench, string rig, string flag)
    {
        RunResult run = await Lab.Measure(Ring.Usual.Times(2).Bench(bench), Lab.Plan(points: 4, toHz: 250), rig);
        run.AssertCompleted();
        Assert.Contains(run.RingPoints(), point => point.Flags.Contains(flag));
        Assert.InRange(run.FittedPowerLaw()?.Points ?? 0, 0, run.RingPoints().Count(point => point.Flags.Count == 0));
    }

    [Theory]
    [InlineData("[faults]\nloose_probe = \"0 s\"", "loose_sensor", "probe_x", 0)]
    [InlineData("[faults]\nloose_probe = \"3 s\"", "loose_sensor", "probe_x", 1)]
    [InlineData("[faults]\nloose_force_sensor = \"0 s\"", "loose_sensor", "force_x", 0)]
    [InlineData("[faults]\nloose_force_sensor = \"3.5 s\"", "loose_sensor", "force_x", 1)]
    [InlineData("[errors]\ndds_clock = 1.01", "wrong_tone", "sent at 100 Hz", 0)]
    [InlineData("[errors]\ndds_clock = 1.25", "wrong_tone", "at 12", 0)]
    [InlineData("[errors]\ndds_clock = 2", "wrong_tone", "sent at 100 Hz", 0)]
    [InlineData("[errors]\nforce_gain = -1", "reversed_channel", "force_x or probe_x", 0)]
    [InlineData("[errors]\nprobe_gain = 0", "loose_sensor", "dead", 0)]
    [InlineData("[faults]\nswap = \"force_x probe_x\"", "swapped_channels", "force_x and probe_x", 0)]
    [InlineData("[faults]\nswap = \"probe_x probe_y\"", "swapped_channels", "probe_x and probe_y", 0)]
    [InlineData("[faults]\nswap = \"force_x force_y\"", "swapped_channels", "force_x and force_y", 0)]
    [InlineData("[faults]\nswap = \"force_x probe_y\"\n[environment]\ntemperature = \"-50 degC\"\n[errors]\nprobe_gain = 10", "sensor_out_of_range", "force_x", 0)]
    [InlineData("[shaker]\nforce = \"0 N\"", "no_tone", "amplifier", 0)]
    public async Task A_bench_that_cannot_be_trusted_stops_the_drive_and_says_why(string fault, string code, string cause, int pointsAtLeast)
    {
        await using Lab lab = await Lab.Start(Ring.Usual.Bench(fault));
        RunResult run = await lab.Run(Lab.Plan());

        Assert.Equal((RunStatus.Failed, code), (run.Status, run.StopCode));
        Assert.Contains(cause, run.StopReason);
        Assert.Equal(0, lab.Board.Drive);
        Assert.InRange(run.Points.Count, pointsAtLeast, 4);
        Assert.All(run.RingPoints(), point => AssertNear(Ring.Usual.At(point.FrequencyHz).Real, point.StiffnessNPerM, 0.01));
        for (int burst = 0; burst < run.Bursts; burst++)
        {
            Assert.InRange((await lab.Client.BurstAsync(run.Run, burst, default)).DriveLevel, 0, 0.16);
        }
    }

    [Fact]
    public async Task A_point_on_the_frames_known_resonance_is_flagged_and_the_sweep_goes_on()
    {
        const string Frame = "[fixture]\nresonance = \"700 Hz\"";
        RunResult run = await Lab.Measure(Ring.Usual.Bench(Frame), Lab.Plan(points: 3, fromHz: 600, toHz: 800), Frame);
        run.AssertCompleted();
        Assert.All(run.RingPoints(), point => Assert.Contains(PointFlags.FixtureResonance, point.Flags));
        Assert.InRange(run.RingPoints()[1].ForceN, 0, 45);
    }

    [Fact]
    public async Task When_an_ADC_read_hangs_the_monostable_cuts_the_drive_and_the_node_is_reported_silent()
    {
        await using Lab lab = await Lab.Start(Ring.Usual.Bench("[faults]\nadc_hang = \"3 s\""));
        RunResult run = await lab.Run(Lab.Plan());

        Assert.Equal((RunStatus.Failed, "node_silent"), (run.Status, run.StopCode));
        Assert.NotEmpty(run.Points);
        Assert.Contains("no heartbeat", Assert.Single(lab.BenchEvents));
        Assert.Equal(0, lab.Board.Drive);
        Assert.NotEqual(Presence.Online, Assert.Single((await lab.Client.NodesAsync(default)).Nodes).Status);
    }

    [Fact]
    public async Task A_trip_stays_latched_until_it_is_reset_and_then_the_run_can_be_resumed()
    {
        await using Lab lab = await Lab.Start(Ring.Usual.Bench("[faults]\ne_stop = \"2 s\""));
        RunResult run = await lab.Run(Lab.Plan(points: 5));
        Assert.Equal((RunStatus.Failed, "node_tripped"), (run.Status, run.StopCode));

        await Lab.Until(async () => (await lab.Client.NodesAsync(default)).Nodes[0].RelayClosed == true);
        Assert.Contains("nodes reset", (await Assert.ThrowsAsync<EdgeRigException>(() => lab.Begin(Lab.Plan()))).Message);

        Assert.Null((await lab.Client.ResetAsync(null, default)).Trip);
        await lab.Client.ControlAsync(GatewayCommands.Resume, run.Run, default);
        Assert.Equal([0, 1, 2, 3, 4], (await lab.Finish(run.Run)).RingPoints().Select(point => point.Index));
    }

    [Theory]
    [InlineData("[environment]\ntemperature = \"60 degC\"", "[limits]\ntemperature = \"50 degC\"", "temperature_limit")]
    [InlineData("[environment]\ntemperature = \"-50 degC\"", "[limits]\nmin_gap = \"97 um\"", "gap_limit")]
    public async Task The_node_holds_the_rigs_limits_before_anything_moves(string bench, string rig, string cause)
    {
        RunResult run = await Lab.Measure(Ring.Usual.Bench(bench), Lab.Plan(), rig);
        Assert.Equal((RunStatus.Failed, 0), (run.Status, run.Bursts));
        Assert.Contains(cause, run.StopReason);
    }
}
