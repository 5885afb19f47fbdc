using EdgeRig.Protocol;
using EdgeRig.Protocol.Client;
using EdgeRig.Protocol.Messages;
using EdgeRig.VirtualBench;
using EdgeRig.VirtualBench.Mechanics;

namespace EdgeRig.Cli.Bench;

/// <summary>Stands at a virtual bench: does what each of its prompts asks, and answers as a person would.</summary>
internal sealed class VirtualOperator(GatewayClient client, VirtualNode node, string nodeName)
{
    private readonly HashSet<string> _seen = [];

    public Task StartAsync() => client.Session.SubscribeAsync<RunState>(Topics.RunState(Topics.Any), (run, state) =>
    {
        if (state is { Prompt: Prompt prompt } && state.Node == nodeName && _seen.Add(prompt.Id))
        {
            _ = ObeyAsync(run, prompt);
        }
    });

    private async Task ObeyAsync(string run, Prompt prompt)
    {
        await node.OperateAsync(Json.Read<Mounting>(prompt.Setup));
        try
        {
            await (prompt.NeedsAnswer ? client.AnswerAsync(run, "done by the virtual operator", prompt.Id, CancellationToken.None) : Task.CompletedTask);
        }
        catch (EdgeRigException)
        {
            // Someone else answered first, or the run has ended.
        }
    }
}
