using System.CommandLine;
using System.Text.Json.Nodes;
using EdgeRig.Cli.Bench;
using EdgeRig.Cli.Shell;
using EdgeRig.Gateway.JobService;
using EdgeRig.Protocol;

namespace EdgeRig.Cli.Jobs;

/// <summary>The store that <c>--data</c> or <c>--broker</c> names, opened only once a job asks for a run.</summary>
internal sealed class StoredRuns(Invocation call) : IDisposable
{
    private readonly Lazy<Task<IRunArchive>> _archive = new(call.OpenArchiveAsync);

    public static void AddOptions(Command command)
    {
        command.Add(BenchOptions.Data);
        command.Add(BenchOptions.Broker);
    }

    public IReadOnlyList<JsonObject> PointsOf(string run, CancellationToken cancel) => StoredPoints.Of(_archive.Value, run, cancel);

    public void Dispose()
    {
        if (_archive is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            _archive.Value.Result.DisposeAsync().AsTask().GetAwaiter().GetResult();
        }
    }
}
