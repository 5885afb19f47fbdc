using EdgeRig.Node.Core;
using EdgeRig.VirtualBench.Network;

namespace EdgeRig.VirtualBench;

/// <summary>The firmware core running on a virtual board, on a thread of its own, until it is disposed.</summary>
public sealed class VirtualNode : IAsyncDisposable
{
    public const string DefaultName = "bench-1";

    private readonly CancellationTokenSource _poweredOff = new();
    private readonly TcpLink _link;

    public VirtualNode(BenchTruth truth, string name, string brokerHost, int brokerPort, bool isRealtime, Action<string> log)
    {
        _link = new TcpLink(brokerHost, brokerPort);
        Board = new VirtualBoard(truth, _link, isRealtime, log, _poweredOff.Token);
        var identity = new NodeIdentity(name, Random.Shared.Next(1, int.MaxValue), isVirtual: true);
        Running = Task.Factory.StartNew(() => Run(new NodeLoop(Board, identity), log), TaskCreationOptions.LongRunning);
    }

    public VirtualBoard Board { get; }

    /// <summary>Ends before disposal only if the firmware throws.</summary>
    public Task Running { get; }

    public async ValueTask DisposeAsync()
    {
        await _poweredOff.CancelAsync();
        await Running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _link.Dispose();
        _poweredOff.Dispose();
    }

    private void Run(NodeLoop loop, Action<string> log)
    {
        bool wasConnected = false;
        while (!_poweredOff.IsCancellationRequested)
        {
            loop.Step();
            if (loop.IsConnected != wasConnected)
            {
                wasConnected = loop.IsConnected;
                log(wasConnected ? "Connected to the broker." : "Lost the broker: the drive goes to zero, and the node keeps trying to connect.");
            }
        }
        loop.ShutDown();
    }
}
