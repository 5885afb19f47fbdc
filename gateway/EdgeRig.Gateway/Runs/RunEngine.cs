using EdgeRig.Gateway.Methods;
using EdgeRig.Gateway.Nodes;
using EdgeRig.Protocol;
using EdgeRig.Protocol.Messages;

namespace EdgeRig.Gateway.Runs;

/// <summary>How a stretch of work ended, or should end.</summary>
internal sealed record Ending(RunStatus Status, Notice? Reason = null);

/// <summary>Performs a run's steps on its node, from the first missing point. However that ends, the drive is told to stop.</summary>
internal sealed class RunEngine(RunRecord run, NodeLink node) : IBench, IDisposable
{
    private const int MostTries = 3;

    private readonly CancellationTokenSource _cancel = new();
    private readonly double _earlierBenchTimeS = run.State.BenchTimeS;
    private Ending? _requested;
    private NodeTelemetry? _atStart;
    private int? _point;

    /// <summary>What <see cref="End"/> has asked for. Any other ending overrules a pause.</summary>
    public Ending? Requested => _requested;

    /// <summary>Gives up the step in hand at once.</summary>
    public void End(Ending ending)
    {
        _requested = _requested is null or { Status: RunStatus.Paused } ? ending : _requested;
        _ = _cancel.CancelAsync();
    }

    /// <summary>Never throws: a failure is an ending.</summary>
    public async Task<Ending> RunAsync()
    {
        Ending ending;
        try
        {
            _atStart = node.Telemetry;
            await PerformWithRetriesAsync();
            ending = new Ending(RunStatus.Completed);
        }
        catch (Exception error)
        {
            Notice reason = (error as EdgeRigException)?.ToNotice() ?? new Notice("internal_error", $"The gateway has a fault: {error.Message} Please report it.");
            ending = _requested ?? new Ending(reason.Code == NodeErrors.Stopped ? RunStatus.Aborted : RunStatus.Failed, reason);
        }
        return ending.Reason?.Code == "node_busy" ? ending : await StopDriveAsync(ending);   // another gateway's drive is not ours to stop
    }

    public async Task<Burst> CaptureAsync(Capture capture)
    {
        for (int tries = 0; tries < MostTries; tries++)
        {
            if (await node.MeasureAsync(capture, run.Plan.Procedure.RateHz, _cancel.Token) is byte[] frames)
            {
                UpdateBenchTime();
                return run.Keep(new Burst(Number: 0, capture, run.Plan.Procedure.RateHz, DateTime.UtcNow, node.Telemetry, frames, _point));
            }
        }
        throw new EdgeRigException("bursts_damaged", $"{MostTries} bursts in a row from node {node.Name} came damaged or with gaps. Check its network.");
    }

    public Task RestAsync(double minGapXM, double minGapYM) => node.ClaimAsync(run.Plan.Rig, run.Plan.Procedure.RateHz, (minGapXM, minGapYM), _cancel.Token);

    public void Report(RunActivity activity) => run.Report(activity);

    public void Dispose() => _cancel.Dispose();

    private async Task PerformWithRetriesAsync()
    {
        for (int tries = 1; run.State.PointsDone < run.State.PointsPlanned; tries++)
        {
            int pointsBefore = run.State.PointsDone;
            try
            {
                await PerformAsync();
            }
            catch (EdgeRigException error) when (error.Code == NodeErrors.Hiccup && (tries < MostTries || run.State.PointsDone > pointsBefore))
            {
                tries = run.State.PointsDone > pointsBefore ? 0 : tries;
                run.Warn(new Notice(error.Code, $"{error.Message} The point is measured again."));
                await node.StopAsync();
            }
        }
    }

    private async Task PerformAsync()
    {
        await node.ClaimAsync(run.Plan.Rig, run.Plan.Procedure.RateHz, minGapsM: null, _cancel.Token);
        foreach (Step step in run.Plan.Procedure.Steps(run.State.PointsDone))
        {
            _point = step.Point;
            if (await step.PerformAsync(this) is SweepPoint point)
            {
                run.Keep(point);
            }
        }
    }

    private async Task<Ending> StopDriveAsync(Ending ending)
    {
        try
        {
            await node.StopAsync();
            UpdateBenchTime();
            return ending;
        }
        catch (EdgeRigException error)
        {
            // The node's lease ends its drive in any case. But "paused" or "aborted" must not suggest that it has confirmed that.
            return ending.Status is RunStatus.Failed or RunStatus.Completed ? ending
                : ending with { Reason = new Notice(ending.Reason?.Code ?? error.Code, $"{ending.Reason?.Message} The stop was not confirmed. {error.Message}".Trim()) };
        }
    }

    private void UpdateBenchTime()
    {
        if (_atStart is not null && node.Telemetry is var now && now.BootId == _atStart.BootId)
        {
            run.SetBenchTime(_earlierBenchTimeS + ((now.UptimeMs - _atStart.UptimeMs) / 1000.0));
        }
    }
}
