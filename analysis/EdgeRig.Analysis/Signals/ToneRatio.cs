using System.Numerics;

namespace EdgeRig.Analysis.Signals;

/// <summary>One channel over another at a single tone, which is the H1 estimate there.</summary>
/// <param name="RelativeNoiseU">The standard uncertainty from noise of the ratio's logarithm: of its relative size, and of its phase in radians.</param>
/// <param name="Coherence">Between the two channels at the tone, over eight stretches of the record.</param>
public sealed record ToneRatio(Complex Value, double RelativeNoiseU, double Coherence)
{
    private const int Stretches = 8;

    /// <summary>Both fits must be at one frequency, on samples taken together.</summary>
    public static ToneRatio Between(FittedSine response, FittedSine excitation)
    {
        // Real motion at other frequencies shows in both channels and leaves the ratio alone, so take the noise of the difference.
        double noise = SineFit.NoiseNear(
            response.Residual,
            response.Hertz,
            hertz => (response.Residual.PhasorAt(hertz) / response.Phasor) - (excitation.Residual.PhasorAt(hertz) / excitation.Phasor));
        double rounding = double.Hypot(SineFit.QuantisationU(response.Residual) / response.Amplitude, SineFit.QuantisationU(excitation.Residual) / excitation.Amplitude);
        return new ToneRatio(response.Phasor / excitation.Phasor, Math.Max(noise, rounding), CoherenceOf(response, excitation));
    }

    private static double CoherenceOf(FittedSine response, FittedSine excitation)
    {
        Complex cross = 0;
        double responsePower = 0, excitationPower = 0;
        for (int stretch = 0; stretch < Stretches; stretch++)
        {
            Complex y = PhasorOver(response, stretch), x = PhasorOver(excitation, stretch);
            cross += y * Complex.Conjugate(x);
            responsePower += y.Magnitude * y.Magnitude;
            excitationPower += x.Magnitude * x.Magnitude;
        }
        return Math.Min(1, cross.Magnitude * cross.Magnitude / (responsePower * excitationPower));
    }

    // The fitted sine is added as a phasor: taken from a few cycles of samples, its negative frequency would leak in.
    private static Complex PhasorOver(FittedSine fit, int stretch)
    {
        Signal part = fit.Residual.Part(stretch, Stretches);
        double middleS = (((stretch + 0.5) * part.Samples.Length) - (fit.Residual.Samples.Length / 2.0)) / part.RateHz;
        return fit.Phasor + (part.PhasorAt(fit.Hertz) * Complex.FromPolarCoordinates(1, -Math.Tau * fit.Hertz * middleS));
    }
}
