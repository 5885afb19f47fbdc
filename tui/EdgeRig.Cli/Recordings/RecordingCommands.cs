using System.CommandLine;

namespace EdgeRig.Cli.Recordings;

internal static class RecordingCommands
{
    public static IEnumerable<Command> All() => [];
}
