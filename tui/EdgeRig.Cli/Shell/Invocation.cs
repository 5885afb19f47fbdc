using System.CommandLine;
using System.Text.Json;
using EdgeRig.Protocol;

namespace EdgeRig.Cli.Shell;

internal static class ExitCode
{
    public const int Done = 0, Failed = 1, BadInput = 2;
}

/// <summary>One call of a command: its arguments, and the rule that stdout holds the result alone.</summary>
internal sealed class Invocation(ParseResult parsed, CancellationToken interrupted)
{
    /// <summary>Set by Ctrl+C or SIGTERM. The command then has time to stop safely.</summary>
    public CancellationToken Interrupted => interrupted;

    public bool WantsJson => parsed.GetValue(CommandRunner.JsonOption);

    public T? Get<T>(Option<T> option) => parsed.GetValue(option);

    public T? Get<T>(Argument<T> argument) => parsed.GetValue(argument);

    public T Required<T>(Option<T> option) => parsed.GetRequiredValue(option);

    public T Required<T>(Argument<T> argument) => parsed.GetRequiredValue(argument);

    /// <summary>Prints the result: one JSON document under <c>--json</c>, else whatever <paramref name="asText"/> prints.</summary>
    public void Print<T>(T document, Action asText)
    {
        if (WantsJson)
        {
            Console.Out.WriteLine(JsonSerializer.Serialize(document, Json.Indented));
        }
        else
        {
            asText();
        }
    }

    /// <summary>Progress, warnings and logs, on stderr.</summary>
    public static void Log(string line) => Console.Error.WriteLine(Printable(line));

    /// <summary>Users' text must not reach a terminal as control codes.</summary>
    public static string Printable(string text) => Readable.Printable(text);
}
