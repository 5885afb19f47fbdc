using EdgeRig.Analysis.GasBearings;
using EdgeRig.Analysis.Rotors;
using EdgeRig.Jobs.Plots;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace EdgeRig.Jobs.GasBearings;

internal static class FilmPlots
{
    private const int MostOrbitPoints = 20_000;

    /// <summary>The bore unrolled from +y, so that the load is in the middle; then two sections of it.</summary>
    public static Chart[] Pressure(string? title, FilmBalance balance)
    {
        PressureField field = balance.Pressure.Value;
        double[] degrees = Chart.Steps(-180, 180, log: false, count: 120), millimetres = Array.ConvertAll(field.PositionsM, position => 1e3 * position);
        double?[][] kilopascals = [.. Enumerable.Range(0, millimetres.Length)
            .Select(row => Array.ConvertAll(degrees, angle => (double?)field.At(row, double.DegreesToRadians(angle - 90)) / 1e3))];
        static Axis Round()
        {
            Axis axis = Chart.Linear("Angle from the load, in the direction of turning, degrees");
            (axis.Minimum, axis.Maximum, axis.MajorStep, axis.MinorStep) = (-180, 180, 45, 15);
            return axis;
        }
        double offset = double.RadiansToDegrees(balance.AttitudeAngleRad);
        Chart map = new Chart(title, Round(), Chart.Linear("Along the bore, mm")) { Height = 400 }
            .Fill("Mean gauge pressure, kPa", degrees, millimetres, kilopascals, highIsWarm: true)
            .Line("the shaft's offset", [(offset, 0), (offset, millimetres[^1])], style: 6);

        var sections = new Chart(null, Round(), Chart.Linear("Mean gauge pressure, kPa")).Level(0);
        sections.Model.PlotMargins = map.Model.PlotMargins;
        foreach ((int style, double share) in (ReadOnlySpan<(int, double)>)[(0, 0.5), (1, 0.1)])
        {
            int row = Enumerable.Range(0, millimetres.Length).MinBy(i => Math.Abs(millimetres[i] - (share * millimetres[^1])));
            sections.Line($"at {millimetres[row]:G3} mm", degrees.Zip(kilopascals[row], (angle, pressure) => (angle, pressure ?? 0)), style);
        }
        return [map, sections];
    }

    public static Chart[] Orbit(string title, OrbitPath path, double clearanceM)
    {
        int every = 1 + (path.TimeS.Length / MostOrbitPoints);
        (double TimeS, Planar Um)[] shown = [.. path.TimeS.Zip(path.PlaceM, (time, place) => (time, 1e6 * place)).Where((_, i) => i % every == 0)];
        var orbit = new Chart(title, Chart.Linear("x, um"), Chart.Linear("y, um")) { Height = 560 };
        orbit.Model.PlotType = PlotType.Cartesian;
        orbit.Line("the shaft's centre", shown.Select(point => (point.Um.X, point.Um.Y)));
        if (path.MinFilmM < 0.5 * clearanceM && shown.Max(point => (point.Um - shown[0].Um).Length) > 0.2e6 * clearanceM)
        {
            orbit.Line("clearance", Chart.Steps(0, Math.Tau, log: false).Select(angle => (1e6 * clearanceM * Math.Cos(angle), 1e6 * clearanceM * Math.Sin(angle))), style: 6, solid: true);
        }
        orbit.Points("start", [(shown[0].Um.X, shown[0].Um.Y)], style: 2, size: 5)
            .Points(path.Verdict == OrbitVerdict.Contact ? "contact" : "end", [(1e6 * path.PlaceM[^1].X, 1e6 * path.PlaceM[^1].Y)], style: 1, size: 5)
            .Points("balance", [(1e6 * path.BalanceM.X, 1e6 * path.BalanceM.Y)], style: 3, size: 5);
        Chart course = new Chart(null, Chart.Linear("Time, s"), Chart.Linear("From the balance, um"))
            .Line("x", shown.Select(point => (point.TimeS, point.Um.X - (1e6 * path.BalanceM.X))))
            .Line("y", shown.Select(point => (point.TimeS, point.Um.Y - (1e6 * path.BalanceM.Y))), style: 1, solid: true);
        foreach (LineSeries line in orbit.Model.Series.Concat(course.Model.Series).OfType<LineSeries>())
        {
            line.StrokeThickness = 0.8;
        }
        return [orbit, course];
    }
}
