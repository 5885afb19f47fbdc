namespace EdgeRig.VirtualBench.Mechanics;

/// <summary>One method's shaker, frame and specimen, as a bench file describes them.</summary>
public interface IFixture
{
    /// <summary>The mechanics at rest, to be stepped by <paramref name="stepS"/>.</summary>
    IMechanics Start(double stepS);
}

public interface IMechanics
{
    /// <summary>How much wider the probe's gap is than at rest.</summary>
    double MotionM { get; }

    /// <summary>The force on the load cell.</summary>
    double ForceN { get; }

    void Step(double shakerV);
}
