using EdgeRig.Analysis.GasBearings;
using EdgeRig.Analysis.ORings;

namespace EdgeRig.Analysis.Rotors;

/// <summary>A rigid rotor on one gas bearing, or midway between two that are alike. Mass and load are the whole rotor's.</summary>
public sealed record Rotor(GasBearing Bearing, double MassKg, double LoadN)
{
    public int Bearings { get; init; } = 1;

    /// <summary>With two bearings, this adds the conical modes.</summary>
    public RotorInertia? Inertia { get; init; }

    /// <summary>Each bearing's. Null for a rigid one.</summary>
    public Bushing? Bushing { get; init; }

    internal Loading Loading => Loading.ByLoad(LoadN / Bearings);
}

/// <param name="TransverseKgM2">About the centre of mass.</param>
/// <param name="SpanM">Between the bearings' middles.</param>
public sealed record RotorInertia(double TransverseKgM2, double PolarKgM2, double SpanM);

/// <summary>A bearing's bushing, on a support that is the same in every direction.</summary>
/// <param name="Support">Stiffness and damping at a frequency in Hz, which is that of the whirl.</param>
/// <param name="IsConstant">Whether the support is the same at every frequency.</param>
public sealed record Bushing(double MassKg, Func<double, Estimate<RingDynamics>> Support, bool IsConstant = false)
{
    public static Bushing OnSpring(double massKg, double stiffnessNPerM, double dampingNsPerM) =>
        new(massKg, hertz => new(new(hertz, stiffnessNPerM, dampingNsPerM), []), IsConstant: true);
}

/// <summary>A small motion exp(growth t) about the balance.</summary>
/// <param name="FrequencyHz">0 for a creep that does not whirl.</param>
/// <param name="IsForward">Whether the shaft goes round in the bore the way that it turns.</param>
public sealed record WhirlMode(double GrowthRatePerS, double FrequencyHz, bool IsConical, bool IsForward)
{
    /// <summary>Positive when stable. A creep has none.</summary>
    public double? LogDecrement => FrequencyHz > 0 ? -GrowthRatePerS / FrequencyHz : null;
}
