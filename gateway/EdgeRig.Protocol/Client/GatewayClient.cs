using System.Collections.Concurrent;
using EdgeRig.Protocol.Messages;

namespace EdgeRig.Protocol.Client;

/// <summary>Asks a gateway to act or to report. Refusals and failures are thrown as <see cref="EdgeRigException"/>.</summary>
public sealed class GatewayClient : IRunArchive, IRunEditor
{
    /// <summary>The code of the error when the broker is there and no gateway is.</summary>
    public const string NoGateway = "no_gateway";

    private const string EchoId = "echo";
    private const int DiscoveryMs = 3_000, AnswerMs = 30_000, LostMs = 3_000, PollMs = 50, StopAloneAfterMs = 250, StopAnswerMs = 6_000;

    private readonly ConcurrentDictionary<string, GatewayStatus> _gateways = [];
    private readonly ConcurrentDictionary<string, TaskCompletionSource<GatewayReply>> _waiting = [];
    private readonly string _replyTopic = $"{Topics.Replies}{Guid.NewGuid():N}";

    private GatewayClient(MqttSession session) => Session = session;

    public MqttSession Session { get; }

    /// <summary>The name of a gateway that is online, or null.</summary>
    public string? Gateway => Session.IsConnected ? _gateways.Where(each => each.Value.Status == Presence.Online).Select(each => each.Key).Min() : null;

    /// <summary>Connects to the broker. The gateway need not be there yet.</summary>
    public static async Task<GatewayClient> ConnectAsync(BrokerAddress broker, CancellationToken cancel)
    {
        var client = new GatewayClient(await MqttSession.ConnectAsync(broker, will: null, cancel));
        await client.Session.SubscribeAsync<GatewayStatus>(Topics.GatewayStatus(Topics.Any), (name, status) => client._gateways[name] = status);
        await client.Session.SubscribeAsync(client._replyTopic, client.OnReply);
        return client;
    }

    /// <summary>Whether a gateway is there now, and answers.</summary>
    public async Task<bool> IsAnsweringAsync(CancellationToken cancel)
    {
        // A message to ourselves comes after any retained status, so there is no need to wait for one that is not there.
        TaskCompletionSource<GatewayReply> echo = _waiting[EchoId] = new(TaskCreationOptions.RunContinuationsAsynchronously);
        await Session.TryPublishAsync(new Outgoing(_replyTopic, Json.Write(new GatewayReply(EchoId))));
        await Task.WhenAny(echo.Task, Task.Delay(DiscoveryMs, cancel));
        try
        {
            return Gateway is not null && await RequestAsync<NodeList>(new(GatewayCommands.Nodes), cancel, patienceMs: DiscoveryMs) is not null;
        }
        catch (EdgeRigException)
        {
            return false;
        }
    }

    /// <param name="node">Null for the only node that is online.</param>
    public Task<RunState> StartAsync(string plan, string planName, string? node, CancellationToken cancel) =>
        RequestAsync<RunState>(new(GatewayCommands.Start) { Plan = plan, PlanName = planName, Node = node }, cancel);

    /// <summary>Pauses, resumes or aborts, and returns once that has happened.</summary>
    public Task<RunState> ControlAsync(string command, string run, CancellationToken cancel) => RequestAsync<RunState>(new(command) { Run = run }, cancel);

    /// <param name="prompt">Null for whichever is open.</param>
    public Task<RunState> AnswerAsync(string run, string text, string? prompt, CancellationToken cancel) =>
        RequestAsync<RunState>(new(GatewayCommands.Answer) { Run = run, Text = text, Prompt = prompt }, cancel);

    /// <summary>Returns once the drive is at zero. When the gateway is slow or gone, the nodes are told directly.</summary>
    /// <param name="node">Null for every node.</param>
    public async Task<NodeList> StopAsync(string? node, CancellationToken cancel)
    {
        Task<NodeList> asked = RequestAsync<NodeList>(new(GatewayCommands.Stop) { Node = node }, cancel, patienceMs: StopAnswerMs);
        await Task.WhenAny(asked, Task.Delay(StopAloneAfterMs, cancel));
        Task<NodeList?> told = asked.IsCompleted ? Task.FromResult<NodeList?>(null) : DirectStop.SendAsync(Session, node);
        try
        {
            return await asked;
        }
        catch (EdgeRigException error) when (error.Code == NoGateway)
        {
            return await told ?? throw Unreachable();
        }
    }

