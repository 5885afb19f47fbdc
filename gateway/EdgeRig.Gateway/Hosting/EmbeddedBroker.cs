using System.Net;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using EdgeRig.Inputs;
using EdgeRig.Protocol;
using MQTTnet.Packets;
using MQTTnet.Server;

namespace EdgeRig.Gateway.Hosting;

/// <summary>An MQTT broker inside the gateway. It has no passwords, so it listens on loopback only.</summary>
public sealed class EmbeddedBroker : IAsyncDisposable
{
    private const int MostPendingPerClient = 20_000;

    private readonly MqttServer _server;

    private EmbeddedBroker(MqttServer server, BrokerAddress address) => (_server, Address) = (server, address);

    public BrokerAddress Address { get; }

    /// <param name="listen">HOST:PORT. Port 0 takes a free one.</param>
    public static async Task<EmbeddedBroker> StartAsync(string listen)
    {
        IPEndPoint endpoint = ParseLoopback(listen);
        bool isV6 = endpoint.AddressFamily == AddressFamily.InterNetworkV6;
        MqttServerOptions options = new MqttServerOptionsBuilder().WithDefaultEndpoint().WithDefaultEndpointPort(endpoint.Port)
            .WithDefaultEndpointBoundIPAddress(isV6 ? IPAddress.None : endpoint.Address)
            .WithDefaultEndpointBoundIPV6Address(isV6 ? endpoint.Address : IPAddress.None)
            .WithMaxPendingMessagesPerClient(MostPendingPerClient).WithConnectionBacklog(128).Build();
        MqttServer server = new MqttServerFactory().CreateMqttServer(options);
        server.ValidatingConnectionAsync += connection =>
        {
            // Stock clients such as mosquitto_sub leave their id to the broker. MQTTnet assigns one only under MQTT 5.
            if (string.IsNullOrEmpty(connection.ClientId))
            {
                ConnectPacketOf(connection).ClientId = connection.AssignedClientIdentifier = $"anonymous-{Guid.NewGuid():N}";
            }
            return Task.CompletedTask;
        };
        try
        {
            await server.StartAsync();
        }
        catch (SocketException error)
        {
            server.Dispose();
            throw new EdgeRigException(
                "port_in_use",
                $"The broker cannot listen on {endpoint}: {error.Message}. Choose another port with --listen, or use the broker that is there with --broker mqtt://{endpoint}.");
        }
        return new EmbeddedBroker(server, new BrokerAddress(endpoint.Address.ToString(), options.DefaultEndpointOptions.Port));
    }

    public async ValueTask DisposeAsync()
    {
        await _server.StopAsync();
        _server.Dispose();
    }

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_connectPacket")]
    private static extern ref MqttConnectPacket ConnectPacketOf(ValidatingConnectionEventArgs connection);

    private static IPEndPoint ParseLoopback(string listen)
    {
        if (listen.LastIndexOf(':') <= listen.LastIndexOf(']') || !IPEndPoint.TryParse(listen.Replace("localhost:", "127.0.0.1:"), out IPEndPoint? endpoint))
        {
            throw new InputException(null, $"--listen {listen} is not an address and a port.", "Write it as in --listen 127.0.0.1:1883.");
        }
        return IPAddress.IsLoopback(endpoint.Address) ? endpoint : throw new InputException(
            null,
            $"--listen {listen} would let anyone on the network drive the shakers: the embedded broker checks no credentials.",
            "Listen on 127.0.0.1, or run a broker of your own on a closed network and name it with --broker.");
    }
}
