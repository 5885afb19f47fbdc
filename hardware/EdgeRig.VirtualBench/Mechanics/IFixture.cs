namespace EdgeRig.VirtualBench.Mechanics;

/// <summary>One method's shakers, frame, specimen and sensors, as a bench file describes them.</summary>
public interface IFixture
{
    SensorKit Sensors { get; }

    /// <summary>The mechanics at rest, to be stepped by <paramref name="stepS"/>.</summary>
    IMechanics Start(double stepS);

    /// <summary>The fixture after the operator has done what a prompt asked.</summary>
    IFixture Mount(Mounting mounting, Random random) => this;
}

/// <summary>The sensors that suit a fixture.</summary>
/// <param name="ForceCornerHz">A charge amplifier's leak, or 0 for a strain gauge.</param>
/// <param name="OverloadN">Where the safety chain's comparator is set.</param>
public sealed record SensorKit(double NominalGapM, double VoltsPerNewton, double ForceCornerHz, double ForceNoiseN, double OverloadN);

/// <summary>A value along each of the two axes.</summary>
public readonly record struct Pair(double X, double Y);

public interface IMechanics
{
    /// <summary>How much wider the probes' gaps are than at rest.</summary>
    Pair MotionM { get; }

    /// <summary>The forces on the load cells.</summary>
    Pair ForceN { get; }

    /// <param name="toneHz">The drive's frequency, for a specimen whose model is known only frequency by frequency.</param>
    void Step(Pair shakersV, double toneHz);
}
