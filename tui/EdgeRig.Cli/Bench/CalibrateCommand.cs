using System.CommandLine;
using System.Text;
using EdgeRig.Cli.Shell;
using EdgeRig.Gateway.Methods;
using EdgeRig.Gateway.Methods.Calibration;
using EdgeRig.Gateway.Rigs;
using EdgeRig.Inputs;
using EdgeRig.Inputs.Toml;
using EdgeRig.Protocol;
using EdgeRig.Protocol.Messages;

namespace EdgeRig.Cli.Bench;

/// <summary><c>calibrate</c>: runs the calibration, and writes the rig file only if every step passes its check.</summary>
internal static class CalibrateCommand
{
    private static readonly (string Key, Option<string> Option)[] References =
    [
        Reference("mass", "The known mass. By default 100g."),
        Reference("mass_u", "Its standard uncertainty. By default 0.01g."),
        Reference("spring", "The steel spring's stiffness. By default 1MN/m."),
        Reference("spring_u", "Its standard uncertainty. By default 0.2%."),
        Reference("gap_u", "The standard uncertainty of a gap set with your gauge. By default 0.03um."),
    ];

    public static Command Create()
    {
        var output = new Option<string>("--out") { HelpName = "RIG.toml", Description = "The rig file to write. One that exists is updated, unless --rig names another to start from.", Required = true };
        var steps = new Option<string[]>("--step") { HelpName = string.Join('|', CalibrationSteps.All), Description = "Do only this step. It can be repeated." };
        var command = new Command("calibrate", "Calibrate the O-ring rig, by prompts, and write its rig file.")
        {
            output, steps, BenchOptions.RigPath, BenchOptions.Node, BenchOptions.Broker, BenchOptions.Virtual, BenchOptions.Realtime, BenchOptions.Data,
        };
        Array.ForEach(References, reference => command.Add(reference.Option));
        return command.Does(async call =>
        {
            call.CheckVirtualFlags(takesRigAlone: true);
            string path = call.Required(output);
            TextFile before = (call.Get(BenchOptions.RigPath) ?? (File.Exists(path) ? path : null)) is string old ? TextFile.Read(old) : new TextFile(path, "");
            UserFile.CheckWritable(path);   // now, and not after half an hour of prompts

            RunResult run = await RunCommand.MeasureAsync(call, PlanFor(call, call.Get(steps) ?? []), RigFile.Read(before));
            CalibratedRig rig = Solve(before, run, path);
            await UserFile.WriteAsync(path, stream => stream.WriteAsync(Encoding.UTF8.GetBytes(rig.Text)).AsTask());
            call.Print(new Calibrated(run.Run, path, rig.Report, rig.Rig), () =>
            {
                rig.Report.ToList().ForEach(line => Console.WriteLine(Readable.Printable(line)));
                Console.WriteLine($"Wrote {path}. Give it to the gateway with --rig; `edgerig runs reprocess` applies it to earlier runs.");
            });
            return ExitCode.Done;
        });
    }

    private static (string, Option<string>) Reference(string key, string description) => (key, new($"--{key.Replace('_', '-')}") { HelpName = "VALUE", Description = description });

    private static TextFile PlanFor(Invocation call, string[] steps)
    {
        var plan = new TextFile("calibrate", "method = \"calibration\"\ntitle = \"Calibration\"\n");
        plan = steps.Length == 0 ? plan : TomlEditor.Set(plan, "steps", string.Join(' ', steps).Replace(',', ' '));
        plan = References.Aggregate(plan, (file, reference) => call.Get(reference.Option) is string value ? TomlEditor.Set(file, $"references.{reference.Key}", value) : file);
        try
        {
            Plan.Read(plan, rig: null);
            return plan;
        }
        catch (InputException error)
        {
            // The user wrote flags, and never saw this plan's lines.
            throw new InputException(null, error.Message.Split(": ", 2)[^1], "");
        }
    }

    private static CalibratedRig Solve(TextFile before, RunResult run, string path)
    {
        try
        {
            return run.Status == RunStatus.Completed ? CalibratedRig.From(before, run) : throw new EdgeRigException(run.StopCode ?? "calibration_failed", run.StopReason ?? "");
        }
        catch (EdgeRigException error)
        {
            throw new EdgeRigException(error.Code, $"{error.Message} {path} is untouched, and the measurements are in run {run.Run}.");
        }
    }

    private sealed record Calibrated(string Run, string Out, IReadOnlyList<string> Report, Rig Rig) : Versioned;
}
