using EdgeRig.Cli.Shell;
using EdgeRig.Protocol;
using EdgeRig.Protocol.Client;
using EdgeRig.Protocol.Messages;

namespace EdgeRig.Cli.Bench;

/// <summary>Answers each prompt with one line from stdin. With no more lines the run goes on waiting, with its drive off.</summary>
internal sealed class KeyboardOperator(GatewayClient client)
{
    private Task<string?>? _line;
    private volatile Prompt? _open;

    public void OnState(RunState state)
    {
        _open = state.Prompt;
        if (state.Prompt is { NeedsAnswer: true } prompt)
        {
            Invocation.Log($"  Press Enter when it is done, or from anywhere: edgerig runs answer {state.Run} done");
            // A line that was typed for a prompt which someone else answered must not answer this one.
            _line = _line is { IsCompleted: false } ? _line : Task.Factory.StartNew(Console.In.ReadLine, TaskCreationOptions.LongRunning);
            _ = AnswerAsync(state.Run, prompt, _line);
        }
    }

    private async Task AnswerAsync(string run, Prompt prompt, Task<string?> line)
    {
        try
        {
            if (await line is string text && _open?.Id == prompt.Id)
            {
                await client.AnswerAsync(run, text.Length == 0 ? "done" : text, prompt.Id, CancellationToken.None);
            }
        }
        catch (EdgeRigException error)
        {
            Invocation.Log(error.Message);
        }
    }
}
