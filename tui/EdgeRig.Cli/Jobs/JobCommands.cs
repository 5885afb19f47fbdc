using System.CommandLine;

namespace EdgeRig.Cli.Jobs;

internal static class JobCommands
{
    public static IEnumerable<Command> All() => [];
}
