namespace EdgeRig.Protocol.Messages;

/// <summary>What a plan would do, found with nothing moving: the answer of <c>run --check</c>.</summary>
/// <param name="ForceLimitN">The lesser of the rig's limit and what its shaker gives.</param>
public sealed record PlanOutline(string Method, IReadOnlyList<StepOutline> Steps, double BenchTimeS, double ForceLimitN, IReadOnlyList<Notice> Warnings) : Versioned
{
    public string? Title { get; init; }

    /// <summary>The most that any step needs. Absent where the plan does not say enough of the specimen.</summary>
    public double? ForceNeededN { get; init; }
}

public sealed record StepOutline(string Text, double BenchTimeS, double? FrequencyHz = null, double? ForceN = null);

/// <summary>One source's share of a run's uncertainty: its rms over the points, over that of the values.</summary>
public sealed record BudgetShare(string Source, double StiffnessURatio, double DampingURatio, bool Common);

public static class Verdicts
{
    public const string Pass = "pass", Fail = "fail", Inconclusive = "inconclusive";
}

/// <summary>One of a plan's <c>[accept]</c> limits, and how the specimen did.</summary>
public sealed record AcceptanceResult(string Quantity, string Verdict, string Message);

/// <summary>Runs set beside the first of them, at its frequencies.</summary>
public sealed record RunComparison(IReadOnlyList<string> Runs, IReadOnlyList<ComparedPoint> Points, IReadOnlyList<Notice> Warnings) : Versioned;

/// <summary>A run's values at one of the first run's frequencies, and their change from that run's, as ratios less one.</summary>
public sealed record ComparedPoint(
    string Run, double FrequencyHz, double StiffnessNPerM, double DampingNsPerM, double StiffnessChange, double StiffnessChangeU, double DampingChange, double DampingChangeU);
