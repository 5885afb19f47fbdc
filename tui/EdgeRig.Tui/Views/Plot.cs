using System.Text.Json.Nodes;
using EdgeRig.Protocol.Messages;

namespace EdgeRig.Tui.Views;

/// <summary>One measured quantity against frequency: a line through the points, a cross for each flagged one, and dots for the published law.</summary>
internal sealed class Plot(Func<SweepPoint, double> measured, Func<RingPowerLaw, double, double> published)
{
    private const int LabelWidth = 6, DotsApart = 2;

    public IEnumerable<Span[]> Rows(Snapshot snapshot, int width, int height)
    {
        int columns = width - LabelWidth - 1, rows = height - 1;
        if (columns < 8 || rows < 2 || FrequencyAxis(snapshot) is not Axis across)
        {
            return [];
        }
        RingPowerLaw? law = snapshot.Result?.PublishedPowerLaw();
        (double X, double Value)[] reference = law is null ? [] : [.. Enumerable.Range(0, (columns + DotsApart - 1) / DotsApart)
            .Select(dot => DotsApart * dot / (columns - 1.0)).Where(x => across.ValueAt(x) >= law.FromHz && across.ValueAt(x) <= law.ToHz)
            .Select(x => (x, published(law, across.ValueAt(x))))];
        double[] values = [.. snapshot.Points.Select(measured), .. reference.Select(each => each.Value)];
        if (values.Length == 0)
        {
            return [[], [new Span("  Waiting for the first point.", Tone.Faint)]];
        }

        Axis up = Axis.Around(values.Min(), values.Max());
        BrailleCanvas line = new(columns, rows), dots = new(columns, rows);
        (double X, double Y)[] places = [.. snapshot.Points.Select(point => (Math.Clamp(across.ShareOf(point.FrequencyHz), 0, 1), up.ShareOf(measured(point))))];
        int curves = (snapshot.Result?.Settings["sweep"]?["directions"] as JsonArray)?.Count ?? 1;   // forward and backward points take turns
        for (int point = 0; point < places.Length; point++)
        {
            line.Line(places[point >= curves ? point - curves : point], places[point]);
        }
        foreach ((double x, double value) in reference)
        {
            dots.Dot(x, up.ShareOf(value));
        }
        HashSet<(int, int)> flagged = [.. places.Where((_, point) => snapshot.Points[point].Flags.Count > 0).Select(place => (line.RowOf(place.Y), line.ColumnOf(place.X)))];
        Dictionary<int, double> ticks = up.Ticks(most: Math.Clamp(rows, 2, 12)).DistinctBy(value => line.RowOf(up.ShareOf(value))).ToDictionary(value => line.RowOf(up.ShareOf(value)));

        Span Cell(int row, int column) =>
            flagged.Contains((row, column)) ? new("x", Tone.Warning)
            : line.At(row, column) is char mark ? new($"{mark}", Tone.Data)
            : new($"{dots.At(row, column) ?? ' '}", Tone.Faint);
        Span[] Row(int row) =>
            [ticks.TryGetValue(row, out double tick) ? $"{Label(tick),LabelWidth}┤" : $"{"",LabelWidth}│", .. Enumerable.Range(0, columns).Select(column => Cell(row, column))];
        return [.. Enumerable.Range(0, rows).Select(Row), [FrequencyLabels(across, line, width)]];
    }

    private static string Label(double value) => Math.Abs(value) >= 1e6 ? $"{value:0.#e0}" : $"{Math.Round(value, 4) + 0:G6}";

    private static Axis? FrequencyAxis(Snapshot snapshot)
    {
        if (snapshot.Result?.Settings["sweep"] is not JsonObject sweep || (double?)sweep["from_hz"] is not double from || (double?)sweep["to_hz"] is not double to)
        {
            return null;
        }
        return from == to ? new Axis(0.9 * from, 1.1 * to) : new Axis(Math.Min(from, to), Math.Max(from, to), (string?)sweep["spacing"] == "log");
    }

    private static string FrequencyLabels(Axis across, BrailleCanvas canvas, int width)
    {
        const string UnitText = " Hz";
        string text = "";
        foreach (double hertz in across.Ticks(most: width / 5))
        {
            string label = Label(hertz);
            int start = LabelWidth + 1 + canvas.ColumnOf(across.ShareOf(hertz)) - (label.Length / 2);
            if (start > text.Length + 2 && start + label.Length + UnitText.Length <= width)
            {
                text = text.PadRight(start) + label;
            }
        }
        return text + UnitText;
    }
}
