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

/// <summary>A support's stiffness and damping against frequency in Hz, the same in every direction.</summary>
/// <param name="Doubts">The warnings for using it at a frequency. They are apart, since a search asks for millions of values.</param>
public sealed record SupportLaw(Func<double, RingDynamics> At, Func<double, IReadOnlyList<ModelWarning>> Doubts)
{
    public SupportLaw Times(double factor) => this with { At = hertz => At(hertz).Times(factor) };
}

/// <summary>A bearing's bushing. Its support is taken at the frequency of each mode.</summary>
public sealed record Bushing(double MassKg, SupportLaw Support)
{
    internal bool IsConstant { get; private init; }

    public static Bushing OnSpring(double massKg, double stiffnessNPerM, double dampingNsPerM) =>
        new(massKg, new(hertz => new(hertz, stiffnessNPerM, dampingNsPerM), _ => [])) { IsConstant = true };
}

/// <summary>A small motion exp(growth t) about the balance.</summary>
/// <param name="FrequencyHz">0 for a creep that does not whirl.</param>
/// <param name="IsForward">Whether the shaft goes round in the bore the way that it turns.</param>
public sealed record WhirlMode(double GrowthRatePerS, double FrequencyHz, bool IsConical, bool IsForward)
{
    /// <summary>Positive when stable. A creep has none.</summary>
    public double? LogDecrement => FrequencyHz > 0 ? -GrowthRatePerS / FrequencyHz : null;
}
