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
        PowerLawFit stiffness = PowerLawFit.Through(hertz, [.. points.Select(point => point.StiffnessNPerM)], "stiffness_n_per_m");
        PowerLawFit damping = PowerLawFit.Through(hertz, [.. points.Select(point => point.DampingNsPerM)], "damping_ns_per_m");
        return Laws(stiffness.Law, damping.Law) with
        {
            StiffnessExponentU = stiffness.ExponentU,
            DampingExponentU = damping.ExponentU,
            Points = points.Length,
            FromHz = hertz.Min(),
            ToHz = hertz.Max(),
        };
    }

    private static JsonObject? Published(RingSpecimen specimen)
    {
        string material = specimen.Material?.Trim().ToLowerInvariant().Replace(' ', '-') ?? "";
        AlBenderRow? Row(string name) => AlBenderTable.Find(name, specimen.InnerDiameterM, specimen.CordDiameterM, specimen.Squeeze);
        return (Row(material) ?? Row($"{material}-{specimen.HardnessShoreA}")) is AlBenderRow row
            ? new JsonObject
            {
                ["source"] = "Al-Bender et al. (2017)",
                [RingPowerLaw.Key] = Json.ToObject(Laws(row.Stiffness, row.Damping) with { FromHz = 100, ToHz = 800 }),
            }
            : null;
    }

    private static RingPowerLaw Laws(PowerLaw stiffness, PowerLaw damping) => new(stiffness.Coefficient, stiffness.Exponent, damping.Coefficient, damping.Exponent);
}
