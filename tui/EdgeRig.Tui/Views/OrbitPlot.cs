using EdgeRig.Protocol.Messages;
using static EdgeRig.Protocol.Readable;

namespace EdgeRig.Tui.Views;

/// <summary>The journal's last turn inside the clearance circle. A braille dot is about as wide as it is high, so circles look round.</summary>
internal static class OrbitPlot
{
    private const int LegendColumns = 16, WallDots = 48;

    public static IEnumerable<Span[]> Rows(Snapshot snapshot, int width, int height)
    {
        int rows = Math.Min(height, (width - LegendColumns) / 2), columns = 2 * rows;
        if (rows < 2 || snapshot.Orbit is not OrbitTrace orbit)
        {
            return [[], [new Span(snapshot.HasActiveRun ? "  Waiting for the first orbit." : "  The orbit shows while a run is live.", Tone.Faint)]];
        }
        BrailleCanvas wall = new(columns, rows), path = new(columns, rows);
        for (int dot = 0; dot < WallDots; dot++)
        {
            wall.Dot((1 + Math.Cos(Math.Tau * dot / WallDots)) / 2, (1 + Math.Sin(Math.Tau * dot / WallDots)) / 2);
        }
        (double X, double Y)[] places = [.. orbit.XM.Zip(orbit.YM, (x, y) => (Math.Clamp(((x / orbit.ClearanceM) + 1) / 2, 0, 1), Math.Clamp(((y / orbit.ClearanceM) + 1) / 2, 0, 1)))];
        for (int step = 0; step < places.Length; step++)
        {
            path.Line(places[step], places[(step + 1) % places.Length]);
        }

        double furthestM = orbit.XM.Zip(orbit.YM, double.Hypot).DefaultIfEmpty().Max();
        string[] legend =
        [
            "wall, dotted", $" {Significant(orbit.ClearanceM * 1e6, 3)} um", snapshot.State?.Status == RunStatus.Running ? "orbit" : "last orbit",
            $" {Significant(furthestM * 1e6, 3)} um", $" {100 * furthestM / orbit.ClearanceM:0} %",
        ];
        Span Cell(int row, int column) => path.At(row, column) is char mark ? new($"{mark}", Tone.Data) : new($"{wall.At(row, column) ?? ' '}", Tone.Faint);
        return Enumerable.Range(0, rows).Select(row => (Span[])[" ", .. Enumerable.Range(0, columns).Select(column => Cell(row, column)), $"   {legend.ElementAtOrDefault(row)}"]);
    }
}
