namespace EdgeRig.VirtualBench.FrontEnd;

/// <summary>V = V0 gap / (gap + g0), less its value at the nominal gap, through a second-order Butterworth filter at 10 kHz.</summary>
internal sealed class CapacitanceProbe
{
    public const double NominalGapM = 100e-6, VoltsPerMetre = 20e-3 / 1e-6;
    private const double StrayGapM = 33e-6, CornerHz = 10e3;
    private const double FullV = VoltsPerMetre * (NominalGapM + StrayGapM) * (NominalGapM + StrayGapM) / StrayGapM;

    // The bilinear transform, not pre-warped: what must be right is the delay far below the corner.
    private const double K = Math.PI * CornerHz * World.StepS, Root2K = 1.4142135623730951 * K, Scale = 1 / (1 + Root2K + (K * K));
    private const double B0 = K * K * Scale, A1 = 2 * ((K * K) - 1) * Scale, A2 = (1 - Root2K + (K * K)) * Scale;

    private double _first, _second;

    public double Step(double gapM)
    {
        gapM = Math.Max(gapM, 0);
        double input = FullV * ((gapM / (gapM + StrayGapM)) - (NominalGapM / (NominalGapM + StrayGapM)));
        double output = (B0 * input) + _first;
        _first = (2 * B0 * input) - (A1 * output) + _second;
        _second = (B0 * input) - (A2 * output);
        return output;
    }
}
