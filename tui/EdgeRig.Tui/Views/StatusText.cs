using EdgeRig.Protocol;
using EdgeRig.Protocol.Messages;
using static EdgeRig.Protocol.Readable;

namespace EdgeRig.Tui.Views;

/// <summary>The header, the node's pane and the lines at the foot.</summary>
internal static class StatusText
{
    public static IEnumerable<Span[]> Header(Snapshot snapshot, int width)
    {
        Span drive = snapshot.Telemetry switch
        {
            null => new(" DRIVE UNKNOWN ", Tone.Warning),
            { DriveOn: true } => new(" DRIVE ON ", Tone.Alarm),
            _ => new(" drive off ", Tone.Plain),
        };
        string node = snapshot.Node is NodeInfo info ? $"{info.Node}{(info.Virtual ? " (virtual)" : "")}" : "no node";
        string run = snapshot.State is RunState state ? $"{state.Method}: {state.Title ?? state.Run}" : "";
        yield return [new(" EdgeRig", Tone.Strong), Fit($"  {node}  {run}", width - 8 - drive.Text.Length), drive];
        yield return !snapshot.HasGateway ? [new($" NO GATEWAY at {snapshot.Broker}: what is shown is stale", Tone.Warning)]
            : snapshot.State is null ? [" idle"]
            : Progress(snapshot.State, width);
    }

    public static IEnumerable<Span[]> Node(Snapshot snapshot)
    {
        (NodeInfo? node, NodeTelemetry? now) = (snapshot.HasGateway ? snapshot.Node : null, snapshot.Telemetry);
        RunActivity? activity = now is null || node is null ? null : snapshot.State?.Activity;
        static Span[] Row(string name, string? value, Tone tone = Tone.Plain) => [new($" {name,-9}", Tone.Faint), new(value ?? "-", value is null ? Tone.Faint : tone)];

        yield return Row("motion", activity?.AmplitudeM is double reached ? $"{Significant(reached * 1e6, 3)}{(activity.TargetAmplitudeM is double target ? $" of {Significant(target * 1e6, 3)}" : "")} um" : null);
        yield return Row("force", activity?.ForceN is double force ? $"{Significant(force, 3)} N" : null);
        yield return Row("drive", now is null ? null : Gauge(now.DriveLevel()));
        yield return Row("ADC peak", activity?.AdcPeak is double peak ? Gauge(peak) : null);
        yield return Row("specimen", node?.TemperatureK is double kelvin ? $"{kelvin - 273.15:0.0} °C" : null);
        yield return Row("preload", node?.PreloadN is double preload ? $"{Math.Round(preload, 1) + 0:0.0} N" : null);
        yield return now is { Trip: string trip } ? Row("TRIPPED", trip, Tone.Warning)
            : Row("e-stop", now is null ? null : now.RelayClosed ? "clear" : "RELAY OPEN", now?.RelayClosed == false ? Tone.Warning : Tone.Plain);
        yield return now is null
            ? Row("link", node is null ? null : node.Status == Presence.Offline ? "OFFLINE" : "SILENT", Tone.Warning)
            : Row("link", node is null ? "up" : $"up, {(node.BurstsLost == 0 ? "none" : node.BurstsLost)} lost");
    }

    /// <summary>The one thing most worth saying, wrapped to the width.</summary>
    public static IReadOnlyList<Span[]> Message(Snapshot snapshot, SweepPoint? chosen, ConsoleOptions options, int width)
    {
        string text = snapshot.State?.Prompt is Prompt prompt ? $"! {prompt.Text}"
            : chosen?.Note is string note ? $"! {chosen.FrequencyHz:0.#} Hz: {note}"
            : snapshot.Message ?? (snapshot.State?.StopReason is string reason ? $"! {reason}" : null) ?? Outlook(snapshot, options);
        return [.. text.Split('\n').SelectMany(line => Wrap(line, width - 2)).Select(line => (Span[])[new($" {line}", text.StartsWith('!') ? Tone.Warning : Tone.Plain)])];
    }

