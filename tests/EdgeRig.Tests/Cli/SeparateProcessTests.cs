using System.Text.Json.Nodes;
using EdgeRig.Tests.Support;
using static EdgeRig.Tests.Support.ChildProcess;

namespace EdgeRig.Tests.Cli;

/// <summary>Gateway, node and client as processes of their own, on Mosquitto.</summary>
public sealed class SeparateProcessTests : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly Stack<IDisposable> _started = [];
    private Mosquitto _broker;
    private ChildProcess _gateway, _node, _telemetry;

    private string Data => _scratch.PathOf("data");

    public void Dispose()
    {
        while (_started.TryPop(out IDisposable each))
        {
            each.Dispose();
        }
        _scratch.Dispose();
    }

    [SkippableFact]
    public async Task Mosquitto_sub_logs_every_point_of_a_run()
    {
        await StartAll();
        ChildProcess points = Own(_broker.Subscribe("edgerig/v1/runs/+/point"));
        Finished run = await Ask("run", PlanFile(points: 15));

        Assert.Equal((0, "completed"), (run.ExitCode, (string)run.Json["status"]));
        await Lab.Until(() => Lines(points).Length == 15);
        Assert.Equal(run.Json["points"].AsArray().Select(point => point.ToJsonString()), Lines(points).Select(point => point.ToJsonString()));

        ChildProcess result = Own(_broker.Subscribe($"edgerig/v1/runs/{run.Json["run"]}/result"));
        await Lab.Until(() => Lines(result).Length == 1);
        Assert.True(JsonNode.DeepEquals(run.Json, Lines(result)[0]));
        Assert.True(JsonNode.DeepEquals(run.Json, (await Ask("runs", "show", "latest")).Json));
    }

    [SkippableFact]
    public async Task Ctrl_C_aborts_the_run_with_the_drive_at_zero_and_the_points_kept()
    {
        await StartAll();
        ChildProcess client = Own(StartEdgeRig("run", PlanFile(points: 5000), "--broker", _broker.Url, "--json"));
        await Lab.Until(() => client.Stderr.Contains("point 2:"));
        client.Signal("INT");

        Finished run = await client.Finish();
        Assert.Equal((1, "aborted"), (run.ExitCode, (string)run.Json["status"]));
        Assert.InRange(run.Json["points"].AsArray().Count, 2, 4999);
        Assert.False((bool)(await Ask("nodes", "list")).Json["nodes"][0]["drive_on"]);
    }

    [SkippableFact]
    public async Task When_the_gateway_is_killed_the_drive_reaches_zero_and_a_new_one_resumes_the_run()
    {
        await StartAll("--realtime");
        string run = (string)(await Ask("run", PlanFile(points: 5), "--detach")).Json["run"];
        await Lab.Until(() => Lines(_telemetry) is [.., var last] && (int)last["frequency_millihz"] > 100_000 && (bool)last["drive_on"]);
        _gateway.Signal("KILL");
        await _gateway.Finish();
        await Lab.Until(() => Lines(_telemetry)[^2..].All(each => !(bool)each["drive_on"] && (string)each["activity"] == "idle"));

        JsonNode kept = (await ChildProcess.EdgeRig("runs", "show", run, "--data", Data, "--json")).Json;
        Assert.Equal("interrupted", (string)kept["status"]);
        Assert.NotEmpty(kept["points"].AsArray());

        await StartGateway();
        Assert.Equal(0, (await Ask("runs", "resume", run)).ExitCode);
        JsonNode whole = (await Ask("runs", "watch", run)).Json;
        Assert.Equal("completed", (string)whole["status"]);
        Assert.Equal([0, 1, 2, 3, 4], whole["points"].AsArray().Select(point => (int)point["index"]));
        Assert.True(JsonNode.DeepEquals(kept["points"][0], whole["points"][0]));
    }

    [SkippableFact]
    public async Task Stop_reaches_the_node_when_the_gateway_hangs()
    {
        await StartAll("--realtime");
        await Ask("run", PlanFile(points: 100), "--detach");
        await Lab.Until(() => Lines(_telemetry) is [.., var last] && (bool)last["drive_on"]);
        _gateway.Signal("STOP");

        Finished stop = await Ask("stop");
        Assert.Equal((0, false), (stop.ExitCode, (bool)stop.Json["nodes"][0]["drive_on"]));
    }

    [SkippableFact]
    public async Task Node_and_gateway_find_a_restarted_broker_and_a_dead_node_is_marked_offline()
    {
        await StartAll();
        await _broker.Restart();
        await Lab.Until(() => _gateway.Stderr.Contains("The broker is back") && _node.Stderr.Split("Connected to the broker").Length == 3);
        Assert.Equal(0, (await Ask("run", PlanFile(points: 2))).ExitCode);

        _node.Signal("KILL");
        await Lab.Until(async () => (string)(await Ask("nodes", "list")).Json["nodes"][0]["status"] == "offline");
    }

    [SkippableFact]
    public async Task A_second_gateway_is_refused_on_the_same_data_and_on_the_same_broker()
    {
        await StartAll();
        Assert.Equal("data_in_use", (string)(await Ask("gateway", "--data", Data)).Json["error"]["code"]);
        Assert.Equal("gateway_exists", (string)(await Ask("gateway", "--data", _scratch.PathOf("other"))).Json["error"]["code"]);
        Assert.Equal(0, (await Ask("nodes", "list")).ExitCode);
    }

    private static JsonNode[] Lines(ChildProcess subscriber) => [.. subscriber.Stdout.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line))];

    private string PlanFile(int points) => _scratch.Write("plan.toml", Lab.Plan(points));

    private Task<Finished> Ask(params string[] args) => ChildProcess.EdgeRig([.. args, "--broker", _broker.Url, "--json"]);

    private async Task StartAll(params string[] nodeFlags)
    {
        _broker = Own(await Mosquitto.Start());
        _telemetry = Own(_broker.Subscribe("edgerig/v1/nodes/+/telemetry"));
        _node = Own(StartEdgeRig(["node", "--virtual", _scratch.Write("bench.toml", Ring.Usual.Bench()), "--broker", _broker.Url, .. nodeFlags]));
        await StartGateway();
        await Lab.Until(() => _gateway.Stderr.Contains("Node bench-1 is online"));
    }

    private async Task StartGateway()
    {
        _gateway = Own(StartEdgeRig("gateway", "--broker", _broker.Url, "--data", Data));
        await Lab.Until(() => _gateway.Stderr.Contains("The gateway is ready"));
    }

    private T Own<T>(T started)
        where T : IDisposable
    {
        _started.Push(started);
        return started;
    }
}
