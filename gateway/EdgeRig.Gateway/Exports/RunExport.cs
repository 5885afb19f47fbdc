using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using EdgeRig.Protocol;
using EdgeRig.Protocol.Messages;
using nietras.SeparatedValues;

namespace EdgeRig.Gateway.Exports;

/// <summary>Writes a run's points or raw samples, in SI, with every digit.</summary>
public static class RunExport
{
    public static Task PointsAsJsonAsync(RunResult run, Stream output, CancellationToken cancel) =>
        JsonSerializer.SerializeAsync(output, run, Json.Indented, cancel);

    /// <summary>One row for each point, under its JSON keys. Flags are separated by blanks.</summary>
    public static async Task PointsAsCsvAsync(RunResult run, Stream output)
    {
        // A key that only flagged points have comes last, so the other columns keep their places from run to run.
        string[] keys = [.. run.Points.OrderBy(point => point.Count).SelectMany(point => point.Select(field => field.Key)).Distinct()
            .Where(key => key is not ("schema_version" or "budget")).OrderBy(key => key is "limit" or "note").DefaultIfEmpty("index")];
        await using SepWriter writer = CsvTo(output);
        writer.Header.Add(keys);
        foreach (JsonObject point in run.Points)
        {
            await using SepWriter.Row row = writer.NewRow();
            foreach (string key in keys)
            {
                row[key].Set(point[key] is JsonArray flags ? string.Join(' ', flags) : point[key]?.ToString());
            }
        }
    }

    public static Task RawAsJsonAsync(RunResult run, IRunArchive archive, Stream output, CancellationToken cancel) =>
        JsonSerializer.SerializeAsync(output, new RawDocument(run.Run, run.Rig, Bursts(run, archive, cancel)), Json.Options, cancel);

    /// <summary>One row for each frame. Time starts again with each burst.</summary>
    public static async Task RawAsCsvAsync(RunResult run, IRunArchive archive, Stream output, CancellationToken cancel)
    {
        await using SepWriter writer = CsvTo(output);
        writer.Header.Add(["burst", "point", "purpose", "frequency_hz", "time_s"]);
        await foreach (RawBurst burst in Bursts(run, archive, cancel))
        {
            WriteFrames(writer, burst);
        }
    }

    private static void WriteFrames(SepWriter writer, RawBurst burst)
    {
        (RawChannel Channel, string Value, string Code)[] columns =
            [.. burst.Channels.Select(channel => (channel, $"{channel.Role}_{channel.Unit.ToLowerInvariant()}", $"{channel.Role}_code"))];
        for (int frame = 0; frame < burst.Channels[0].Codes.Count; frame++)
        {
            using SepWriter.Row row = writer.NewRow();
            row["burst"].Format(burst.Burst);
            row["point"].Set($"{burst.Point}");
            row["purpose"].Set(burst.Purpose);
            row["frequency_hz"].Format(burst.FrequencyHz);
            row["time_s"].Format((double)frame / burst.RateHz);
            foreach ((RawChannel channel, string value, string code) in columns)
            {
                row[value].Format(channel.Values[frame]);
                row[code].Format(channel.Codes[frame]);
            }
        }
    }

    private static SepWriter CsvTo(Stream output) => Sep.New(',').Writer(options => options with { Escape = true }).To(output, leaveOpen: true);

    private static async IAsyncEnumerable<RawBurst> Bursts(RunResult run, IRunArchive archive, [EnumeratorCancellation] CancellationToken cancel)
    {
        for (int burst = 0; burst < run.Bursts; burst++)
        {
            cancel.ThrowIfCancellationRequested();
            yield return await archive.BurstAsync(run.Run, burst, cancel);
        }
    }

    private sealed record RawDocument(string Run, JsonObject Rig, IAsyncEnumerable<RawBurst> Bursts) : Versioned;
}
