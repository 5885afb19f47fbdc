using System.Numerics;

namespace EdgeRig.Analysis.Spectra;

/// <summary>What a motion sensor measures. The value is the number of time derivatives of displacement.</summary>
public enum MotionKind
{
    Displacement = 0,
    Velocity = 1,
    Acceleration = 2,
}

/// <summary>Force over displacement, k + i w c, for motion that goes as exp(i w t). A mass m that moves too lowers k by m w^2.</summary>
public readonly record struct DynamicStiffness(double StiffnessNPerM, double DampingNsPerM)
{
    /// <summary>From force over motion in SI. Null where that settles nothing: at 0 Hz, or for a ratio of zero or infinity.</summary>
    public static DynamicStiffness? From(Complex forceOverMotion, MotionKind motion, double frequencyHz)
    {
        double omega = Math.Tau * frequencyHz;
        Complex stiffness = motion switch
        {
            MotionKind.Velocity => forceOverMotion * new Complex(0, omega),
            MotionKind.Acceleration => forceOverMotion * (-omega * omega),
            _ => forceOverMotion,
        };
        double damping = stiffness.Imaginary / omega;
        return stiffness != Complex.Zero && double.IsFinite(stiffness.Real) && double.IsFinite(damping) ? new(stiffness.Real, damping) : null;
    }
}
