namespace EdgeRig.Protocol.Messages;

/// <summary>A damper on one round orbit. Forces are the film's alone, with the fixture's taken off.</summary>
/// <remarks>Phasors are such that x = Re(X exp(i w t)), with X real.</remarks>
public sealed record DamperPoint : SweepPoint
{
    public const string Forward = "forward", Backward = "backward";

    /// <summary>Forward turns from +x to +y.</summary>
    public required string Direction { get; init; }

    public required double OrbitRadiusRatio { get; init; }

    /// <summary>Positive towards the centre.</summary>
    public required double RadialForceN { get; init; }

    public double RadialForceUN { get; init; }

    /// <summary>Positive against the whirl.</summary>
    public required double TangentialForceN { get; init; }

    public double TangentialForceUN { get; init; }

    /// <summary>The circle that turns the other way, over the orbit's own: 0 for a round orbit.</summary>
    public required double BackwardRatio { get; init; }

    /// <summary>How far the orbit's centre is from where the journal rested.</summary>
    public double OffsetM { get; init; }

    public double XRealM { get; init; }

    public double XImagM { get; init; }

    public double YRealM { get; init; }

    public double YImagM { get; init; }

    public double ForceXRealN { get; init; }

    public double ForceXImagN { get; init; }

    public double ForceYRealN { get; init; }

    public double ForceYImagN { get; init; }

    /// <summary>Force over motion along each axis with the fixture left in, which is what a baseline gives to a later run.</summary>
    public double WholeXRealNPerM { get; init; }

    public double WholeXImagNPerM { get; init; }

    public double WholeYRealNPerM { get; init; }

    public double WholeYImagNPerM { get; init; }

    /// <summary>The share of the stiffness's uncertainty that comes from this run's noise and hum.</summary>
    public double NoiseUNPerM { get; init; }
}

/// <summary>K - M w^2 + i w C through a damper's unflagged points: <c>fits.damper</c> of a run.</summary>
public sealed record DamperCoefficientsFit(double StiffnessNPerM, double DampingNsPerM, double AddedMassKg, int Points, double FromHz, double ToHz, double RmsMiss)
{
    public const string Key = "damper";

    public double? StiffnessUNPerM { get; init; }

    public double? DampingUNsPerM { get; init; }

    public double? AddedMassUKg { get; init; }

    /// <summary>The stiffness at 0 Hz by the three slowest frequencies alone.</summary>
    public double? StaticStiffnessNPerM { get; init; }

    public double? StaticStiffnessUNPerM { get; init; }
}

/// <summary>One row of a run's <c>ranking</c>, best first.</summary>
/// <param name="RmsMiss">The model's force against the measured one, as a share of that.</param>
public sealed record RankedDamperModel(string Model, string Cavitation, double RmsMiss);
