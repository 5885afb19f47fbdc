using System.Buffers;
using System.Collections.Immutable;
using System.Net.Sockets;
using System.Text;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace EdgeRig.Protocol.Client;

/// <param name="WasRetained">The broker kept it from before the subscription.</param>
public sealed record Incoming(string Topic, byte[] Payload, bool WasRetained, string? ResponseTopic, byte[]? CorrelationData);

public sealed record Outgoing(string Topic, string Payload, bool Retain = false, byte[]? CorrelationData = null);

/// <summary>An MQTT 5 connection at QoS 1 that comes back by itself, with its subscriptions.</summary>
public sealed class MqttSession : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10), RetryAfter = TimeSpan.FromMilliseconds(250);

    private readonly IMqttClient _client = new MqttClientFactory().CreateMqttClient();
    private readonly MqttClientOptions _options;
    private readonly CancellationTokenSource _closed = new();
    private ImmutableList<(string Filter, Action<Incoming> Handler)> _subscriptions = [];
    private Task _keepingUp = Task.CompletedTask;

    private MqttSession(BrokerAddress broker, Outgoing? will)
    {
        Broker = broker;
        MqttClientOptionsBuilder options = new MqttClientOptionsBuilder()
            .WithTcpServer(broker.Host, broker.Port).WithTlsOptions(tls => tls.UseTls(broker.UsesTls))
            .WithProtocolVersion(MqttProtocolVersion.V500).WithClientId($"edgerig-{Guid.NewGuid():N}")
            .WithKeepAlivePeriod(Patience).WithTimeout(Patience);
        if (will is not null)
        {
            options.WithWillTopic(will.Topic).WithWillPayload(will.Payload).WithWillRetain(will.Retain).WithWillQualityOfServiceLevel(MqttQualityOfServiceLevel.AtLeastOnce);
        }
        _options = options.Build();
        _client.ApplicationMessageReceivedAsync += Dispatch;
    }

    /// <summary>Raised once a lost connection and its subscriptions are back.</summary>
    public event Action? Reconnected;

    public BrokerAddress Broker { get; }

    public bool IsConnected => _client.IsConnected;

    public static async Task<MqttSession> ConnectAsync(BrokerAddress broker, Outgoing? will, CancellationToken cancel)
    {
        var session = new MqttSession(broker, will);
        if (await session.TryConnectAsync(cancel) is string cause)
        {
            await session.DisposeAsync();
            cancel.ThrowIfCancellationRequested();
            throw new EdgeRigException("no_broker", $"No broker answers at {broker}: {cause}. Start one with `edgerig gateway`, or name yours with --broker.");
        }
        session._keepingUp = session.KeepUpAsync();
        return session;
    }

    /// <summary>Handlers run one at a time, in the order in which messages arrive, so they must not block.</summary>
    public async Task SubscribeAsync(string filter, Action<Incoming> handler)
    {
        ImmutableInterlocked.Update(ref _subscriptions, list => list.Add((filter, handler)));
        await TryAsync(limit => _client.SubscribeAsync(filter, MqttQualityOfServiceLevel.AtLeastOnce, limit), _closed.Token);
    }

    /// <summary>Subscribes to JSON messages, and ignores whatever is not a <typeparamref name="T"/>.</summary>
    public Task SubscribeAsync<T>(string filter, Action<string, T> handler)
        where T : class =>
        SubscribeAsync(filter, message =>
        {
            if (Json.TryRead<T>(message.Payload) is T value)
            {
                handler(Topics.NameIn(message.Topic), value);
            }
        });

    /// <summary>False when the broker did not take the message.</summary>
    public async Task<bool> TryPublishAsync(Outgoing message)
    {
        var packet = new MqttApplicationMessage
        {
            Topic = message.Topic,
            PayloadSegment = Encoding.UTF8.GetBytes(message.Payload),
            Retain = message.Retain,
            CorrelationData = message.CorrelationData,
            QualityOfServiceLevel = MqttQualityOfServiceLevel.AtLeastOnce,
        };
        return await TryAsync(limit => _client.PublishAsync(packet, limit), CancellationToken.None) is null;
    }

    public async ValueTask DisposeAsync()
    {
        await _closed.CancelAsync();
        await _keepingUp;
        await TryAsync(limit => _client.DisconnectAsync(cancellationToken: limit), CancellationToken.None);
        _client.Dispose();
        _closed.Dispose();
    }

    // Null on success, else the cause.
    private static async Task<string?> TryAsync(Func<CancellationToken, Task> action, CancellationToken cancel)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        limit.CancelAfter(Patience);
        try
        {
            await action(limit.Token);
            return null;
        }
        catch (Exception error) when (error is MqttCommunicationException or MqttProtocolViolationException or SocketException
            or OperationCanceledException or InvalidOperationException or IOException)
        {
            return error is OperationCanceledException ? "it timed out" : error.GetBaseException().Message.TrimEnd('.');
        }
    }

    private Task<string?> TryConnectAsync(CancellationToken cancel) => TryAsync(
        async limit =>
        {
            MqttClientConnectResult result = await _client.ConnectAsync(_options, limit);
            if (result.ResultCode != MqttClientConnectResultCode.Success)
            {
                throw new MqttCommunicationException($"it refused the connection ({result.ResultCode})");
            }
            foreach (string filter in _subscriptions.Select(each => each.Filter).Distinct())
            {
                await _client.SubscribeAsync(filter, MqttQualityOfServiceLevel.AtLeastOnce, limit);
            }
        },
        cancel);

    private async Task KeepUpAsync()
    {
        while (!_closed.IsCancellationRequested)
        {
            if (!IsConnected && await TryConnectAsync(_closed.Token) is null)
            {
                Reconnected?.Invoke();
            }
            await Task.Delay(RetryAfter, _closed.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private Task Dispatch(MqttApplicationMessageReceivedEventArgs received)
    {
        MqttApplicationMessage packet = received.ApplicationMessage;
        var message = new Incoming(packet.Topic, packet.Payload.ToArray(), packet.Retain, packet.ResponseTopic, packet.CorrelationData);
        foreach ((string filter, Action<Incoming> handler) in _subscriptions)
        {
            if (MqttTopicFilterComparer.Compare(packet.Topic, filter) == MqttTopicFilterCompareResult.IsMatch)
            {
                handler(message);
            }
        }
        return Task.CompletedTask;
    }
}
