using EdgeRig.Analysis;
using EdgeRig.Analysis.ORings;
using EdgeRig.Jobs.Fields;
using EdgeRig.Jobs.Plots;

namespace EdgeRig.Jobs.ORings;

internal enum RingModel { AlBender, AlBenderSize, Battig }

internal enum RingMaterial { Viton75, Viton90, Kalrez4079, Kalrez6375, Nbr }

/// <summary>Rings side by side, and the published model that describes them.</summary>
internal record RingSet
{
    [Field("The published model.")]
    public required RingModel Model { get; init; }

    [Field("The compound; battig is for nbr alone.")]
    public RingMaterial? Material { get; init; }

    [Field("Hardness, for battig.", Above = 0, Below = 100)]
    public double? HardnessShoreA { get; init; }

    [Field("The ring's inner diameter.", Above = 0)]
    public required double InnerDiameterM { get; init; }

    [Field("The diameter of the ring's cross-section.", Above = 0)]
    public required double CordDiameterM { get; init; }

    [Field("1 - gap / cord diameter.", Unit = "%", Above = 0, Below = 1)]
    public required double Squeeze { get; init; }

    [Field("How many rings stand side by side.", AtLeast = 1)]
    public int Rings { get; init; } = 1;

    /// <summary>All the rings together.</summary>
    public Estimate<RingDynamics> At(double frequencyHz)
    {
        var ring = new Ring(InnerDiameterM, CordDiameterM, Squeeze);
        Estimate<RingDynamics> one = Model switch
        {
            RingModel.AlBender => AlBender.FromRows(MaterialName(), ring, frequencyHz),
            RingModel.AlBenderSize => AlBender.FromSizeLaw(MaterialName(), ring, frequencyHz),
            _ when Material is not (null or RingMaterial.Nbr) => throw new ModelException("material", $"Model battig is for material nbr, not {MaterialName()}. Use model al-bender or al-bender-size."),
            _ => Battig.OneRing(HardnessShoreA ?? throw new ModelException("hardness_shore_a", "hardness_shore_a is missing, and model battig needs it. Add it: 70 or 90."), ring, frequencyHz),
        };
        return new(one.Value.Times(Rings), one.Warnings);
    }

    private string MaterialName() =>
        Field.Choice(Material ?? throw new ModelException("material", $"material is missing, and model {Field.Choice(Model)} needs it. Add it, such as viton-75."));
}

internal sealed record PredictRequest : RingSet
{
    [Field("The frequency of the vibration.", Above = 0)]
    public required double FrequencyHz { get; init; }

    [Field("The maker's tolerance either way, for battig's band.", AtLeast = 0, AtMost = 20)]
    public double HardnessToleranceShoreA { get; init; } = 5;
}

internal sealed record PredictResult
{
    [Field("Radial stiffness of all the rings.")]
    public required double StiffnessNPerM { get; init; }

    [Field("Radial damping of all the rings.")]
    public required double DampingNsPerM { get; init; }

    [Field("w c / k.")]
    public required double LossFactor { get; init; }

    [Field("battig: stiffness at the soft end of the hardness tolerance.")]
    public double? StiffnessLowNPerM { get; init; }

    [Field("battig: stiffness at the hard end; absent where that reaches 100 Shore A.")]
    public double? StiffnessHighNPerM { get; init; }

    [Field("battig: damping at the soft end.")]
    public double? DampingLowNsPerM { get; init; }

    [Field("battig: damping at the hard end.")]
    public double? DampingHighNsPerM { get; init; }
}

internal sealed class PredictJob() : Job<PredictRequest, PredictResult>("oring.predict", "Radial stiffness and damping of rings, from a published model.")
{
    public override string Remarks => """
        al-bender: the Viton and Kalrez rings that Al-Bender et al. (2017) measured, 100 to 800 Hz, 5 to 20 % squeeze.
        al-bender-size: their law for Viton of any size, at 200 Hz. It misses their own rings by 30 to 50 %.
        battig: NBR of 70 or 90 Shore A, by Bättig and Schiffmann, 1500 to 3750 Hz. We read their equations as giving a pair of rings; if they give one, true values are twice ours.
        """;

    public override IReadOnlyList<JobFile> Files => new[] { JobFile.Plot("Plot stiffness and damping against frequency.") };

    protected override PredictResult Run(PredictRequest request, JobContext context)
    {
        RingDynamics rings = context.Take(request.At(request.FrequencyHz));
        (double? low, double? high) = (null, null);
        if (request.HardnessShoreA is double hardness)
        {
            if (request.Model == RingModel.Battig)
            {
                (low, high) = Battig.ToleranceBand(hardness, request.HardnessToleranceShoreA);
            }
            else if (hardness != (request.Material == RingMaterial.Viton90 ? 90 : 75))
            {
                context.Warn("input_ignored", "hardness_shore_a has no effect on this model: the material sets the hardness.");
            }
        }
        context.Plot(() => Charts(request, rings, low, high));
        return new()
        {
            StiffnessNPerM = rings.StiffnessNPerM,
            DampingNsPerM = rings.DampingNsPerM,
            LossFactor = rings.LossFactor,
            StiffnessLowNPerM = low * rings.StiffnessNPerM,
            StiffnessHighNPerM = high * rings.StiffnessNPerM,
            DampingLowNsPerM = low * rings.DampingNsPerM,
            DampingHighNsPerM = high * rings.DampingNsPerM,
        };
    }

    private static Chart[] Charts(PredictRequest request, RingDynamics asked, double? low, double? high)
    {
        (double fromHz, double toHz) = request.Model == RingModel.Battig ? (Battig.LowestHz, Battig.HighestHz) : (AlBender.LowestHz, AlBender.HighestHz);
        RingDynamics[] curve = [.. Chart.Steps(Math.Min(fromHz, asked.FrequencyHz), Math.Max(toHz, asked.FrequencyHz), log: true).Select(hertz => request.At(hertz).Value)];
        Chart Panel(string? title, string axis, Func<RingDynamics, double> value)
        {
            Chart chart = new Chart(title, Chart.Linear("Frequency, Hz"), Chart.Linear(axis))
                .Line(Field.Choice(request.Model), curve.Select(point => (point.FrequencyHz, value(point))))
                .Points($"at {asked.FrequencyHz:G5} Hz", [(asked.FrequencyHz, value(asked))], size: 5);
            foreach ((double? factor, string sign, int style) in new[] { (high, "+", 1), (low, "-", 2) })
            {
                if (factor is double times)
                {
                    chart.Line($"{sign}{request.HardnessToleranceShoreA:G3} Shore A", curve.Select(point => (point.FrequencyHz, times * value(point))), style);
                }
            }
            return request.Model == RingModel.AlBenderSize ? chart : chart.Shade("tested range", fromHz, toHz);
        }
        string compound = request.Model == RingModel.Battig ? $"nbr {request.HardnessShoreA:G3} Shore A" : Field.Choice(request.Material ?? default);
        string title = $"{request.Rings} x {compound}, {1e3 * request.InnerDiameterM:G4} x {1e3 * request.CordDiameterM:G3} mm, {100 * request.Squeeze:G3} % squeeze";
        return [Panel(title, "Stiffness, kN/m", point => point.StiffnessNPerM / 1e3), Panel(null, "Damping, N s/m", point => point.DampingNsPerM)];
    }
}
