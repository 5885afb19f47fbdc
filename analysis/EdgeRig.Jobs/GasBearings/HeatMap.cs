using EdgeRig.Jobs.Plots;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace EdgeRig.Jobs.GasBearings;

/// <summary>A signed quantity over a grid, in colour: white at zero, and a different hue on each side of it.</summary>
internal static class HeatMap
{
    private const int Shades = 64;

    /// <param name="values">A row for each y, with a value for each x. Null is drawn grey.</param>
    /// <param name="highIsWarm">Whether positive values are vermilion and negative ones blue, or the reverse.</param>
    public static Chart Fill(this Chart chart, string scale, double[] x, double[] y, double?[][] values, bool highIsWarm)
    {
        double[] known = [0, .. values.SelectMany(row => row).OfType<double>()];
        (double least, double most) = known.Min() < known.Max() ? (known.Min(), known.Max()) : (-1, 1);
        // Zero falls between two shades, and each side has its own scale, so that a faint instability still shows.
        double step = (most - least) / Shades;
        (int below, int above) = ((int)Math.Ceiling(-least / step), (int)Math.Ceiling(most / step));
        OxyColor Shade(int index, int count, bool warm) => OxyColor.Interpolate(OxyColors.White, Chart.Colour(warm ? 1 : 0), 0.08 + (0.92 * (index + 1) / Math.Max(count, Shades / 4)));
        var palette = new OxyPalette([.. Enumerable.Range(0, below).Reverse().Select(i => Shade(i, below, !highIsWarm)), .. Enumerable.Range(0, above).Select(i => Shade(i, above, highIsWarm))]);
        chart.Model.Axes.Add(new LinearColorAxis
        {
            Title = scale,
            Position = AxisPosition.Right,
            Palette = palette,
            Minimum = -below * step,
            Maximum = above * step,
            InvalidNumberColor = OxyColors.Gray,
            IntervalLength = 40,
            AxisTitleDistance = 8,
            EdgeRenderingMode = EdgeRenderingMode.PreferSpeed,
        });
        chart.Model.PlotMargins = new OxyThickness(chart.Model.PlotMargins.Left, double.NaN, 96, chart.Model.PlotMargins.Bottom);

        (double[] across, double[] up) = (Edges(x), Edges(y));
        var cells = new RectangleSeries { EdgeRenderingMode = EdgeRenderingMode.PreferSpeed };
        cells.Items.AddRange(values.SelectMany((row, j) => row.Select((value, i) => new RectangleItem(across[i], across[i + 1], up[j], up[j + 1], value ?? double.NaN))));
        chart.Model.Series.Add(cells);
        (chart.Model.Axes[0].Minimum, chart.Model.Axes[0].Maximum, chart.Model.Axes[1].Minimum, chart.Model.Axes[1].Maximum) = (x[0], x[^1], y[0], y[^1]);
        return chart;
    }

    /// <summary>The edges between cells of opposite sign, as a line with gaps.</summary>
    public static IEnumerable<(double X, double Y)> SignChanges(double[] x, double[] y, double?[][] values)
    {
        (double[] across, double[] up, (double, double) gap) = (Edges(x), Edges(y), (double.NaN, double.NaN));
        static bool Differ(double? a, double? b) => (a < 0 && b >= 0) || (a >= 0 && b < 0);
        return values.SelectMany((row, j) => row.SelectMany((value, i) => (IEnumerable<(double, double)>)
        [
            .. i > 0 && Differ(row[i - 1], value) ? new[] { (across[i], up[j]), (across[i], up[j + 1]), gap } : [],
            .. j > 0 && Differ(values[j - 1][i], value) ? new[] { (across[i], up[j]), (across[i + 1], up[j]), gap } : [],
        ]));
    }

    private static double[] Edges(double[] centres) => [centres[0], .. centres.Zip(centres.Skip(1), (a, b) => (a + b) / 2), centres[^1]];
}
