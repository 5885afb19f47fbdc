using EdgeRig.Analysis;
using EdgeRig.Analysis.ORings;
using EdgeRig.Analysis.ORings.FiniteElement;
using EdgeRig.Jobs.Fields;
using EdgeRig.Jobs.Plots;
using OxyPlot;
using OxyPlot.Series;

namespace EdgeRig.Jobs.ORings;

internal static class ContactPlots
{
    public static Chart[] AgainstSqueeze(ContactInputs request, Func<double, Estimate<ScaledContact>> formula)
    {
        var curve = new List<(double Percent, ScaledContact Contact)>();
        foreach (double squeeze in Chart.Steps(Math.Min(0.002, request.Squeeze), Math.Max(0.32, request.Squeeze), log: false, count: 159))
        {
            try
            {
                Estimate<ScaledContact> point = formula(squeeze);
                if (squeeze <= request.Squeeze || !point.Warnings.Any(warning => warning.Message.StartsWith("squeeze", StringComparison.Ordinal)))
                {
                    curve.Add((100 * squeeze, point.Value));
                }
            }
            catch (ModelException)
            {
                // The curve ends where the model has no root.
                break;
            }
        }
        double megapascals = request.ModulusPa / 1e6;
        string title = $"{Field.Choice(request.Model)}, {(request.Restrained ? "restrained" : "unrestrained")}, E = {megapascals:G4} MPa";
        Chart chart = new Chart(title, Chart.Linear("Squeeze, %"), Chart.Linear("Peak contact stress, MPa")) { Height = 420 }
            .Line("primary walls", curve.Select(point => (point.Percent, megapascals * point.Contact.Peak)))
            .Points($"at {100 * request.Squeeze:G4} %", [(100 * request.Squeeze, megapascals * formula(request.Squeeze).Value.Peak)], size: 5);
        return [request.Restrained ? chart.Line("lateral walls", curve.Select(point => (point.Percent, megapascals * (point.Contact.LateralPeak ?? 0))), style: 1) : chart];
    }

    public static Chart[] Section(ContactRequest problem, ContactSolution solution)
    {
        string title = $"{Field.Choice(problem.Loading)} loading, {100 * problem.Squeeze:G4} % squeeze{(problem.Friction > 0 ? $", friction {problem.Friction:G3}" : "")}";
        var section = new Chart(title, Chart.Linear("Outwards from the cord's centre, mm"), Chart.Linear("Along the ring's axis, mm")) { Height = 520 };
        var stress = new Chart(null, Chart.Linear("Position along the wall, mm"), Chart.Linear("Contact stress, MPa"));
        section.Model.PlotType = PlotType.Cartesian;

        var mesh = new LineSeries { Color = OxyColor.FromRgb(150, 150, 150), StrokeThickness = 0.4, MinimumSegmentLength = 0 };
        foreach (SectionPoint[] edge in solution.MeshLines)
        {
            mesh.Points.AddRange([.. edge.Select(point => new DataPoint(1e3 * point.XM, 1e3 * point.YM)), DataPoint.Undefined]);
        }
        section.Model.Series.Add(mesh);
        double radiusMm = 500 * problem.CordDiameterM, reachMm = 1.1e3 * solution.Outline.Max(point => Math.Max(Math.Abs(point.XM), Math.Abs(point.YM)));
        section
            .Line("squeezed", solution.Outline.Select(point => (1e3 * point.XM, 1e3 * point.YM)), style: 6, solid: true)
            .Line("free", Chart.Steps(0, Math.Tau, log: false).Select(angle => (radiusMm * Math.Cos(angle), radiusMm * Math.Sin(angle))), style: 5);

        foreach ((int style, WallContact wall) in solution.Walls.Index())
        {
            string name = $"{Field.Choice(wall.Side)} wall";
            double offsetMm = 1e3 * wall.OffsetM;
            bool upright = wall.Side is WallSide.Inner or WallSide.Outer;
            section.Line(name, upright ? [(offsetMm, -reachMm), (offsetMm, reachMm)] : [(-reachMm, offsetMm), (reachMm, offsetMm)], style, solid: true);
            if (wall.Pressure.Count > 0)
            {
                stress.Line(name, wall.Pressure.Select(sample => (1e3 * sample.PositionM, sample.PressurePa / 1e6)), style);
            }
        }
        return [section, stress];
    }
}
