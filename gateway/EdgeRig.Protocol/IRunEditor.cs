using EdgeRig.Protocol.Messages;

namespace EdgeRig.Protocol;

/// <summary>Adds to stored runs, in a folder or through a gateway. Nothing that was measured is ever changed or removed.</summary>
public interface IRunEditor : IAsyncDisposable
{
    Task<RunState> NoteAsync(string run, string text, CancellationToken cancel);

    /// <param name="reason">Null takes the run back in.</param>
    Task<RunState> ExcludeAsync(string run, string? reason, CancellationToken cancel);

    /// <summary>Computes every point again from its raw samples with another rig file, as a new revision.</summary>
    Task<RunResult> ReprocessAsync(string run, string rig, string rigName, CancellationToken cancel);
}
