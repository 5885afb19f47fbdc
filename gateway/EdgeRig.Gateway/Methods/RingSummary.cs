using System.Text.Json.Nodes;
using EdgeRig.Analysis;
using EdgeRig.Analysis.Fitting;
using EdgeRig.Analysis.ORings;
using EdgeRig.Protocol;
using EdgeRig.Protocol.Messages;

namespace EdgeRig.Gateway.Methods;

/// <summary>The power laws through a ring's unflagged points, beside the published ones for the same ring.</summary>
internal static class RingSummary
{
    public static Summary Of(RingSpecimen specimen, IReadOnlyList<JsonObject> points)
    {
        RingPoint[] usable = [.. points.Select(Json.Read<RingPoint>).Where(point => point is { Flags: [], StiffnessNPerM: > 0, DampingNsPerM: > 0 })];
        try
        {
            JsonObject fits = new() { [RingPowerLaw.Key] = Json.ToObject(Fit(usable)) };
            return new Summary(fits, Summary.LeftOut(points.Count, usable.Length), Published(specimen));
        }
        catch (ModelException)
        {
            Notice[] warnings = points.Count == 0 ? [] : [new("no_fit", "There is no power law: it needs unflagged points, with positive k and c, at two well separated frequencies.")];
            return new Summary([], warnings, Published(specimen));
        }
    }

    private static RingPowerLaw Fit(RingPoint[] points)
    {
        double[] hertz = [.. points.Select(point => point.FrequencyHz)];
        string[] sources = [.. points.SelectMany(point => point.Budget).Where(line => line.Common).Select(line => line.Source).Distinct()];

        // Each calibration error moves all the points together, so its effect is found by fitting them again, moved.
        (PowerLaw Law, double? ExponentU, double CommonU) Through(string key, Func<RingPoint, double> value, Func<BudgetLine, double> shift)
        {
            PowerLawFit fit = PowerLawFit.Through(hertz, [.. points.Select(value)], key);
            double[][] moves = [.. sources.Select(source => points.Select(point => point.Budget.Where(line => line.Source == source).Sum(shift) / value(point)).ToArray())];
            double tiltU = Findings.Combined(moves.Select(move => PowerLawFit.Through(hertz, [.. move.Select(Math.Exp)], key).Law.Exponent));
            return (fit.Law, fit.ExponentU is double scatterU ? double.Hypot(scatterU, tiltU) : null, Findings.Combined(moves.Select(move => move.Average())));
        }
        var stiffness = Through("stiffness_n_per_m", point => point.StiffnessNPerM, line => line.StiffnessUNPerM);
        var damping = Through("damping_ns_per_m", point => point.DampingNsPerM, line => line.DampingUNsPerM);
        return Laws(stiffness.Law, damping.Law) with
        {
            StiffnessExponentU = stiffness.ExponentU,
            DampingExponentU = damping.ExponentU,
            StiffnessCommonURatio = stiffness.CommonU,
            DampingCommonURatio = damping.CommonU,
            Points = points.Length,
            FromHz = hertz.Min(),
            ToHz = hertz.Max(),
        };
    }

    private static JsonObject? Published(RingSpecimen specimen)
    {
        return specimen.MaterialNames().Select(name => AlBenderTable.Find(name, specimen.InnerDiameterM, specimen.CordDiameterM, specimen.Squeeze)).FirstOrDefault(each => each is not null) is AlBenderRow row
            ? new JsonObject
            {
                ["source"] = "Al-Bender et al. (2017)",
                [RingPowerLaw.Key] = Json.ToObject(Laws(row.Stiffness, row.Damping) with { FromHz = 100, ToHz = 800 }),
            }
            : null;
    }

    private static RingPowerLaw Laws(PowerLaw stiffness, PowerLaw damping) => new(stiffness.Coefficient, stiffness.Exponent, damping.Coefficient, damping.Exponent);
}
