using System.Collections.Immutable;
using EdgeRig.Protocol.Messages;

namespace EdgeRig.Tui;

/// <summary>All that the screen shows at one moment.</summary>
internal sealed record Snapshot(string Broker)
{
    public bool HasGateway { get; init; }

    public int NodeCount { get; init; }

    public NodeInfo? Node { get; init; }

    /// <summary>Straight from the node, so the drive's state shows without the gateway. Null once it is stale.</summary>
    public NodeTelemetry? Telemetry { get; init; }

    /// <summary>The run as the store last gave it.</summary>
    public RunResult? Result { get; init; }

    public RunState? State { get; init; }

    public ImmutableList<SweepPoint> Points { get; init; } = [];

    /// <summary>The last one seen in this run. It stays on screen after the run has ended.</summary>
    public OrbitTrace? Orbit { get; init; }

    /// <summary>The latest warning, or the answer to the latest key.</summary>
    public string? Message { get; init; }

    public bool IsDamperRun => State?.Method == "damper-orbit";

    public bool HasActiveRun => State is not null && !State.Status.HasEnded();

    public bool CanResume => State?.Status is RunStatus.Paused or RunStatus.Interrupted or RunStatus.Failed;
}

/// <summary>What the keys do. Each returns at once; its outcome shows in a later snapshot.</summary>
internal interface IBenchControls
{
    void StopDrive();

    void PauseOrResume();

    void StartPlan();

    void Answer();

    void ResetTrip();

    void NextNode();
}
