using System.Text.Json;
using System.Text.Json.Nodes;
using EdgeRig.Gateway.Campaigns;
using EdgeRig.Gateway.Nodes;
using EdgeRig.Gateway.Runs;
using EdgeRig.Inputs;
using EdgeRig.Protocol;
using EdgeRig.Protocol.Client;
using EdgeRig.Protocol.Messages;

namespace EdgeRig.Gateway.Hosting;

/// <summary>Answers requests on <c>gateways/&lt;gateway&gt;/cmd</c>.</summary>
internal sealed class CommandService(MqttSession session, RunManager runs, CampaignManager campaigns, NodeRegistry nodes, IRunArchive archive)
{
    private const int RememberedIds = 1_000, LargestRequestBytes = 2 << 20;
    private static readonly string[] Keys = [.. Json.Options.GetTypeInfo(typeof(GatewayRequest)).Properties.Select(property => property.Name)];

    private readonly OrderedDictionary<string, Task<GatewayReply>> _answered = [];

    /// <summary>The session calls this for one message at a time.</summary>
    public void OnRequest(Incoming message)
    {
        // A retained command would start a shaker each time that a gateway connected.
        if (message.WasRetained || message.Payload.Length > LargestRequestBytes)
        {
            return;
        }
        JsonObject fields = Json.TryRead<JsonObject>(message.Payload) ?? [];
        string? id = GatewayCommands.Queries.Contains($"{fields["command"]}") ? null : fields["id"]?.ToJsonString();
        if (id is null || !_answered.TryGetValue(id, out Task<GatewayReply>? reply))
        {
            reply = Task.Run(() => AnswerAsync(fields));
            Remember(id, reply);
        }
        if ((message.ResponseTopic ?? fields["reply_to"]?.ToString()) is string topic && Topics.IsReplyTopic(topic))
        {
            _ = SendAsync(topic, reply, message.CorrelationData);
        }
    }

    private static GatewayRequest Read(JsonObject fields)
    {
        if (fields.Select(field => field.Key).FirstOrDefault(key => !Keys.Contains(key)) is string unknown)
        {
            throw new InputException(null, $"{unknown} is not a key of a request.", Spelling.Suggest(unknown, Keys));
        }
        try
        {
            return Json.Read<GatewayRequest>(fields);
        }
        catch (JsonException error)
        {
            throw new InputException(null, $"The request is malformed at {error.Path}.", """Send a JSON object with a command, as in {"command": "nodes"}.""");
        }
    }

    private static string Needed(string? value, string key) =>
        value ?? throw new EdgeRigException(EdgeRigException.BadInput, $"The request has no {key}. Add it.");

    private void Remember(string? id, Task<GatewayReply> reply)
    {
        if (id is not null && _answered.TryAdd(id, reply) && _answered.Count > RememberedIds)
        {
            _answered.RemoveAt(0);
        }
    }

    private async Task SendAsync(string topic, Task<GatewayReply> reply, byte[]? correlation) =>
        await session.TryPublishAsync(new Outgoing(topic, Json.Write(await reply), CorrelationData: correlation));

    private async Task<GatewayReply> AnswerAsync(JsonObject fields)
    {
        JsonNode? id = fields["id"]?.DeepClone();
        try
        {
            return new GatewayReply(id, Json.ToObject(await PerformAsync(Read(fields))));
        }
        catch (Exception error)
        {
            return new GatewayReply(id, Error: Faults.Explain(error));
        }
    }

    private async Task<object> PerformAsync(GatewayRequest request) => request.Command switch
    {
        GatewayCommands.Start => await runs.StartAsync(new TextFile(request.PlanName ?? "plan", Needed(request.Plan, "plan")), request.Node),
        GatewayCommands.Pause => await runs.PauseAsync(Needed(request.Run, "run")),
        GatewayCommands.Resume => await runs.ResumeAsync(Needed(request.Run, "run")),
        GatewayCommands.Abort => await runs.AbortAsync(Needed(request.Run, "run")),
        GatewayCommands.Answer => await runs.AnswerAsync(Needed(request.Run, "run"), Needed(request.Text, "text"), request.Prompt),
        GatewayCommands.Stop => await runs.StopAsync(request.Node),
        GatewayCommands.Reset => await ResetAsync(request.Node),
        GatewayCommands.StartCampaign => await campaigns.StartAsync(new TextFile(request.PlanName ?? "campaign", Needed(request.Text, "text")), request.Plan, request.Node),
        GatewayCommands.ResumeCampaign => await campaigns.ResumeAsync(Needed(request.Campaign, "campaign")),
        GatewayCommands.AbortCampaign => await campaigns.AbortAsync(Needed(request.Campaign, "campaign")),
        GatewayCommands.ShowCampaign => await campaigns.ShowAsync(Needed(request.Campaign, "campaign")),
        GatewayCommands.Nodes => new NodeList([.. nodes.All.Select(runs.Describe)]),
        GatewayCommands.Runs => await archive.ListAsync(CancellationToken.None),
        GatewayCommands.Check => runs.Outline(new TextFile(request.PlanName ?? "plan", Needed(request.Plan, "plan"))),
        GatewayCommands.Note => await runs.EditAsync(editor => editor.NoteAsync(Needed(request.Run, "run"), Needed(request.Text, "text"), CancellationToken.None)),
        GatewayCommands.Exclude => await runs.EditAsync(editor => editor.ExcludeAsync(Needed(request.Run, "run"), Needed(request.Text, "text"), CancellationToken.None)),
        GatewayCommands.Include => await runs.EditAsync(editor => editor.ExcludeAsync(Needed(request.Run, "run"), reason: null, CancellationToken.None)),
        GatewayCommands.Reprocess => await runs.EditAsync(editor => editor.ReprocessAsync(Needed(request.Run, "run"), Needed(request.Rig, "rig"), request.RigName ?? "rig", CancellationToken.None)),
        GatewayCommands.Show when request.Revision is int revision => await archive.ShowRevisionAsync(Needed(request.Run, "run"), revision, CancellationToken.None),
        GatewayCommands.Show => await archive.ShowAsync(Needed(request.Run, "run"), CancellationToken.None),
        GatewayCommands.Burst => await archive.BurstAsync(Needed(request.Run, "run"), request.Burst ?? 0, CancellationToken.None),
        _ => throw new InputException(null, $"{request.Command} is not a command.", Spelling.Suggest(request.Command, GatewayCommands.All)),
    };

    private async Task<NodeInfo> ResetAsync(string? name)
    {
        NodeLink node = await nodes.ReadyAsync(name);
        await node.ResetAsync();
        return runs.Describe(node);
    }
}
