using System.Threading.Channels;
using EdgeRig.Protocol;
using EdgeRig.Protocol.Client;

namespace EdgeRig.Gateway.Hosting;

/// <summary>Publishes in order without holding up a run, and keeps what it has while the broker is away.</summary>
internal sealed class Publisher : IAsyncDisposable
{
    private static readonly TimeSpan RetryAfter = TimeSpan.FromMilliseconds(100);

    private readonly Channel<Outgoing> _queue = Channel.CreateUnbounded<Outgoing>(new() { SingleReader = true });
    private readonly MqttSession _session;
    private readonly Task _sending;
    private volatile bool _isClosing;

    public Publisher(MqttSession session)
    {
        _session = session;
        _sending = SendAsync();
    }

    public void Post<T>(string topic, T message, bool retain = false) => _queue.Writer.TryWrite(new Outgoing(topic, Json.Write(message), retain));

    /// <summary>Sends what is left, unless the broker is away.</summary>
    public async ValueTask DisposeAsync()
    {
        _isClosing = true;
        _queue.Writer.TryComplete();
        await _sending;
    }

    private async Task SendAsync()
    {
        await foreach (Outgoing message in _queue.Reader.ReadAllAsync())
        {
            while (!await _session.TryPublishAsync(message))
            {
                if (_isClosing)
                {
                    return;
                }
                await Task.Delay(RetryAfter);
            }
        }
    }
}
