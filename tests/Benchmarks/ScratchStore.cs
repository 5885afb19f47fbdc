using EdgeRig.Cli.Bench;
using EdgeRig.Gateway.Rigs;
using EdgeRig.Protocol.Client;
using EdgeRig.Protocol.Messages;
using EdgeRig.VirtualBench;

namespace EdgeRig.Benchmarks;

/// <summary>A run store that is removed afterwards, and runs on the virtual bench into it.</summary>
internal sealed class ScratchStore : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("edgerig-benchmark-").FullName;

    public async Task<RunResult> MeasureAsync(BenchTruth truth, string plan, RigFile? rig = null)
    {
        await using VirtualLab lab = await VirtualLab.StartAsync(truth, rig ?? RigFile.None, Folder, VirtualNode.DefaultName, isRealtime: false, Console.WriteLine);
        return await new RunFollower(lab.Client).FollowAsync((await lab.Client.StartAsync(plan, "plan", null, default)).Run, default);
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
