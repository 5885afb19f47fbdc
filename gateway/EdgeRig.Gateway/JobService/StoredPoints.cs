using System.Text.Json.Nodes;
using EdgeRig.Analysis;
using EdgeRig.Jobs;
using EdgeRig.Protocol;
using EdgeRig.Protocol.Messages;

namespace EdgeRig.Gateway.JobService;

/// <summary>Stored runs as the fits take them.</summary>
public static class StoredPoints
{
    /// <summary>A run's points, each with the keys of the plan's specimen added. It blocks, as a job's own thread may.</summary>
    public static IReadOnlyList<JsonObject> Of(Task<IRunArchive> archive, string run, CancellationToken cancel)
    {
        RunResult result;
        try
        {
            result = archive.GetAwaiter().GetResult().ShowAsync(run, cancel).GetAwaiter().GetResult();
        }
        catch (EdgeRigException error)
        {
            throw error.IsBadInput ? new ModelException("runs", error.Message) : new JobException(error.Code, error.Message);
        }
        if (result.Excluded is string reason)
        {
            throw new ModelException("runs", $"Run {result.Run} is excluded ({reason}). Leave it out of runs, or take it back with `edgerig runs include`.");
        }
        foreach ((string key, JsonNode? value) in result.Settings["specimen"] as JsonObject ?? [])
        {
            foreach (JsonObject point in result.Points)
            {
                point.TryAdd(key, value?.DeepClone());
            }
        }
        return result.Points.Count > 0 ? result.Points : throw new ModelException("runs", $"Run {result.Run} has no points. Leave it out of runs.");
    }
}
