namespace EdgeRig.Protocol.Messages;

/// <summary>One ring's stiffness and damping at one frequency.</summary>
public sealed record RingPoint : SweepPoint
{
    public required double LossFactor { get; init; }
}

/// <summary>k = A w^a and c = B w^b, in SI with w in rad/s: <c>fits.power_law</c> of a run.</summary>
public sealed record RingPowerLaw(double StiffnessCoefficient, double StiffnessExponent, double DampingCoefficient, double DampingExponent)
{
    public const string Key = "power_law";

    /// <summary>From the scatter about the line. A calibration error common to all points is not in it.</summary>
    public double? StiffnessExponentU { get; init; }

    /// <inheritdoc cref="StiffnessExponentU"/>
    public double? DampingExponentU { get; init; }

    public int? Points { get; init; }

    public double? FromHz { get; init; }

    public double? ToHz { get; init; }

    public double StiffnessAt(double hertz) => StiffnessCoefficient * Math.Pow(Math.Tau * hertz, StiffnessExponent);

    public double DampingAt(double hertz) => DampingCoefficient * Math.Pow(Math.Tau * hertz, DampingExponent);
}
