using System.Numerics;
using EdgeRig.Protocol.Messages;

namespace EdgeRig.Gateway.Methods.DamperOrbit;

/// <summary>By how much shaker Y's gain and phase must differ from exact quadrature with X, for a round orbit.</summary>
/// <remarks>
/// It works in the logarithm of Y over X. With no coupling between the axes, an error there is cured by the same change of drive.
/// A film's cross terms change that slope, so it is measured on the way, as the secant method does.
/// </remarks>
internal sealed class RoundnessTrim
{
    private const double LargestGainStep = 0.35, LargestGain = 3, SmallestTellingStep = 0.004;

    private Complex _trim, _slope = 1;
    private (Complex Trim, Complex Error)? _last;

    /// <summary>Each shaker's level over their geometric mean.</summary>
    public (double X, double Y) Shares => (Math.Exp(-_trim.Real / 2), Math.Exp(_trim.Real / 2));

    public double LeadRad(string direction) => _trim.Imaginary + (direction == DamperPoint.Forward ? -Math.PI / 2 : Math.PI / 2);

    /// <summary>The trim itself is kept, since the shakers' mismatch changes little from one point to the next.</summary>
    public void StartPoint() => (_slope, _last) = (1, null);

    public void Correct(Complex error)
    {
        if (_last is var (trim, lastError) && (_trim - trim).Magnitude > SmallestTellingStep && (error - lastError) / (_trim - trim) is { Magnitude: > 0.1 and < 10 } slope)
        {
            _slope = slope;
        }
        _last = (_trim, error);
        Complex step = -error / _slope;
        _trim = new Complex(Math.Clamp(_trim.Real + Math.Clamp(step.Real, -LargestGainStep, LargestGainStep), -LargestGain, LargestGain), _trim.Imaginary + step.Imaginary);
    }
}
