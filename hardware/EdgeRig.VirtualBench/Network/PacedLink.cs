using EdgeRig.Node.Core.Hardware;

namespace EdgeRig.VirtualBench.Network;

/// <summary>Holds a link to an ESP32's pace in bench time: 100 kB/s, behind a send buffer of 5760 bytes.</summary>
internal sealed class PacedLink(ILink link, BenchClock clock) : ILink
{
    private const double BytesPerS = 100e3, BufferBytes = 5760;

    private readonly Action<int> _waitForData = link.WaitForData;
    private double _drainedS;

    public LinkState State => link.State;

    public void BeginOpen() => link.BeginOpen();

    public void Close() => link.Close();

    public int Send(byte[] buffer, int offset, int count)
    {
        _drainedS = Math.Max(_drainedS, clock.NowS);
        int room = Math.Min(count, (int)(BufferBytes - ((_drainedS - clock.NowS) * BytesPerS)));
        if (room <= 0)
        {
            return 0;
        }
        int sent = link.Send(buffer, offset, room);
        _drainedS += sent / BytesPerS;
        if (sent == 0)
        {
            // The real broker is behind. Skipping ahead now would let the lease lapse in an instant.
            clock.Follow(Thread.Sleep, 2);
        }
        return sent;
    }

    public int Receive(byte[] buffer, int offset, int count) => link.Receive(buffer, offset, count);

    /// <summary>An answer can come only after the buffer has drained, so the whole of an upload counts in bench time.</summary>
    public void WaitForData(int milliseconds)
    {
        if (_drainedS > clock.NowS)
        {
            clock.Spend(Math.Min(_drainedS - clock.NowS + World.StepS, milliseconds / 1000.0));
            return;
        }
        clock.Follow(_waitForData, milliseconds);
    }
}
