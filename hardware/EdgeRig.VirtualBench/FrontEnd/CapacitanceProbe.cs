namespace EdgeRig.VirtualBench.FrontEnd;

/// <summary>V = V0 gap / (gap + g0), less its value at the nominal gap, through a second-order Butterworth filter at 10 kHz.</summary>
/// <remarks>At 100 um it gives 20 mV/um, with g0 = 33 um. A larger electrode at a wider gap has the same capacitance and the same volts.</remarks>
internal sealed class CapacitanceProbe(double nominalGapM)
{
    private const double StrayGaps = 0.33, VoltsPerGap = 2, CornerHz = 10e3;
    private const double FullV = VoltsPerGap * (1 + StrayGaps) * (1 + StrayGaps) / StrayGaps;

    // The bilinear transform, not pre-warped: what must be right is the delay far below the corner.
    private const double K = Math.PI * CornerHz * World.StepS, Root2K = 1.4142135623730951 * K, Scale = 1 / (1 + Root2K + (K * K));
    private const double B0 = K * K * Scale, A1 = 2 * ((K * K) - 1) * Scale, A2 = (1 - Root2K + (K * K)) * Scale;

    private double _first, _second;

    public double VoltsPerMetre => VoltsPerGap / nominalGapM;

    public double Step(double gapM)
    {
        gapM = Math.Max(gapM, 0);
        double input = FullV * ((gapM / (gapM + (StrayGaps * nominalGapM))) - (1 / (1 + StrayGaps)));
        double output = (B0 * input) + _first;
        _first = (2 * B0 * input) - (A1 * output) + _second;
        _second = (B0 * input) - (A2 * output);
        return output;
    }
}