    public Task<NodeInfo> ResetAsync(string? node, CancellationToken cancel) => RequestAsync<NodeInfo>(new(GatewayCommands.Reset) { Node = node }, cancel);

    /// <summary>Starts, resumes, aborts or shows a campaign, by the request's command.</summary>
    public Task<CampaignState> CampaignAsync(GatewayRequest request, CancellationToken cancel) => RequestAsync<CampaignState>(request, cancel);

    public Task<NodeList> NodesAsync(CancellationToken cancel) => RequestAsync<NodeList>(new(GatewayCommands.Nodes), cancel);

    public Task<RunList> ListAsync(CancellationToken cancel) => RequestAsync<RunList>(new(GatewayCommands.Runs), cancel);

    public Task<RunResult> ShowAsync(string run, CancellationToken cancel) => RequestAsync<RunResult>(new(GatewayCommands.Show) { Run = run }, cancel);

    public Task<RunResult> ShowRevisionAsync(string run, int revision, CancellationToken cancel) =>
        RequestAsync<RunResult>(new(GatewayCommands.Show) { Run = run, Revision = revision }, cancel);

    public Task<PlanOutline> CheckAsync(string plan, string planName, CancellationToken cancel) =>
        RequestAsync<PlanOutline>(new(GatewayCommands.Check) { Plan = plan, PlanName = planName }, cancel);

    public Task<RunState> NoteAsync(string run, string text, CancellationToken cancel) => RequestAsync<RunState>(new(GatewayCommands.Note) { Run = run, Text = text }, cancel);

    public Task<RunState> ExcludeAsync(string run, string? reason, CancellationToken cancel) =>
        RequestAsync<RunState>(new(reason is null ? GatewayCommands.Include : GatewayCommands.Exclude) { Run = run, Text = reason }, cancel);

    public Task<RunResult> ReprocessAsync(string run, string rig, string rigName, CancellationToken cancel) =>
        RequestAsync<RunResult>(new(GatewayCommands.Reprocess) { Run = run, Rig = rig, RigName = rigName }, cancel, patienceMs: 20 * AnswerMs);

    public Task<RawBurst> BurstAsync(string run, int burst, CancellationToken cancel) =>
        RequestAsync<RawBurst>(new(GatewayCommands.Burst) { Run = run, Burst = burst }, cancel);

    public ValueTask DisposeAsync() => Session.DisposeAsync();

    private async Task<T> RequestAsync<T>(GatewayRequest request, CancellationToken cancel, int patienceMs = AnswerMs)
    {
        string gateway = await FindGatewayAsync(cancel), id = Guid.NewGuid().ToString("N");
        TaskCompletionSource<GatewayReply> answer = _waiting[id] = new(TaskCreationOptions.RunContinuationsAsynchronously);
        try
        {
            var message = new Outgoing(Topics.GatewayCommand(gateway), Json.Write(request with { Id = id, ReplyTo = _replyTopic }));
            bool isSent = false;
            for (int waitedMs = 0, lostMs = 0; !answer.Task.IsCompleted; waitedMs += PollMs)
            {
                // After a break the request goes again. Its id makes it act once.
                lostMs = Gateway is null ? lostMs + PollMs : 0;
                isSent = lostMs == 0 && (isSent || await Session.TryPublishAsync(message));
                if (lostMs > LostMs || waitedMs > patienceMs)
                {
                    throw Unreachable();
                }
                await Task.WhenAny(answer.Task, Task.Delay(PollMs, CancellationToken.None)).WaitAsync(cancel);
            }
            GatewayReply reply = await answer.Task;
            return reply.Error is Notice error ? throw new EdgeRigException(error.Code, error.Message) : Json.Read<T>(reply.Result);
        }
        finally
        {
            _waiting.TryRemove(id, out _);
        }
    }

    private async Task<string> FindGatewayAsync(CancellationToken cancel)
    {
        for (int waitedMs = 0; waitedMs < DiscoveryMs; waitedMs += 10)
        {
            if (Gateway is string name)
            {
                return name;
            }
            await Task.Delay(10, cancel);
        }
        throw Unreachable();
    }

    private EdgeRigException Unreachable() => new(
        NoGateway,
        $"No gateway answers at {Session.Broker}. A node that has lost its gateway ramps its drive to zero by itself. Start `edgerig gateway` and try again.");

    private void OnReply(Incoming message)
    {
        if (Json.TryRead<GatewayReply>(message.Payload) is { Id: not null } reply && _waiting.TryGetValue(reply.Id.ToString(), out var answer))
        {
            answer.TrySetResult(reply);
        }
    }
}
