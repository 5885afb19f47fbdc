using System.Diagnostics;
using System.Text.Json.Nodes;
using EdgeRig.Protocol;
using EdgeRig.Protocol.Client;
using EdgeRig.Protocol.Messages;

namespace EdgeRig.Tui;

/// <summary>Keeps the snapshot of one node and its latest run up to date, and carries out the keys.</summary>
/// <remarks>Messages make it quick. A poll of the gateway makes it right again after anything that was missed.</remarks>
internal sealed class BenchFeed(GatewayClient client, ConsoleOptions options) : IBenchControls, IAsyncDisposable
{
    private static readonly TimeSpan PollEvery = TimeSpan.FromSeconds(1), StaleAfter = TimeSpan.FromSeconds(2);

    private readonly CancellationTokenSource _closed = new();
    private readonly SemaphoreSlim _pollNow = new(0);
    private readonly Lock _gate = new();
    private Snapshot _snapshot = new($"{client.Session.Broker}") { HasGateway = true };
    private string[] _nodeNames = [];
    private string? _nodeName = options.Node, _nodeWithHistoryRead;
    private long _telemetryAt;
    private Task _polling = Task.CompletedTask, _stopping = Task.CompletedTask;

    public Snapshot Snapshot => Change(now =>
        now.Telemetry is not null && Stopwatch.GetElapsedTime(_telemetryAt) > StaleAfter ? now with { Telemetry = null } : now);

    public async Task StartAsync()
    {
        await client.Session.SubscribeAsync<NodeTelemetry>(Topics.NodeTelemetry(Topics.Any), OnTelemetry);
        await client.Session.SubscribeAsync<RunState>(Topics.RunState(Topics.Any), OnState);
        await client.Session.SubscribeAsync<JsonObject>(Topics.RunPoint(Topics.Any), OnPoint);
        await client.Session.SubscribeAsync<RunEvent>(Topics.RunEvent(Topics.Any), (run, warning) =>
            Change(now => now.State?.Run == run && warning.IsWarning() ? now with { Message = $"! {warning.Message}" } : now));
        _polling = PollAsync();
    }

    public void StopDrive() => _stopping = ActAsync("Stopping the drive.", "The drive is at zero.", () => client.StopAsync(_snapshot.Node?.Node, CancellationToken.None));

    public void PauseOrResume() => _ = _snapshot switch
    {
        { CanResume: true, State.Run: string run } => ActAsync("Resuming.", null, () => client.ControlAsync(GatewayCommands.Resume, run, _closed.Token)),
        { HasActiveRun: true, State.Run: string run } => ActAsync("Pausing.", null, () => client.ControlAsync(GatewayCommands.Pause, run, _closed.Token)),
        _ => Say("There is no run to pause."),
    };

    public void StartPlan() => _ = options.Plan is not PlanText plan ? Say("There is no plan to start. Open the console with --plan, or use `edgerig run`.")
        : _snapshot.HasActiveRun ? Say("A run is under way. Space stops it.")
        : ActAsync("Starting.", null, () => client.StartAsync(plan.Text, plan.Name, _nodeName, _closed.Token));

    public void Answer() => _ = _snapshot.State is { Prompt: { NeedsAnswer: true } prompt, Run: string run }
        ? ActAsync("Answering.", null, () => client.AnswerAsync(run, "done", prompt.Id, _closed.Token))
        : Say("No prompt is waiting for an answer.");

    public void ResetTrip() => _ = ActAsync("Resetting.", "The node has no trip.", () => client.ResetAsync(_nodeName, _closed.Token));

    public void NextNode()
    {
        if (_nodeNames is not { Length: > 1 } names)
        {
            Say("There is no other node.");
            return;
        }
        _nodeName = names[(Array.IndexOf(names, _nodeName) + 1) % names.Length];
        Change(now => new Snapshot(now.Broker) { HasGateway = now.HasGateway });
        _pollNow.Release();
    }

