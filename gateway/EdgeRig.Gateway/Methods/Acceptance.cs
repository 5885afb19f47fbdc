using EdgeRig.Inputs;
using EdgeRig.Inputs.Toml;
using EdgeRig.Inputs.Units;
using EdgeRig.Protocol.Messages;

namespace EdgeRig.Gateway.Methods;

/// <summary>One limit of a plan's <c>[accept]</c>. A value within two uncertainties of it neither passes nor fails (JCGM 106).</summary>
/// <param name="AtHz">Null for every frequency.</param>
internal sealed record Acceptance(string Name, Bounds Allowed, double? AtHz)
{
    private static readonly Dictionary<string, (Quantity Quantity, Func<SweepPoint, (double Value, double U)> Of)> Kinds = new()
    {
        ["stiffness"] = (Quantity.Stiffness, point => (point.StiffnessNPerM, point.StiffnessUNPerM)),
        ["damping"] = (Quantity.Damping, point => (point.DampingNsPerM, point.DampingUNsPerM)),
        ["loss_factor"] = (new Quantity("a ratio", ""), LossFactor),
    };

    /// <param name="planned">The plan's frequencies.</param>
    public static Acceptance[] Read(TomlSection section, IEnumerable<double> planned) => [.. section.Allow(Kinds.Keys).Keys.Select(name =>
    {
        TomlSection limit = section.Section(name).Allow("min", "max", "at");
        double? Bound(string key) => limit.OptionalValue(key, Kinds[name].Quantity, Bounds.Any);
        var allowed = new Bounds(Bound("min") ?? double.NegativeInfinity, Bound("max") ?? double.PositiveInfinity);
        if (allowed == Bounds.Any || allowed.Low >= allowed.High)
        {
            throw section.Error(name, $"{name} has no range to accept.", "Give it a min, a max, or both with the min below the max.");
        }
        double? atHz = limit.OptionalValue("at", Quantity.Frequency, Bounds.Positive), nearestHz = atHz is null ? null : planned.DefaultIfEmpty().MinBy(hertz => Math.Abs(hertz - atHz.Value));
        return Math.Abs((nearestHz / atHz) - 1 ?? 0) > 1e-3
            ? throw limit.Error("at", $"the sweep has no point at {atHz} Hz.", $"The nearest is at \"{nearestHz} Hz\".")
            : new Acceptance(name, allowed, nearestHz);
    })];

    /// <summary>The worst of the verdicts, or null when there are none.</summary>
    public static string? Overall(IEnumerable<string> verdicts) => verdicts.MinBy(verdict => verdict switch { Verdicts.Fail => 0, Verdicts.Inconclusive => 1, _ => 2 });

    /// <param name="isWhole">Every planned point is there.</param>
    public AcceptanceResult Judge(IEnumerable<SweepPoint> points, bool isWhole)
    {
        (Quantity quantity, Func<SweepPoint, (double Value, double U)> of) = Kinds[Name];
        string wanted = Allowed.Describe(limit => quantity.Show(limit).Trim());
        var judged = points.Where(point => (AtHz ?? point.FrequencyHz) == point.FrequencyHz).Select(point =>
        {
            (double value, double uncertainty) = of(point);
            double margins = Math.Min(value - Allowed.Low, Allowed.High - value) / uncertainty;
            string verdict = point.Flags.Count > 0 || Math.Abs(margins) < 2 ? Verdicts.Inconclusive : margins > 0 ? Verdicts.Pass : Verdicts.Fail;
            string doubt = point.Flags.Count > 0 ? ", but that point is flagged" : verdict == Verdicts.Inconclusive ? ", which is within two uncertainties of the limit" : "";
            return (Margins: margins, Result: new AcceptanceResult(Name, verdict, $"{Name} must be {wanted}. At {point.FrequencyHz:0.#} Hz it is {quantity.Show(value).Trim()}{doubt}."));
        }).OrderBy(each => each.Margins).Select(each => each.Result).ToList();
        if (judged.Count == 0 || (AtHz is null && !isWhole))
        {
            judged.Add(new AcceptanceResult(Name, Verdicts.Inconclusive, $"{Name} must be {wanted}, but not every point for that was measured."));
        }
        string? worst = Overall(judged.Select(each => each.Verdict));
        return judged.First(each => each.Verdict == worst);
    }

    // Source by source, since a gain error moves k and c alike and leaves their ratio alone.
    private static (double, double) LossFactor(SweepPoint point)
    {
        double omega = Math.Tau * point.FrequencyHz, loss = omega * point.DampingNsPerM / point.StiffnessNPerM;
        double Share(BudgetLine line) => line.Common ? (omega * line.DampingUNsPerM) - (loss * line.StiffnessUNPerM) : double.Hypot(omega * line.DampingUNsPerM, loss * line.StiffnessUNPerM);
        return (loss, Findings.Combined(point.Budget.Select(Share)) / Math.Abs(point.StiffnessNPerM));
    }
}
