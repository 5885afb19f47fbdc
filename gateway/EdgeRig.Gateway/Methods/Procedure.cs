using System.Text.Json.Nodes;
using EdgeRig.Protocol;
using EdgeRig.Protocol.Messages;

namespace EdgeRig.Gateway.Methods;

/// <summary>A checked plan, as its method will carry it out. The engine owns time, retries, storage and stopping the drive.</summary>
internal interface IProcedure
{
    /// <summary>The plan's sections in SI, such as <c>specimen</c> and <c>sweep</c>.</summary>
    JsonObject Settings { get; }

    int PointCount { get; }

    int RateHz { get; }

    /// <summary>The steps from a point onwards. A paused or interrupted run asks again, from its first missing point.</summary>
    IEnumerable<Step> Steps(int firstPoint);

    Summary Summarise(IReadOnlyList<JsonObject> points);
}

/// <summary>Work that is done whole or not at all.</summary>
/// <param name="Point">The index of the point that it gives, or null for a preparation.</param>
internal sealed record Step(int? Point, Func<IBench, Task<SweepPoint?>> PerformAsync)
{
    /// <summary>The steps of a sweep. The noise is measured again after every pause, since the bench may have been touched.</summary>
    public static IEnumerable<Step> NoiseThenPoints(Func<IBench, Task> measureNoise, Func<IBench, int, Task<SweepPoint>> measurePoint, int firstPoint, int points)
    {
        yield return new Step(null, async bench =>
        {
            await measureNoise(bench);
            return null;
        });
        foreach (int point in Enumerable.Range(firstPoint, points - firstPoint))
        {
            yield return new Step(point, async bench => await measurePoint(bench, point));
        }
    }
}

internal sealed record Summary(JsonObject Fits, IReadOnlyList<Notice> Warnings, JsonObject? Published = null, IReadOnlyList<RankedDamperModel>? Ranking = null)
{
    public static Notice[] LeftOut(int points, int used) =>
        used == points || used == 0 ? [] : [new("points_left_out", $"The fit leaves out {points - used} of {points} points, which are flagged or unfit for it.")];
}

/// <summary>What a step can do. A step that finds the bench unfit throws <see cref="EdgeRigException"/>, which stops the drive.</summary>
internal interface IBench
{
    /// <summary>Ramps the drive, waits, and records. The burst is whole, and already in the store.</summary>
    Task<Burst> CaptureAsync(Capture capture);

    /// <summary>Ramps the drive to zero. From then on the node trips at these gaps too, where they are wider than the rig's least.</summary>
    Task RestAsync(double minGapXM, double minGapYM);

    void Report(RunActivity activity);
}

/// <param name="Purpose">Stored with the burst: <c>noise</c>, <c>level</c> or <c>measure</c>.</param>
/// <param name="Level">From 0 to <see cref="NodeTelemetry.FullLevel"/>.</param>
internal sealed record Capture(string Purpose, double FrequencyHz, int Level, double SettleS, double RecordS)
{
    /// <summary>The second shaker's level, and by how much it leads the first.</summary>
    public int LevelY { get; init; }

    /// <inheritdoc cref="LevelY"/>
    public double LeadYRad { get; init; }

    /// <summary>The least time for the ramp, or 0 for the node's own.</summary>
    public double RampS { get; init; }
}
