using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeRig.Analysis.Signals;

/// <summary>A sine fitted to a signal.</summary>
/// <param name="Detrended">The signal less its drift.</param>
/// <param name="Residual">The signal less its drift and the sine.</param>
public sealed record FittedSine(double Hertz, Complex Phasor, Signal Detrended, Signal Residual)
{
    private const int HighestHarmonic = 5;

    public double Amplitude => Phasor.Magnitude;

    /// <summary>The standard uncertainty, from noise, of each of the phasor's two parts.</summary>
    public double NoiseU { get; } = Math.Max(SineFit.NoiseNear(Residual, Hertz, Residual.PhasorAt), SineFit.QuantisationU(Residual));

    /// <summary>By how much the phasor of either half of the signal differs from the whole's, as a share of it.</summary>
    public double Unsteadiness() => Math.Max(Residual.Part(0, 2).PhasorAt(Hertz).Magnitude, Residual.Part(1, 2).PhasorAt(Hertz).Magnitude) / Amplitude;

    /// <summary>Harmonics 2 to 5 over the fundamental, counting only those that stand clear of the noise.</summary>
    public double Distortion() => Math.Sqrt(Enumerable.Range(2, HighestHarmonic - 1)
        .Where(harmonic => harmonic * Hertz < 0.45 * Residual.RateHz)
        .Select(harmonic => Residual.PhasorAt(harmonic * Hertz).Magnitude)
        .Sum(amplitude => amplitude > 4 * NoiseU ? amplitude * amplitude : 0)) / Amplitude;
}

/// <summary>The least-squares sine fits of IEEE 1057, with a cubic for drift, and Hann weights to keep other lines out.</summary>
public static class SineFit
{
    private const int DriftTerms = 4, Neighbours = 48;

    /// <summary>Amplitude and phase at a known frequency. The signal should hold four cycles or more.</summary>
    public static FittedSine At(Signal signal, double hertz)
    {
        double[][] basis = [.. Drift(signal), .. Sine(signal, hertz)];
        double[] weights = Solve(signal, basis);
        Signal detrended = Subtract(signal, basis[..DriftTerms], weights[..DriftTerms]);
        return new FittedSine(hertz, new Complex(weights[^2], -weights[^1]), detrended, Subtract(detrended, basis[DriftTerms..], weights[DriftTerms..]));
    }

    public static Signal Detrend(Signal signal)
    {
        double[][] basis = Drift(signal);
        return Subtract(signal, basis, Solve(signal, basis));
    }

    /// <summary>The frequency of the sine that lies within a bin of <paramref name="guessHz"/>, by Gauss-Newton steps.</summary>
    public static double Frequency(Signal signal, double guessHz)
    {
        double[][] drift = Drift(signal);
        double hertz = guessHz, stepHz = signal.BinHz;
        for (int pass = 0; pass < 8 && Math.Abs(stepHz) > 1e-4 * signal.BinHz; pass++)
        {
            // A sine a little off the guess is one whose phasor turns steadily: (a + b s) with s from -1 to 1 over the signal.
            double[][] sine = Sine(signal, hertz);
            double[] weights = Solve(signal, [.. drift, .. sine, .. sine.Select(wave => wave.Zip(drift[1], (value, s) => value * s).ToArray())]);
            double radiansOverHalf = (new Complex(weights[^2], -weights[^1]) / new Complex(weights[^4], -weights[^3])).Imaginary;
            stepHz = double.IsFinite(radiansOverHalf) ? Math.Clamp(radiansOverHalf / Math.PI, -0.5, 0.5) * signal.BinHz : 0;
            hertz = Math.Clamp(hertz + stepHz, guessHz - signal.BinHz, guessHz + signal.BinHz);
        }
        return hertz;
    }

    /// <summary>The standard deviation of each part of a phasor, from its values at frequencies beside <paramref name="hertz"/>.</summary>
    /// <remarks>Neighbours give the noise at the tone, whatever its colour. The median ignores hum and harmonics among them.</remarks>
    internal static double NoiseNear(Signal signal, double hertz, Func<double, Complex> phasorAt)
    {
        // Two bins apart, Hann-weighted phasors are independent of the fitted one and nearly so of each other.
        double[] powers = [.. Enumerable.Range(1, Neighbours).SelectMany(step => (int[])[2 * step, -2 * step])
            .Select(bins => hertz + (bins * signal.BinHz))
            .Where(each => each > 3 * signal.BinHz && each < 0.45 * signal.RateHz)
            .Take(Neighbours).Select(each => Math.Pow(phasorAt(each).Magnitude, 2)).Order()];
        return Math.Sqrt(powers[powers.Length / 2] / (2 * Math.Log(2)));   // the median of a chi-square with two degrees of freedom
    }

    // White noise of variance v gives each part of a Hann-weighted phasor a variance of 3 v / N. Rounding has v = step^2 / 12.
    internal static double QuantisationU(Signal signal) => signal.Resolution / Math.Sqrt(4 * signal.Samples.Length);

    // Legendre polynomials, which keep the normal equations well conditioned.
    private static double[][] Drift(Signal signal)
    {
        int count = signal.Samples.Length;
        double[][] terms = [new double[count], new double[count], new double[count], new double[count]];
        for (int n = 0; n < count; n++)
        {
            double s = ((2.0 * n) + 1 - count) / count;
            (terms[0][n], terms[1][n], terms[2][n], terms[3][n]) = (1, s, (1.5 * s * s) - 0.5, s * ((2.5 * s * s) - 1.5));
        }
        return terms;
    }

    private static double[][] Sine(Signal signal, double hertz)
    {
        double[] cosine = new double[signal.Samples.Length], sine = new double[signal.Samples.Length];
        Complex turn = Complex.FromPolarCoordinates(1, Math.Tau * hertz / signal.RateHz), rotor = signal.StartOf(hertz);
        for (int n = 0; n < cosine.Length; n++, rotor *= turn)
        {
            (cosine[n], sine[n]) = (rotor.Real, rotor.Imaginary);
        }
        return [cosine, sine];
    }

    private static double[] Solve(Signal signal, double[][] basis)
    {
        Matrix<double> normal = Matrix<double>.Build.Dense(basis.Length, basis.Length);
        double[] right = new double[basis.Length];
        for (int row = 0; row < basis.Length; row++)
        {
            right[row] = WeightedDot(signal.Weights, basis[row], signal.Samples);
            for (int column = 0; column <= row; column++)
            {
                normal[row, column] = normal[column, row] = WeightedDot(signal.Weights, basis[row], basis[column]);
            }
        }
        return normal.LU().Solve(CreateVector.Dense(right)).ToArray();
    }

    private static double WeightedDot(ReadOnlySpan<double> weights, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int n = 0; n < weights.Length; n++)
        {
            sum += weights[n] * a[n] * b[n];
        }
        return sum;
    }

    private static Signal Subtract(Signal signal, double[][] basis, double[] weights)
    {
        double[] rest = signal.Samples.ToArray();
        for (int term = 0; term < basis.Length; term++)
        {
            for (int n = 0; n < rest.Length; n++)
            {
                rest[n] -= weights[term] * basis[term][n];
            }
        }
        return signal.With(rest);
    }
}
