using System.Collections.Concurrent;
using EdgeRig.Node.Core;
using EdgeRig.VirtualBench.Mechanics;
using EdgeRig.VirtualBench.Network;

namespace EdgeRig.VirtualBench;

/// <summary>The firmware core running on a virtual board, on a thread of its own, until it is disposed.</summary>
public sealed class VirtualNode : IAsyncDisposable
{
    public const string DefaultName = "bench-1";

    private readonly CancellationTokenSource _poweredOff = new();
    private readonly ConcurrentQueue<Task> _chores = [];
    private readonly TcpLink _link;

    /// <param name="onBenchEvent">Hears what a person at the bench would notice, such as the safety relay dropping.</param>
    /// <param name="onLinkChange">Hears whether the node is connected to its broker.</param>
    public VirtualNode(BenchTruth truth, string name, string brokerHost, int brokerPort, bool isRealtime, Action<string> onBenchEvent, Action<bool>? onLinkChange = null)
    {
        _link = new TcpLink(brokerHost, brokerPort);
        Board = new VirtualBoard(truth, _link, isRealtime, onBenchEvent, _poweredOff.Token);
        var identity = new NodeIdentity(name, Random.Shared.Next(1, int.MaxValue), truth.Method);
        Running = Task.Factory.StartNew(() => Run(new NodeLoop(Board, identity), onLinkChange), TaskCreationOptions.LongRunning);
    }

    public VirtualBoard Board { get; }

    /// <summary>Ends before disposal only if the firmware throws.</summary>
    public Task Running { get; }

    /// <summary>Does to the bench what a prompt asked.</summary>
    public Task OperateAsync(Mounting mounting)
    {
        var chore = new Task(() => Board.Mount(mounting), TaskCreationOptions.RunContinuationsAsynchronously);
        _chores.Enqueue(chore);
        return chore;
    }

    public async ValueTask DisposeAsync()
    {
        await _poweredOff.CancelAsync();
        await Running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _link.Dispose();
        _poweredOff.Dispose();
    }

    private void Run(NodeLoop loop, Action<bool>? onLinkChange)
    {
        bool wasConnected = false;
        while (!_poweredOff.IsCancellationRequested)
        {
            loop.Step();
            if (_chores.TryDequeue(out Task? chore))
            {
                chore.RunSynchronously();
            }
            if (loop.IsConnected != wasConnected)
            {
                wasConnected = loop.IsConnected;
                onLinkChange?.Invoke(wasConnected);
            }
        }
        loop.ShutDown();
    }
}
