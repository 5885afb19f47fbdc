using EdgeRig.Jobs.Fields;
using EdgeRig.Jobs.Plots;

namespace EdgeRig.Jobs.Dampers;

internal sealed record UnbalanceRequest : SprungJournal
{
    [Field("The frequency of the rotating force.", Above = 0)]
    public required double FrequencyHz { get; init; }
}

internal sealed record UnbalanceResult : ModelResult
{
    [Field("Every solution, ascending.")]
    public required double[] OrbitRadiusRatios { get; init; }

    [Field("Whether each is stable against a jump.")]
    public required bool[] Stable { get; init; }

    [Field("density w clearance^2 / viscosity.")]
    public required double LandReynoldsNumber { get; init; }

    [Field("The same with the groove's clearance.")]
    public required double GrooveReynoldsNumber { get; init; }

    [Field("With no model named: the smallest and the largest orbit among the models.")]
    public double[]? OrbitRadiusRatioSpread { get; init; }

    [Field("Each solution's phase and forces; with no model named, those of every model.")]
    public required OrbitRow[] Solutions { get; init; }
}

internal sealed class UnbalanceJob() : Job<UnbalanceRequest, UnbalanceResult>("sfd.unbalance", "Every orbit of a sprung journal under a rotating force, at one frequency.")
{
    public override string Remarks => $"Solves ((k - m w^2) e + Fr)^2 + Ft^2 = F^2. For a range of frequencies, use sfd sweep.\n{ModelChoice.Remarks}";

    public override IReadOnlyList<JobFile> Files => new[] { JobFile.Plot("Plot the response up to twice this frequency, with these solutions marked.") };

    protected override UnbalanceResult Run(UnbalanceRequest request, JobContext context)
    {
        var choice = new ModelChoice(request);
        double hertz = request.FrequencyHz;
        var curves = new ResponseCurves(choice, [request.Balance(hertz)], context);
        context.Warn(curves.Doubts());
        OrbitRow[] rows = [.. curves.All.Select(point => OrbitRow.Of(point) with { FrequencyHz = null })], own = Array.FindAll(rows, row => row.Model == choice.Model);
        context.Plot(() =>
        [
            new ResponseCurves(choice, Array.ConvertAll(Chart.Steps(hertz / 40, 2 * hertz, log: false, count: 79), request.Balance), context)
                .Draw($"{request.ForceN:G4} N", "Frequency, Hz").Points($"at {hertz:G5} Hz", own.Select(row => (hertz, row.OrbitRadiusRatio)), style: 6, size: 5),
        ]);
        return new()
        {
            Model = choice.Model,
            Guideline = choice.Reason,
            OrbitRadiusRatios = Array.ConvertAll(own, row => row.OrbitRadiusRatio),
            Stable = Array.ConvertAll(own, row => row.Stable),
            LandReynoldsNumber = choice.Damper.LandReynolds(hertz),
            GrooveReynoldsNumber = choice.Damper.GrooveReynolds(hertz),
            OrbitRadiusRatioSpread = choice.Compares && rows.Length > 0 ? [rows.Min(row => row.OrbitRadiusRatio), rows.Max(row => row.OrbitRadiusRatio)] : null,
            Solutions = rows,
        };
    }
}
