using System;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Threading;
using EdgeRig.Node.Core.Hardware;
using nanoFramework.Networking;

namespace EdgeRig.Node.Esp32;

/// <summary>TCP over Wi-Fi. Joining and connecting can take seconds, so they run on a thread of their own.</summary>
internal sealed class WifiLink : ILink
{
    private const int JoinTimeoutMs = 10_000, SendTimeoutMs = 100;
    private const int SegmentBytes = 1436;   // one segment always fits once the socket reports room

    private readonly object _gate = new();
    private readonly IPEndPoint _broker;
    private Socket? _socket;
    private bool _isOpening;

    public WifiLink(string address, int port) => _broker = new IPEndPoint(IPAddress.Parse(address), port);

    public LinkState State
    {
        get
        {
            lock (_gate)
            {
                return _isOpening ? LinkState.Opening : _socket == null ? LinkState.Closed : LinkState.Open;
            }
        }
    }

    public void BeginOpen()
    {
        if (State != LinkState.Opening)
        {
            Close();   // an attempt that was given up may have succeeded since
            _isOpening = true;
            new Thread(Open).Start();
        }
    }

    public void Close()
    {
        lock (_gate)
        {
            _socket?.Close();
            _socket = null;
        }
    }

    public int Send(byte[] buffer, int offset, int count)
    {
        try
        {
            return _socket != null && _socket.Poll(0, SelectMode.SelectWrite)
                ? _socket.Send(buffer, offset, count < SegmentBytes ? count : SegmentBytes, SocketFlags.None)
                : 0;
        }
        catch (SocketException)
        {
            Close();
            return 0;
        }
    }

    public int Receive(byte[] buffer, int offset, int count)
    {
        try
        {
            if (_socket == null || !_socket.Poll(0, SelectMode.SelectRead))
            {
                return 0;
            }
            int available = _socket.Available;
            if (available > 0)
            {
                return _socket.Receive(buffer, offset, count < available ? count : available, SocketFlags.None);
            }
        }
        catch (SocketException)
        {
            // Closed below.
        }
        Close();   // readable with nothing to read: the broker has hung up
        return 0;
    }

    public void WaitForData(int milliseconds)
    {
        try
        {
            if (_socket == null)
            {
                Thread.Sleep(milliseconds);
            }
            else
            {
                _socket.Poll(milliseconds * 1000, SelectMode.SelectRead);
            }
        }
        catch (SocketException)
        {
            Close();
        }
    }

    private static bool TryJoin()
    {
        if (NetworkInterface.GetIsNetworkAvailable() && WifiNetworkHelper.Status == NetworkHelperStatus.NetworkIsReady)
        {
            return true;
        }
        using CancellationTokenSource timeout = new(JoinTimeoutMs);
        return WifiNetworkHelper.Reconnect(requiresDateTime: false, token: timeout.Token);
    }

    private void Open()
    {
        Socket? socket = null;
        try
        {
            if (TryJoin())
            {
                socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { SendTimeout = SendTimeoutMs };
                socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.NoDelay, true);
                socket.Connect(_broker);
            }
        }
        catch (Exception)
        {
            // Whatever went wrong, the MQTT client sees a closed link and tries again.
            socket?.Close();
            socket = null;
        }
        lock (_gate)
        {
            _socket = socket;
            _isOpening = false;
        }
    }
}
