using System.Text;
using OxyPlot;

namespace EdgeRig.Jobs.Plots;

/// <summary>Charts, one above the other, as one SVG file.</summary>
internal static class Figure
{
    public const int Width = 760;

    public static string ToSvg(IReadOnlyList<Chart> charts)
    {
        int height = charts.Sum(chart => chart.Height), top = 0;
        var svg = new StringBuilder($"""
            <?xml version="1.0" encoding="utf-8"?>
            <svg xmlns="http://www.w3.org/2000/svg" width="{Width}" height="{height}" viewBox="0 0 {Width} {height}">
            <rect width="100%" height="100%" fill="white"/>

            """);
        foreach (Chart chart in charts)
        {
            string panel = SvgExporter.ExportToString(chart.Model, Width, chart.Height, isDocument: false, new WideText(), useVerticalTextAlignmentWorkaround: true);
            if (chart.Model.GetLastPlotException() is Exception error)
            {
                throw new InvalidOperationException($"The plot cannot be drawn: {error.Message}", error);
            }
            // Each export numbers its clipping paths from 1.
            panel = panel[panel.IndexOf("<svg", StringComparison.Ordinal)..].Replace("\"clipPath", $"\"top{top}clip").Replace("#clipPath", $"#top{top}clip");
            svg.Append($"<g transform=\"translate(0 {top})\">\n{panel}\n</g>\n");
            top += chart.Height;
        }
        return svg.Append("</svg>\n").ToString();
    }

    /// <summary>The viewer picks the font, so leave room for a wide one.</summary>
    private sealed class WideText() : PdfRenderContext(Width, Width, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(fontSize * (0.6 + (0.58 * (text?.Length ?? 0))), 1.2 * fontSize);
    }
}
