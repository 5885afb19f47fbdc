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
internal sealed record Step(int? Point, Func<IBench, Task<Reading?>> PerformAsync);

/// <param name="Warning">What the operator should know of this point.</param>
internal sealed record Reading(JsonObject Point, Notice? Warning);

internal sealed record Summary(JsonObject Fits, IReadOnlyList<Notice> Warnings, JsonObject? Published = null);

/// <summary>What a step can do. A step that finds the bench unfit throws <see cref="EdgeRigException"/>, which stops the drive.</summary>
internal interface IBench
{
    /// <summary>Ramps the drive, waits, and records. The burst is whole, and already in the store.</summary>
    Task<Burst> CaptureAsync(Capture capture);

    void Report(RunActivity activity);
}

/// <param name="Purpose">Stored with the burst: <c>noise</c>, <c>level</c> or <c>measure</c>.</param>
/// <param name="Level">From 0 to <see cref="NodeTelemetry.FullLevel"/>.</param>
internal sealed record Capture(string Purpose, double FrequencyHz, int Level, double SettleS, double RecordS);