    /// <summary>The keys that work now. When they do not all fit, the last but one goes first, so that stop and leave stay.</summary>
    public static Span[] Keys(Snapshot snapshot, ConsoleOptions options, int width)
    {
        (string Key, string? Action)[] all =
        [
            ("Space", "stop drive"),
            ("Enter", snapshot.State?.Prompt?.NeedsAnswer == true ? "done" : null),
            ("p", snapshot.CanResume ? "resume" : snapshot.HasActiveRun ? "pause" : null),
            ("s", options.Plan is not null && !snapshot.HasActiveRun ? "start" : null),
            ("x", snapshot.Telemetry?.Trip is null ? null : "reset"),
            ("n", snapshot.NodeCount > 1 ? "next node" : null),
            ("?", "help"),
            ("1-4", "zoom"),
            ("q", options.LeavingEndsBench && snapshot.HasActiveRun ? "stop and leave" : "leave"),
        ];
        var keys = all.Where(each => each.Action is not null).ToList();
        while (keys.Count > 2 && keys.Sum(each => each.Key.Length + each.Action?.Length + 4) > width + 2)
        {
            keys.RemoveAt(keys.Count - 2);
        }
        return [.. keys.SelectMany(each => (Span[])[new($" {each.Key}", Tone.Strong), $" {each.Action}  "])];
    }

    private static string Outlook(Snapshot snapshot, ConsoleOptions options)
    {
        static string Laws(RingPowerLaw law) =>
            $"k = {law.StiffnessCoefficient:0.00e0} w^{law.StiffnessExponent:0.000}   c = {law.DampingCoefficient:0.00e0} w^{law.DampingExponent:0.000}";
        RingPowerLaw? paper = snapshot.Result?.PublishedPowerLaw();
        string source = $"{snapshot.Result?.Published?["source"]}";
        return snapshot switch
        {
            { HasGateway: false } => "! The node ramps its drive to zero by itself. Start `edgerig gateway`.",
            { Node: null } => "No node is online. Switch one on, or use `edgerig node --virtual BENCH.toml`.",
            { State: null } => options.Plan is PlanText plan ? $"Press s to run {plan.Name}." : $"Start a run with `edgerig run PLAN.toml --broker {snapshot.Broker}`.",
            { HasActiveRun: false, Result: RunResult result } when result.FittedPowerLaw() is RingPowerLaw fit =>
                $"{Laws(fit)}   this run (SI, w in rad/s){(paper is null ? "" : $"\n{Laws(paper)}   {source}, dotted")}",
            { HasActiveRun: false, Result: RunResult result } when result.FittedDamper() is DamperCoefficientsFit fit =>
                $"{DamperSentence(fit)}{(result.Ranking is [var best, ..] ? $"\nBest model: {best.Model}{(best.Cavitation == "none" ? "" : $" ({best.Cavitation})")}, which misses by {100 * best.RmsMiss:0.0} % rms." : "")}",
            _ => paper is null ? "" : $"The dotted curves are those of {source}.",
        };
    }

    private static Span[] Progress(RunState state, int width)
    {
        bool isRunning = state.Status == RunStatus.Running;
        string doing = isRunning
            ? $"point {Math.Min(state.PointsDone + 1, state.PointsPlanned)} of {state.PointsPlanned}: {state.Activity?.Text}"
            : $"{state.PointsDone} of {state.PointsPlanned} points in run {state.Run}";
        string left = isRunning && state.PointsDone > 1 ? $"{state.BenchTimeS / state.PointsDone * (state.PointsPlanned - state.PointsDone):0} s left " : "";
        Span status = new($" {Json.Name(state.Status)}  ", state.StopReason is null ? Tone.Strong : Tone.Warning);
        Span bar = new(Bar((double)state.PointsDone / state.PointsPlanned, 20), Tone.Data);
        return [status, bar, Fit($"  {doing}", width - status.Text.Length - bar.Text.Length - left.Length), left];
    }

    private static string Gauge(double share) => $"{Bar(share, 10)} {100 * share:0} %";

    private static string Bar(double share, int cells) => new string('█', (int)Math.Ceiling(Math.Clamp(share, 0, 1) * cells)).PadRight(cells, '░');

    // Counted in cells: a title in a wide script must not push the drive's state off the screen.
    private static string Fit(string text, int width)
    {
        string fitted = Terminal.Gui.Text.TextFormatter.ClipOrPad(Printable(text), Math.Max(width - 1, 0));
        return fitted + new string(' ', Math.Max(0, width - Terminal.Gui.Text.StringExtensions.GetColumns(fitted)));
    }

    private static List<string> Wrap(string line, int width) =>
        line.Length <= width ? [line] : Terminal.Gui.Text.TextFormatter.WordWrapText(line, Math.Max(width, 10));
}
