namespace EdgeRig.Protocol.Messages;

/// <summary>A campaign's status and progress, as <c>campaign status --json</c> prints it.</summary>
public record CampaignState : Versioned
{
    public required string Campaign { get; init; }

    public string? Title { get; init; }

    public required string Method { get; init; }

    /// <summary>While it is under way, that of the run in hand.</summary>
    public required RunStatus Status { get; init; }

    public required string Node { get; init; }

    public bool Virtual { get; init; }

    public DateTime StartedUtc { get; init; }

    public int RunsDone { get; init; }

    public int RunsPlanned { get; init; }

    /// <summary>The run in hand.</summary>
    public string? Run { get; init; }

    public string? StopCode { get; init; }

    public string? StopReason { get; init; }

    /// <summary>In the order in which they are measured.</summary>
    public IReadOnlyList<CampaignStep> Steps { get; init; } = [];
}

/// <summary>One planned run. Every number counts from 1.</summary>
/// <param name="Condition">Shared by the steps that have the same level of every factor.</param>
/// <param name="Mount">Shared by the steps between which the specimen stays in place.</param>
/// <param name="Levels">Each factor's level, as the campaign file writes it.</param>
public sealed record CampaignStep(int Step, int Condition, int Mount, int Repeat, IReadOnlyDictionary<string, string> Levels)
{
    /// <summary>The run that completed it, or else the last that tried.</summary>
    public string? Run { get; init; }

    public RunStatus? Status { get; init; }

    public bool? Excluded { get; init; }

    /// <summary>The run's, where the plan has limits.</summary>
    public string? Verdict { get; init; }
}
