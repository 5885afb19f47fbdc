using System.Net.Sockets;
using EdgeRig.Node.Core.Hardware;

namespace EdgeRig.VirtualBench.Network;

/// <summary>The firmware's link on a PC's socket.</summary>
public sealed class TcpLink(string host, int port) : ILink, IDisposable
{
    private Socket? _socket;
    private Task? _opening;

    public LinkState State => _opening switch
    {
        { IsCompleted: false } => LinkState.Opening,
        { IsCompletedSuccessfully: true } => LinkState.Open,
        _ => LinkState.Closed,
    };

    private Socket? OpenSocket => State == LinkState.Open ? _socket : null;

    public void BeginOpen()
    {
        Close();
        _socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true, Blocking = false };
        _opening = _socket.ConnectAsync(host, port);
    }

    public void Close()
    {
        _socket?.Dispose();
        (_socket, _opening) = (null, null);
    }

    public int Send(byte[] buffer, int offset, int count) =>
        OpenSocket is Socket socket ? Outcome(socket.Send(buffer, offset, count, SocketFlags.None, out SocketError error), error) : 0;

    public int Receive(byte[] buffer, int offset, int count) =>
        OpenSocket is Socket socket ? Outcome(socket.Receive(buffer, offset, count, SocketFlags.None, out SocketError error), error) : 0;

    public void WaitForData(int milliseconds)
    {
        if (OpenSocket is Socket socket)
        {
            socket.Poll(TimeSpan.FromMilliseconds(milliseconds), SelectMode.SelectRead);
        }
        else
        {
            Thread.Sleep(State == LinkState.Opening ? 1 : milliseconds);
        }
    }

    public void Dispose() => Close();

    private int Outcome(int bytes, SocketError error)
    {
        if (bytes <= 0 && error != SocketError.WouldBlock)
        {
            Close();
        }
        return Math.Max(bytes, 0);
    }
}
