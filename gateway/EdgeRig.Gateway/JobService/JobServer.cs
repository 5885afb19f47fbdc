using System.Text;
using System.Text.Json.Nodes;
using System.Threading.Channels;
using EdgeRig.Jobs;
using EdgeRig.Protocol;
using EdgeRig.Protocol.Client;

namespace EdgeRig.Gateway.JobService;

/// <summary>Answers requests on <c>jobs/&lt;job&gt;</c>. It has a connection of its own, so no request or answer ever queues ahead of a node's.</summary>
public sealed class JobServer : IAsyncDisposable
{
    // Mosquitto takes 20 unacknowledged messages from a client.
    private const int AnswersInFlight = 16, EnvelopeBytes = 4096;
    private static readonly TimeSpan RetryAfter = TimeSpan.FromMilliseconds(100);

    private readonly MqttSession _session;
    private readonly JobLimits _limits;
    private readonly Action<string> _log;
    private readonly JobQueue _queue;
    private readonly Channel<Outgoing> _answers;
    private readonly Task _sending;
    private volatile bool _isClosing;

    private JobServer(MqttSession session, IRunArchive archive, JobLimits limits, Action<string> log)
    {
        (_session, _limits, _log) = (session, limits, log);
        _answers = Channel.CreateBounded<Outgoing>(10_000 + limits.MostWaiting);
        _sending = Parallel.ForEachAsync(_answers.Reader.ReadAllAsync(), new ParallelOptions { MaxDegreeOfParallelism = AnswersInFlight }, SendAsync);
        _queue = new JobQueue(limits, new JobHost { StoredPoints = (run, cancel) => StoredPoints.Of(Task.FromResult(archive), run, cancel) }, Post);
    }

    public static async Task<JobServer> StartAsync(BrokerAddress broker, IRunArchive archive, JobLimits limits, Action<string> log, CancellationToken cancel)
    {
        MqttSession session = await MqttSession.ConnectAsync(broker, will: null, cancel);
        var server = new JobServer(session, archive, limits, log);
        await session.SubscribeAsync(Topics.Job(Topics.Any), server.OnRequest);
        return server;
    }

    /// <summary>Cancels what is waiting or running, and says so to those who asked.</summary>
    public async ValueTask DisposeAsync()
    {
        _isClosing = true;
        await _queue.CloseAsync();
        _answers.Writer.TryComplete();
        await _sending;
        await _session.DisposeAsync();
    }

    private void OnRequest(Incoming message)
    {
        // A retained request would be answered again at every connection.
        if (message.WasRetained)
        {
            return;
        }
        bool isTooLarge = message.Payload.Length > _limits.LargestRequestBytes;
        string text = Encoding.UTF8.GetString(message.Payload, 0, isTooLarge ? Math.Min(EnvelopeBytes, message.Payload.Length) : message.Payload.Length);
        var request = JobRequest.Parse(text.TrimStart('\uFEFF'), Topics.NameIn(message.Topic));
        if ((message.ResponseTopic ?? request.Text("reply_to")) is not string topic || !Topics.IsReplyTopic(topic))
        {
            _log($"A job request was dropped: it needs a response topic or reply_to under {Topics.Replies}.");
            return;
        }
        var job = new QueuedJob(request, message.Payload.Length, topic, message.CorrelationData);
        if (isTooLarge)
        {
            Post(job, request.Refuse(new(JobError.BadInput, $"The request is larger than {_limits.LargestRequestBytes / 1024} kB. Send fewer points, or use `edgerig batch`.")));
        }
        else if (request.Cancels is JsonNode id)
        {
            _queue.Cancel(topic, id);
        }
        else
        {
            _queue.Add(job);
        }
    }

    private void Post(QueuedJob job, JobAnswer answer)
    {
        if (!_answers.Writer.TryWrite(new Outgoing(job.ReplyTopic, answer.ToJson(), CorrelationData: job.CorrelationData)) && !_isClosing)
        {
            _log("A job's answer was dropped: requests come faster than the broker takes answers.");
        }
    }

    /// <summary>Waits for a broker that is away. One that is there and refuses an answer would refuse it again.</summary>
    private async ValueTask SendAsync(Outgoing answer, CancellationToken unused)
    {
        const int MostRefusals = 3;
        for (int refusals = 0; !await _session.TryPublishAsync(answer) && !_isClosing; refusals += _session.IsConnected ? 1 : 0)
        {
            if (refusals == MostRefusals)
            {
                _log("A job's answer was dropped: the broker does not take it.");
                return;
            }
            await Task.Delay(RetryAfter, CancellationToken.None);
        }
    }
}
