namespace EdgeRig.Node.Esp32;

/// <summary>Set these before building. The Wi-Fi name and password come from the board's own stored network configuration.</summary>
internal static class Settings
{
    public const string NodeName = "bench-1";

    /// <summary>The broker's IPv4 address. It is not a host name, because a look-up could hold up the heartbeat.</summary>
    public const string BrokerAddress = "192.0.2.1";
    public const int BrokerPort = 1883;
}
