using System.Collections.Concurrent;
using EdgeRig.Protocol;
using EdgeRig.Protocol.Client;
using EdgeRig.Protocol.Messages;
using EdgeRig.Tests.Support;

namespace EdgeRig.Tests.Gateway;

public class RunControlTests
{
    private static async Task<string> BeginAndDrive(Lab lab, int points)
    {
        string run = await lab.Begin(Lab.Plan(points));
        await Lab.Until(async () => (await lab.Show(run)).PointsDone > 0 && lab.Board.Drive > 0);
        return run;
    }

    [Fact]
    public async Task A_pause_holds_the_drive_at_zero_and_a_resume_measures_each_point_once()
    {
        await using Lab lab = await Lab.Start(Ring.Usual.Bench(), realtime: true);
        string run = await BeginAndDrive(lab, points: 4);

        Assert.Equal(RunStatus.Paused, (await lab.Client.ControlAsync(GatewayCommands.Pause, run, default)).Status);
        Assert.Equal(0, lab.Board.Drive);
        string behind = await lab.Begin(Lab.Plan(points: 1));
        Assert.Equal(RunStatus.Queued, (await lab.Show(behind)).Status);

        await lab.Client.ControlAsync(GatewayCommands.Resume, run, default);
        RunResult result = await lab.Finish(run);
        result.AssertCompleted();
        Assert.Equal([0, 1, 2, 3], result.RingPoints().Select(point => point.Index));
        Assert.NotEqual(result.RingPoints()[0].NoiseBurst, result.RingPoints()[3].NoiseBurst);
        (await lab.Finish(behind)).AssertCompleted();
    }

    [Fact]
    public async Task An_abort_keeps_the_points_and_cannot_be_resumed()
    {
        await using Lab lab = await Lab.Start(Ring.Usual.Bench());
        string run = await BeginAndDrive(lab, points: 5000);

        RunState aborted = await lab.Client.ControlAsync(GatewayCommands.Abort, run, default);
        Assert.Equal((RunStatus.Aborted, 0), (aborted.Status, lab.Board.Drive));
        Assert.Equal(aborted.PointsDone, (await lab.Show(run)).Points.Count);
        Assert.Equal("wrong_state", (await Assert.ThrowsAsync<EdgeRigException>(() => lab.Client.ControlAsync(GatewayCommands.Resume, run, default))).Code);
    }

    [Fact]
    public async Task A_stop_also_aborts_the_runs_that_wait_so_that_none_starts_the_drive_again()
    {
        await using Lab lab = await Lab.Start(Ring.Usual.Bench());
        string[] runs = [await BeginAndDrive(lab, points: 5000), await lab.Begin(Lab.Plan())];

        Assert.False(Assert.Single((await lab.Client.StopAsync(null, default)).Nodes).DriveOn);
        Assert.Equal(0, lab.Board.Drive);
        foreach (string run in runs)
        {
            Assert.Equal((RunStatus.Aborted, "stopped"), ((await lab.Show(run)).Status, (await lab.Show(run)).StopCode));
        }
    }

    [Fact]
    public async Task A_fault_holds_the_runs_that_wait_and_a_plan_for_another_fixture_is_refused()
    {
        await using Lab lab = await Lab.Start(Ring.Usual.Bench("[faults]\nloose_probe = \"1 s\""), realtime: true);
        string[] runs = [await lab.Begin(Lab.Plan()), await lab.Begin(Lab.Plan())];
        RunResult held = await lab.Finish(runs[1]);
        Assert.Equal((RunStatus.Interrupted, "queue_held", 0), (held.Status, held.StopCode, held.Bursts));
        Assert.Contains("the virtual bench is for direct", (await Assert.ThrowsAsync<EdgeRigException>(() => lab.Begin(Beam.Plan()))).Message);
    }

    [Fact]
    public async Task An_unanswered_prompt_waits_with_the_drive_off_and_its_answer_is_logged()
    {
        await using Lab lab = await Lab.Start(Ring.Usual.Bench(), hasOperator: false);
        string run = await lab.Begin(Lab.Plan(points: 1) + "\n[prepare]\nmount = \"Mount ring 7.\"");
        await Lab.Until(async () => (await lab.Show(run)).Status == RunStatus.Waiting);
        RunResult waiting = await lab.Show(run);
        Assert.Equal(("Mount ring 7.", 0, 0), (waiting.Prompt.Text, waiting.Bursts, lab.Board.PeakMotionM));
        await Assert.ThrowsAsync<EdgeRigException>(() => lab.Client.AnswerAsync(run, "late", "another prompt", default));

        await lab.Client.AnswerAsync(run, "done, slightly twisted", null, default);
        RunResult result = await lab.Finish(run);
        result.AssertCompleted();
        Assert.Equal(["Mount ring 7.", "done, slightly twisted"], result.Log.Select(line => line.Message));
    }

    [Fact]
    public async Task A_run_waits_for_its_temperature()
    {
        RunResult run = await Lab.Measure(Ring.Usual.Bench(), Lab.Plan(points: 1) + "\n[prepare]\ntemperature = \"60 degC\"");
        Assert.Equal(333.15, run.RingPoints()[0].TemperatureK.Value, 0.1);
    }

    [Fact]
    public async Task A_repeated_request_acts_once_and_a_bad_one_gets_an_answer()
    {
        await using Lab lab = await Lab.Start(Ring.Usual.Bench());
        await lab.Client.NodesAsync(default);
        ConcurrentQueue<GatewayReply> replies = [];
        MqttSession session = lab.Client.Session;
        await session.SubscribeAsync(Topics.Replies + "mine", message => replies.Enqueue(Json.TryRead<GatewayReply>(message.Payload)));
        string start = Json.Write(new GatewayRequest("start") { Id = 7, ReplyTo = Topics.Replies + "mine", Plan = Lab.Plan(points: 1) });
        string[] requests = [start, start, "not json", "[1]", """{"id": 1, "id": 2}""", """{"comand": "nodes", "reply_to": "edgerig/v1/replies/mine"}"""];
        foreach (string request in requests)
        {
            await session.TryPublishAsync(new Outgoing(Topics.GatewayCommand("main"), request));
        }

        await Lab.Until(() => replies.Count == 3);
        string run = Assert.Single((await lab.Client.ListAsync(default)).Runs).Run;
        Assert.Equal(2, replies.Count(reply => (string)reply.Result?["run"] == run));
        Assert.Contains("Did you mean command?", replies.Single(reply => reply.Error is not null).Error.Message);
    }

    [Fact]
    public async Task A_plan_beyond_the_gateways_rig_is_refused_with_its_line_and_leaves_no_run()
    {
        await using Lab lab = await Lab.Start(Ring.Usual.Bench(), "[limits]\ndisplacement = \"2 um\"");
        EdgeRigException error = await Assert.ThrowsAsync<EdgeRigException>(() => lab.Begin(Lab.Plan()));
        Assert.True(error.IsBadInput);
        Assert.StartsWith("plan.toml:11: amplitude = \"2.5 um\" is above the rig's displacement limit of 2 um.", error.Message);
        Assert.Empty((await lab.Client.ListAsync(default)).Runs);
    }
}