    public async ValueTask DisposeAsync()
    {
        await _stopping;   // a stop just before leaving must still arrive
        await _closed.CancelAsync();
        await _polling.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _closed.Dispose();
    }

    private Snapshot Change(Func<Snapshot, Snapshot> change)
    {
        lock (_gate)
        {
            return _snapshot = change(_snapshot);
        }
    }

    private Task<Snapshot> Say(string? message) => Task.FromResult(Change(now => now with { Message = message }));

    // On the pool, not the screen's loop: that may be busy drawing, or may end before the answer comes.
    private Task ActAsync(string doing, string? done, Func<Task> request) => Task.Run(async () =>
    {
        await Say(doing);
        try
        {
            await request();
            await Say(done);
        }
        catch (Exception error) when (error is EdgeRigException or OperationCanceledException)
        {
            await Say($"! {error.Message}");
        }
        _pollNow.Release();
    });

    private void OnTelemetry(string node, NodeTelemetry telemetry)
    {
        if (node == _nodeName)
        {
            _telemetryAt = Stopwatch.GetTimestamp();
            Change(now => now with { Telemetry = telemetry });
        }
    }

    private void OnPoint(string run, JsonObject fields) =>
        Change(now => now.State?.Run == run && $"{fields["index"]}" == $"{now.Points.Count}" && RunPoint.Read(fields) is SweepPoint point ? now with { Points = now.Points.Add(point) } : now);

    private void OnState(string run, RunState state)
    {
        Snapshot after = Change(now => now.State?.Run == run ? now with { State = state, Orbit = state.Activity?.Orbit ?? now.Orbit } : now);
        bool isNews = after.State?.Run == run ? state.Status != after.Result?.Status : state.Status == RunStatus.Running;
        if (isNews && state.Node == _nodeName && _pollNow.CurrentCount == 0)
        {
            _pollNow.Release();
        }
    }

    private async Task PollAsync()
    {
        do
        {
            try
            {
                await RefreshAsync();
            }
            catch (EdgeRigException error)
            {
                Change(now => error.Code == GatewayClient.NoGateway ? now with { HasGateway = false } : now with { Message = $"! {error.Message}" });
            }
            await _pollNow.WaitAsync(PollEvery, _closed.Token);
        }
        while (!_closed.IsCancellationRequested);
    }

    private async Task RefreshAsync()
    {
        IReadOnlyList<NodeInfo> nodes = (await client.NodesAsync(_closed.Token)).Nodes;
        _nodeNames = [.. nodes.Select(each => each.Node)];
        string? name = _nodeName ??= nodes.Where(each => each.Status != Presence.Offline).OrderBy(each => each.Run is null).FirstOrDefault()?.Node;
        NodeInfo? node = nodes.FirstOrDefault(each => each.Node == name);
        Snapshot shown = Change(now => now with { HasGateway = true, NodeCount = nodes.Count, Node = node });

        string? run = node?.Run ?? shown.State?.Run;
        if (run is null && node is not null && _nodeWithHistoryRead != name)
        {
            run = (await client.ListAsync(_closed.Token)).Runs.FirstOrDefault(each => each.Node == name)?.Run;
        }
        _nodeWithHistoryRead = node?.Node;
        bool isCurrent = shown is { State: RunState state, Result: RunResult stored } && state.Run == run && state.Status == stored.Status
            && (state.PointsDone == shown.Points.Count || state.PointsDone == stored.PointsDone) && shown.HasActiveRun == (node?.Run is not null);
        if (run is not null && !isCurrent)
        {
            RunResult result = await client.ShowAsync(run, _closed.Token);
            Change(now => result.Node != _nodeName ? now : now with
            {
                Result = result,
                State = now.State?.Run == run && now.State.Status == result.Status && now.State.PointsDone >= result.PointsDone ? now.State : result,
                Points = [.. result.Points.Select(RunPoint.Read).OfType<SweepPoint>()],
                Orbit = now.State?.Run == run ? now.Orbit : null,
                Message = now.State?.Run == run && now.Result?.Status == result.Status ? now.Message : null,
            });
        }
    }
}
