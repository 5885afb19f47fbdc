using System.Net;
using System.Net.Sockets;

namespace EdgeRig.Tests.Support;

/// <summary>Debian's Mosquitto on a free loopback port.</summary>
public sealed class Mosquitto : IDisposable
{
    private readonly string _program = ChildProcess.Installed("mosquitto");
    private readonly Scratch _scratch = new();
    private ChildProcess _process;

    public int Port { get; } = FreePort();

    public string Url => $"mqtt://127.0.0.1:{Port}";

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    public static async Task<Mosquitto> Start()
    {
        var broker = new Mosquitto();
        await broker.Restart();
        return broker;
    }

    /// <summary>It comes back on the same port, having forgotten everything.</summary>
    public async Task Restart()
    {
        _process?.Dispose();
        _process = new ChildProcess(_program, "-c", _scratch.Write("mosquitto.conf", $"listener {Port} 127.0.0.1\nallow_anonymous true\n"));
        await Lab.Until(() => _process.Stderr.Contains(" running"));
    }

    /// <summary>Each message is one line of its output.</summary>
    public ChildProcess Subscribe(string filter) => new(ChildProcess.Installed("mosquitto_sub"), "-h", "127.0.0.1", "-p", $"{Port}", "-q", "1", "-t", filter);

    public void Dispose()
    {
        _process?.Dispose();
        _scratch.Dispose();
    }
}
