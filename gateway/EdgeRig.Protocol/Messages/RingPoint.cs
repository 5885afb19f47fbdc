namespace EdgeRig.Protocol.Messages;

/// <summary>One ring's stiffness and damping at one frequency.</summary>
public sealed record RingPoint : SweepPoint
{
    public required double LossFactor { get; init; }

    /// <summary>In the resonant-mass method: the mass's amplitude over the housing's, and the angle by which it lags.</summary>
    public double? AmplitudeRatio { get; init; }

    /// <inheritdoc cref="AmplitudeRatio"/>
    public double? PhaseLagRad { get; init; }

    /// <summary>In the resonant-mass method: the mass that would resonate at this frequency.</summary>
    public double? SuggestedMassKg { get; init; }
}

/// <summary>k = A w^a and c = B w^b, in SI with w in rad/s: <c>fits.power_law</c> of a run.</summary>
public sealed record RingPowerLaw(double StiffnessCoefficient, double StiffnessExponent, double DampingCoefficient, double DampingExponent)
{
    public const string Key = "power_law";

    /// <summary>From the scatter about the line, and from the calibration errors that tilt it.</summary>
    public double? StiffnessExponentU { get; init; }

    /// <inheritdoc cref="StiffnessExponentU"/>
    public double? DampingExponentU { get; init; }

    /// <summary>The relative uncertainty that calibration gives the whole curve. More points do not lessen it.</summary>
    public double? StiffnessCommonURatio { get; init; }

    /// <inheritdoc cref="StiffnessCommonURatio"/>
    public double? DampingCommonURatio { get; init; }

    public int? Points { get; init; }

    public double? FromHz { get; init; }

    public double? ToHz { get; init; }

    public double StiffnessAt(double hertz) => StiffnessCoefficient * Math.Pow(Math.Tau * hertz, StiffnessExponent);

    public double DampingAt(double hertz) => DampingCoefficient * Math.Pow(Math.Tau * hertz, DampingExponent);
}
