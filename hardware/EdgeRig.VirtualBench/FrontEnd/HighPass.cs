namespace EdgeRig.VirtualBench.FrontEnd;

/// <summary>A first-order high-pass, such as a coupling capacitor or a charge amplifier's leak, by the trapezoidal rule.</summary>
internal sealed class HighPass(double cornerHz)
{
    private readonly double _halfStep = Math.PI * cornerHz * World.StepS;
    private double _input, _output;

    public double Step(double input)
    {
        double output = (input - _input + ((1 - _halfStep) * _output)) / (1 + _halfStep);
        (_input, _output) = (input, Math.Abs(output) > 1e-100 ? output : 0);   // subnormal numbers are slow
        return _output;
    }
}
