using System.CommandLine;
using EdgeRig.Cli.Bench;
using EdgeRig.Cli.Jobs;
using EdgeRig.Cli.Recordings;
using EdgeRig.Cli.Shell;
using EdgeRig.Jobs;

// Scripts call jobs in loops, so a plain call of one builds no commands.
return JobCall.FromPlain(args) is JobCall job ? CommandRunner.Guard(args, interrupted => job.Run(new JobHost(), interrupted)) : RunCommand(args);

static int RunCommand(string[] args)
{
    var root = new RootCommand("EdgeRig: a dynamic test bench for the supports of fast rotors.");
    foreach (Command command in BenchCommands.All().Concat(RecordingCommands.All()).Concat(JobCommands.All(args)))
    {
        root.Add(command);
    }
    return CommandRunner.Run(root, args);
}
