using EdgeRig.Cli.Shell;
using EdgeRig.Protocol;
using EdgeRig.Protocol.Client;
using EdgeRig.Protocol.Messages;
using static EdgeRig.Protocol.Readable;

namespace EdgeRig.Cli.Bench;

/// <summary>Runs as a person reads them.</summary>
internal static class RunText
{
    private const double ReferenceHz = 200;   // where Al-Bender et al. tabulate k and c

    /// <summary>Logs a run's progress on stderr.</summary>
    public static RunFollower Follower(IRunArchive archive) => new(archive)
    {
        OnStatusChange = state => Invocation.Log($"Run {state.Run} on {NodeOf(state)}: {Json.Name(state.Status)}. {state.StopReason}".TrimEnd()),
        OnWarning = warning => Invocation.Log($"! {warning.Message}"),
        OnPoint = fields =>
        {
            RingPoint point = Json.Read<RingPoint>(fields);
            Invocation.Log($"  point {point.Index + 1}: {point.FrequencyHz:0.#} Hz, k = {Significant(point.StiffnessNPerM / 1e3, 4)} kN/m, c = {Significant(point.DampingNsPerM, 4)} N·s/m");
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
        $"Run {state.Run} is {Json.Name(state.Status)}, with {state.PointsDone} of {state.PointsPlanned} points. {state.StopReason}".TrimEnd()));

    public static void Print(RunResult run)
    {
        Console.WriteLine(Printable($"{run.Title ?? "Untitled"}: {run.Method} method on {NodeOf(run)}, {run.BenchTimeS:0.0} s of bench time"));
        Print((RunState)run);
        if (run.Points.Count > 0)
        {
            Console.WriteLine();
            TextTable.Print([">Hz", ">um", ">k, kN/m", ">c, N·s/m", ">loss", ">coherence", ">THD, %", "flags"], run.Points.Select(Json.Read<RingPoint>).Select(Row));
            Console.WriteLine("For one ring. ± is one standard uncertainty, of noise and calibration together.");
        }
        if (run.FittedPowerLaw() is RingPowerLaw fitted)
        {
            Console.WriteLine("\nPower laws k = A w^a and c = B w^b, in SI with w in rad/s:");
            double hertz = Math.Clamp(ReferenceHz, fitted.FromHz ?? ReferenceHz, fitted.ToHz ?? ReferenceHz);
            string[][] published = run.PublishedPowerLaw() is RingPowerLaw paper ? [Row($"{run.Published?["source"]}", paper, hertz)] : [];
            TextTable.Print(["", ">A", ">a", ">B", ">b", $">k({hertz:0} Hz)", $">c({hertz:0} Hz)"], [Row("this run", fitted, hertz), .. published]);
        }
        foreach (Notice warning in run.Warnings)
        {
            Console.WriteLine(Printable($"! {warning.Message}"));
        }
    }

    private static string NodeOf(RunState run) => run.Virtual ? $"{run.Node} (virtual)" : run.Node;

    private static string[] Row(RingPoint point) =>
    [
        $"{point.FrequencyHz:0.#}", Significant(point.AmplitudeM * 1e6, 3), WithUncertainty(point.StiffnessNPerM / 1e3, point.StiffnessUNPerM / 1e3),
        WithUncertainty(point.DampingNsPerM, point.DampingUNsPerM), $"{point.LossFactor:0.000}", $"{point.Coherence:0.0000}", $"{100 * point.Distortion:0.00}", string.Join(' ', point.Flags),
    ];

    private static string[] Row(string name, RingPowerLaw law, double hertz) =>
    [
        name, $"{law.StiffnessCoefficient:0.00e0}", $"{law.StiffnessExponent:0.000}", $"{law.DampingCoefficient:0.00e0}", $"{law.DampingExponent:0.000}",
        $"{Significant(law.StiffnessAt(hertz) / 1e3, 3)} kN/m", $"{Significant(law.DampingAt(hertz), 3)} N·s/m",
    ];
}
