using EdgeRig.Analysis.ORings;
using EdgeRig.Jobs.Fields;

namespace EdgeRig.Jobs.ORings;

internal sealed record ResonantRequest
{
    [Field("Everything that rides on the rings, probe targets and screws too.", Above = 0)]
    public required double MassKg { get; init; }

    [Field("The frequency of the shaker.", Above = 0)]
    public required double FrequencyHz { get; init; }

    [Field("The mass's amplitude over the housing's.", Above = 0)]
    public required double AmplitudeRatio { get; init; }

    [Field("By which the mass lags the housing: minus the transfer function's phase.", AtLeast = 0, AtMost = Math.PI)]
    public required double PhaseLagRad { get; init; }

    [Field("How many rings carry the mass.", AtLeast = 1)]
    public int Rings { get; init; } = 1;

    [Field("The housing's amplitude, to get that across the rings.", Unit = "um", Above = 0)]
    public double? HousingAmplitudeM { get; init; }

    [Field("Standard uncertainty of the mass.", AtLeast = 0)]
    public double? MassUKg { get; init; }

    [Field("Standard uncertainty of the frequency.", AtLeast = 0)]
    public double? FrequencyUHz { get; init; }

    [Field("Standard uncertainty of the amplitude ratio: absolute, not relative.", AtLeast = 0)]
    public double? AmplitudeRatioU { get; init; }

    [Field("Standard uncertainty of the lag.", AtLeast = 0)]
    public double? PhaseLagURad { get; init; }
}

internal sealed record ResonantResult
{
    [Field("Radial stiffness of one ring.")]
    public required double StiffnessNPerM { get; init; }

    [Field("Its standard uncertainty, when any input has one.")]
    public double? StiffnessUNPerM { get; init; }

    [Field("Radial damping of one ring.")]
    public required double DampingNsPerM { get; init; }

    [Field("Its standard uncertainty.")]
    public double? DampingUNsPerM { get; init; }

    [Field("w c / k.")]
    public required double LossFactor { get; init; }

    [Field("Its standard uncertainty.")]
    public double? LossFactorU { get; init; }

    [Field("The amplitude across the rings, when the housing's is given.", Unit = "um")]
    public double? AmplitudeM { get; init; }
}

internal sealed class ResonantJob() : Job<ResonantRequest, ResonantResult>("oring.resonant", "One ring's stiffness and damping, from a resonant-mass reading.")
{
    public override string Remarks => "Eqs. 3 to 5 of Bättig and Schiffmann, trusted for lags of 15 to 165 degrees. Uncertainties are propagated as independent.";

    protected override ResonantResult Run(ResonantRequest request, JobContext context)
    {
        var reading = new ResonantReading(request.MassKg, request.FrequencyHz, request.AmplitudeRatio, request.PhaseLagRad);
        RingDynamics ring = context.Take(ResonantMass.OneRing(reading, request.Rings));
        var result = new ResonantResult
        {
            StiffnessNPerM = ring.StiffnessNPerM,
            DampingNsPerM = ring.DampingNsPerM,
            LossFactor = ring.LossFactor,
            AmplitudeM = request.HousingAmplitudeM * ResonantMass.RelativeMotion(reading),
        };
        if ((request.MassUKg ?? request.FrequencyUHz ?? request.AmplitudeRatioU ?? request.PhaseLagURad) is null)
        {
            return result;
        }
        var uncertainties = new ResonantReading(request.MassUKg ?? 0, request.FrequencyUHz ?? 0, request.AmplitudeRatioU ?? 0, request.PhaseLagURad ?? 0);
        (double stiffness, double damping, double lossFactor) = ResonantMass.Uncertainty(reading, uncertainties, request.Rings);
        return result with { StiffnessUNPerM = stiffness, DampingUNsPerM = damping, LossFactorU = lossFactor };
    }
}
