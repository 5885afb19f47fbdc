using System.Text.Json;
using System.Text.Json.Nodes;
using EdgeRig.Cli.Bench;
using EdgeRig.Gateway.Campaigns;
using EdgeRig.Gateway.Rigs;
using EdgeRig.Inputs;
using EdgeRig.Jobs;
using EdgeRig.Protocol;
using EdgeRig.Protocol.Client;
using EdgeRig.Protocol.Messages;
using EdgeRig.Tests.Support;
using EdgeRig.VirtualBench;
using static EdgeRig.Tests.Jobs.JobTest;

namespace EdgeRig.Tests.Campaigns;

public sealed class CampaignRunTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Remount_scatter_is_told_from_noise_and_an_excluded_run_is_left_out()
    {
        await using Lab lab = await Lab.Start(Ring.Usual.Bench("remount_scatter = \"10 %\""));
        CampaignState state = await Finish(lab.Client, await Start(lab.Client, "repeats = 2\nremounts = 3", points: 1));
        CampaignTable table = await CampaignTable.ReadAsync(state, lab.Client, default);

        Assert.InRange(table.Scatter.Stiffness.Remount.Value, 0.02, 0.25);
        Assert.InRange(table.Scatter.Stiffness.Repeat.Value, 1e-6, 0.003);
        RunResult[] runs = await Task.WhenAll(state.Steps.Select(step => lab.Show(step.Run)));
        Assert.Equal(["Mount:", null, "Take t", null, "Take t", null], runs.Select(run => run.Log.FirstOrDefault(line => line.Code == RunEvent.PromptCode)?.Message[..6]));

        CampaignState without = CampaignArchive.WithProgress(state, runs.Select((run, i) => i == 2 ? run with { Excluded = "twisted" } : run));
        table = await CampaignTable.ReadAsync(without, lab.Client, default);
        Assert.Equal([1, 2, 4, 5, 6], table.Points.Select(point => (int)point["step"]));
        Assert.Equal(["runs_excluded"], table.Warnings.Select(warning => warning.Code));
    }

    [Fact]
    public async Task A_campaign_over_temperature_gives_the_benchs_own_shifts()
    {
        await using Lab lab = await Lab.Start(Ring.Usual.Bench("wlf = { c1 = 8.86, c2 = \"101.6 K\", reference = \"20 degC\" }"));
        CampaignState state = await Finish(lab.Client, await Start(lab.Client, "", points: 4, "temperature = [\"15 degC\", \"20 degC\", \"27 degC\"]"));
        string table = _scratch.Write("table.json", JsonSerializer.Serialize(await CampaignTable.ReadAsync(state, lab.Client, default), Json.Options));

        JobAnswer fit = Done("fit.viscoelastic", new { points_file = table });
        Near(8.86 * 5 / 96.6, fit.Number("master_curve.shifts.0.log_shift"), 0.05);
        Near(-8.86 * 7 / 108.6, fit.Number("master_curve.shifts.2.log_shift"), 0.05);
        Assert.InRange(fit.Number("calibration.stiffness"), 0.001, 0.01);
        JobAnswer effects = Done("doe.effects", new { points_file = table });
        Assert.Equal(["frequency_hz", "planned_temperature_k"], effects.At("valid_range").AsArray().Select(range => (string)range["factor"]));
        Assert.DoesNotContain("mixed_specimens", effects.Codes());
    }

    [Fact]
    public async Task An_unanswered_prompt_holds_the_campaign_and_a_stop_ends_it()
    {
        await using VirtualLab lab = await VirtualLab.StartAsync(
            BenchFile.Read(new TextFile("bench.toml", Ring.Usual.Bench())), RigFile.None, _scratch.Folder, "bench-1", isRealtime: false, _ => { }, hasOperator: false);
        CampaignState state = await Start(lab.Client, "remounts = 2", points: 1);
        async Task Waiting(int done) => await Lab.Until(async () => (state = await Show(lab.Client, state)) is { Status: RunStatus.Waiting } && state.RunsDone == done);
        await Waiting(done: 0);
        Assert.Equal("node_busy", (await Assert.ThrowsAsync<EdgeRigException>(() => Start(lab.Client, "", points: 1))).Code);
        await lab.Client.AnswerAsync(state.Run, "done", null, default);
        await Waiting(done: 1);
        string first = state.Steps[0].Run;

        await lab.Client.StopAsync(null, default);
        Assert.Equal((RunStatus.Aborted, 1), ((state = await Finish(lab.Client, state)).Status, state.RunsDone));
        await lab.Client.CampaignAsync(new(GatewayCommands.ResumeCampaign) { Campaign = "latest" }, default);
        await Waiting(done: 1);
        await lab.Client.AnswerAsync(state.Run, "done", null, default);
        Assert.Equal((RunStatus.Completed, first), ((state = await Finish(lab.Client, state)).Status, state.Steps[0].Run));
        Assert.Equal(3, (await lab.Client.ListAsync(default)).Runs.Count);
    }

    [Fact]
    public async Task A_failed_run_stops_the_campaign_with_its_reason()
    {
        await using Lab lab = await Lab.Start(Ring.Usual.Bench("[faults]\nloose_probe = \"0 s\""));
        CampaignState state = await Finish(lab.Client, await Start(lab.Client, "repeats = 3", points: 1));
        RunState run = Assert.Single((await lab.Client.ListAsync(default)).Runs);
        Assert.Equal((RunStatus.Failed, run.StopCode, 0), (state.Status, state.StopCode, state.RunsDone));
        Assert.Contains(run.StopReason, state.StopReason);
    }

    [Fact]
    public async Task It_resumes_after_ctrl_c_and_after_a_kill_and_repeats_no_finished_run()
    {
        string[] bench = ["--virtual", _scratch.Write("bench.toml", Ring.Usual.Bench()), "--data", _scratch.Folder, "--json"];
        async Task<Finished> Cut(string signal, params string[] verb)
        {
            using ChildProcess child = ChildProcess.StartEdgeRig(["campaign", .. verb, .. bench, "--realtime"]);
            await Lab.Until(() => child.Stderr.Contains(": completed."));
            child.Signal(signal);
            return await child.Finish();
        }
        Finished stopped = await Cut("INT", "run", _scratch.Write("study.toml", Campaign("repeats = 4", points: 1, "")));
        Assert.Equal((1, "aborted"), (stopped.ExitCode, (string)stopped.Json["status"]));
        await Cut("KILL", "resume");
        JsonNode killed = (await ChildProcess.EdgeRig("campaign", "status", "--data", _scratch.Folder, "--json")).Json;
        Assert.Equal(("interrupted", "gateway_lost"), ((string)killed["status"], (string)killed["stop_code"]));

        Finished resumed = await ChildProcess.EdgeRig(["campaign", "resume", .. bench]);
        static string[] Completed(JsonNode state) => [.. state["steps"].AsArray().Where(step => (string)step["status"] == "completed").Select(step => (string)step["run"])];
        Assert.Equal((0, 4), (resumed.ExitCode, Completed(resumed.Json).Length));
        Assert.InRange(Completed(killed).Length, 2, 3);
        Assert.Equal(Completed(killed), Completed(resumed.Json).Take(Completed(killed).Length));
        Assert.Equal((string)stopped.Json["steps"][0]["run"], Completed(resumed.Json)[0]);
    }

    private static string Campaign(string top, int points, string factors) =>
        $"{top}\n[plan]\n{Lab.Plan(points, fromHz: 230).Replace("[s", "[plan.s")}\n[factors]\n{factors}";

    private static Task<CampaignState> Start(GatewayClient client, string top, int points, string factors = "") =>
        client.CampaignAsync(new(GatewayCommands.StartCampaign) { Text = Campaign(top, points, factors) }, default);

    private static Task<CampaignState> Show(GatewayClient client, CampaignState state) => client.CampaignAsync(new(GatewayCommands.ShowCampaign) { Campaign = state.Campaign }, default);

    private static async Task<CampaignState> Finish(GatewayClient client, CampaignState state)
    {
        await Lab.Until(async () => (state = await Show(client, state)).Status.HasEnded());
        return state;
    }
}
