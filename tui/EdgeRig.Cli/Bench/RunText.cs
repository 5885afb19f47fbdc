using EdgeRig.Cli.Shell;
using EdgeRig.Protocol;
using EdgeRig.Protocol.Client;
using EdgeRig.Protocol.Messages;
using static EdgeRig.Protocol.Readable;

namespace EdgeRig.Cli.Bench;

/// <summary>Runs as a person reads them.</summary>
internal static class RunText
{
    /// <summary>Logs a run's progress on stderr.</summary>
    public static RunFollower Follower(IRunArchive archive, KeyboardOperator? keyboard = null) => new(archive)
    {
        OnStatusChange = state =>
        {
            Invocation.Log($"Run {state.Run} on {NodeOf(state)}: {Json.Name(state.Status)}. {state.StopReason ?? state.Prompt?.Text}".TrimEnd());
            keyboard?.OnState(state);
        },
        OnWarning = warning => Invocation.Log($"! {warning.Message}"),
        OnPoint = fields =>
        {
            if (RunPoint.Read(fields) is SweepPoint point)
            {
                Invocation.Log($"  point {point.Index + 1}: {point.FrequencyHz:0.#} Hz, k = {Significant(point.StiffnessNPerM / 1e3, 4)} kN/m, c = {Significant(point.DampingNsPerM, 4)} N·s/m");
            }
        },
    };

    public static void Print(RunList list)
    {
        if (list.Runs.Count == 0)
        {
            Console.WriteLine("There are no runs yet.");
            return;
        }
        TextTable.Print(
            ["run", "method", "status", ">points", "node", "title"],
            list.Runs.Select(run => (string[])[run.Run, run.Method, Json.Name(run.Status), $"{run.PointsDone}/{run.PointsPlanned}", NodeOf(run), run.Title ?? ""]));
    }

    public static void Print(RunState state) => Console.WriteLine(Printable(
        $"Run {state.Run} is {Json.Name(state.Status)}, with {state.PointsDone} of {state.PointsPlanned} points. {state.StopReason ?? state.Prompt?.Text}".TrimEnd()));

    public static void Print(RunResult run)
    {
        Console.WriteLine(Printable($"{run.Title ?? "Untitled"}: {run.Method} method on {NodeOf(run)}, {run.BenchTimeS:0.0} s of bench time"));
        Print((RunState)run);
        SweepPoint[] points = [.. run.Points.Select(RunPoint.Read).OfType<SweepPoint>()];
        RingText.Print(run, [.. points.OfType<RingPoint>()]);
        DamperText.Print(run, [.. points.OfType<DamperPoint>()]);
        foreach (Notice warning in run.Warnings)
        {
            Console.WriteLine(Printable($"! {warning.Message}"));
        }
    }

    private static string NodeOf(RunState run) => run.Virtual ? $"{run.Node} (virtual)" : run.Node;
}
