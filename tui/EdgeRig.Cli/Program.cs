using System.CommandLine;
using EdgeRig.Cli.Bench;
using EdgeRig.Cli.Jobs;
using EdgeRig.Cli.Recordings;
using EdgeRig.Cli.Shell;

var root = new RootCommand("EdgeRig: a dynamic test bench for the supports of fast rotors.");
foreach (Command command in BenchCommands.All().Concat(RecordingCommands.All()).Concat(JobCommands.All()))
{
    root.Add(command);
}
return await CommandRunner.RunAsync(root, args);
