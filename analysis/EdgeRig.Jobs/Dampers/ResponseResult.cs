using EdgeRig.Analysis.Dampers;
using EdgeRig.Jobs.Fields;

namespace EdgeRig.Jobs.Dampers;

/// <summary>One solution of one model.</summary>
internal sealed record OrbitRow
{
    [Field("The model.")]
    public required DamperModel Model { get; init; }

    [Field("The frequency of the drive.")]
    public double? FrequencyHz { get; init; }

    [Field("For a rotor, its speed, in place of the frequency.")]
    public double? SpeedRpm { get; init; }

    [Field("The orbit's radius over the clearance.")]
    public required double OrbitRadiusRatio { get; init; }

    [Field("False where a larger orbit needs less force: the journal jumps away from such an orbit.")]
    public required bool Stable { get; init; }

    [Field("Of the journal behind the driving force.")]
    public required double PhaseLagRad { get; init; }

    [Field("Fr, positive towards the centre.")]
    public required double RadialForceN { get; init; }

    [Field("Ft, against the whirl.")]
    public required double TangentialForceN { get; init; }

    [Field("For a shaft of beam elements, the radius of the orbit at the unbalance.", Unit = "um")]
    public double? DiskAmplitudeM { get; init; }

    public static OrbitRow Of((DamperModel Model, double FrequencyHz, ForcedOrbit Orbit) point) => new()
    {
        Model = point.Model,
        FrequencyHz = point.FrequencyHz,
        OrbitRadiusRatio = point.Orbit.OrbitRadiusRatio,
        Stable = point.Orbit.IsStable,
        PhaseLagRad = point.Orbit.PhaseLagRad,
        RadialForceN = point.Orbit.Force.RadialN,
        TangentialForceN = point.Orbit.Force.TangentialN,
    };
}

/// <summary>Response curves.</summary>
internal record ResponseResult : ModelResult
{
    [Field("density w clearance^2 / viscosity, at the two ends of the sweep.")]
    public required double[] LandReynoldsNumbers { get; init; }

    [Field("The same with the groove's clearance.")]
    public required double[] GrooveReynoldsNumbers { get; init; }

    [Field("Each model's largest orbit among the points.")]
    public required OrbitRow[] Peaks { get; init; }

    [Field("Every solution at every frequency, model by model.")]
    public required OrbitRow[] Points { get; init; }
}
