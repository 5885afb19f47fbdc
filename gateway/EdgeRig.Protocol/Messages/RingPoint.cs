namespace EdgeRig.Protocol.Messages;

/// <summary>One ring's stiffness and damping at one frequency. Uncertainties are standard ones, of noise and calibration together.</summary>
public sealed record RingPoint : Versioned
{
    public required int Index { get; init; }

    public required double FrequencyHz { get; init; }

    /// <summary>Zero to peak, across the ring.</summary>
    public required double AmplitudeM { get; init; }

    public required double StiffnessNPerM { get; init; }

    public required double StiffnessUNPerM { get; init; }

    public required double DampingNsPerM { get; init; }

    public required double DampingUNsPerM { get; init; }

    public required double LossFactor { get; init; }

    public required double Coherence { get; init; }

    /// <summary>Harmonics over the fundamental, in the worse of force and motion.</summary>
    public required double Distortion { get; init; }

    public required IReadOnlyList<string> Flags { get; init; }

    /// <summary>What kept the amplitude from its target: <c>drive</c>, <c>force</c> or <c>settling</c>.</summary>
    public string? Limit { get; init; }

    /// <summary>What the flags mean for this point.</summary>
    public string? Note { get; init; }

    /// <summary>Zero to peak, on the load cell.</summary>
    public double ForceN { get; init; }

    /// <summary>The tone's own frequency, which the synthesiser's steps keep up to 0.05 Hz from the planned one.</summary>
    public double ToneFrequencyHz { get; init; }

    public double DriveLevel { get; init; }

    public DateTime TimeUtc { get; init; }

    /// <summary>Absent when the thermistor is open or shorted.</summary>
    public double? TemperatureK { get; init; }

    /// <summary>The stored bursts from which the point was computed.</summary>
    public int Burst { get; init; }

    /// <inheritdoc cref="Burst"/>
    public int NoiseBurst { get; init; }
}

public static class PointFlags
{
    public const string Clipped = "clipped", LowCoherence = "low_coherence", Distorted = "distorted", AmplitudeNotReached = "amplitude_not_reached";
    public const string PhaseOutOfRange = "phase_out_of_range", Hum = "hum", OutsideUsableBand = "outside_usable_band";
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
