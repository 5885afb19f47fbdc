using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace EdgeRig.Analysis.Signals;

/// <summary>A spectral line: its frequency and its zero-to-peak amplitude.</summary>
public readonly record struct SpectralLine(double Hertz, double Amplitude);

/// <summary>Evenly spaced samples of one channel. Every phasor is zero to peak, Hann-weighted, with its phase at the middle sample.</summary>
public sealed class Signal
{
    private readonly double[] _samples;

    /// <param name="resolution">The step between two of the converter's codes, below which no noise can be seen.</param>
    public Signal(double[] samples, double rateHz, double resolution = 0)
        : this(samples, rateHz, resolution, [.. samples.Select((_, n) => 0.5 - (0.5 * Math.Cos(Math.Tau * (n + 0.5) / samples.Length)))])
    {
    }

    private Signal(double[] samples, double rateHz, double resolution, double[] weights) =>
        (_samples, RateHz, Resolution, Weights) = (samples, rateHz, resolution, weights);

    public ReadOnlySpan<double> Samples => _samples;

    public double RateHz { get; }

    public double Resolution { get; }

    /// <summary>One over the duration.</summary>
    public double BinHz => RateHz / _samples.Length;

    internal double[] Weights { get; }

    public Complex PhasorAt(double hertz)
    {
        Complex turn = Complex.FromPolarCoordinates(1, -Math.Tau * hertz / RateHz), rotor = Complex.Conjugate(StartOf(hertz)), sum = 0;
        for (int n = 0; n < _samples.Length; n++, rotor *= turn)
        {
            sum += Weights[n] * _samples[n] * rotor;
        }
        return 4 * sum / _samples.Length;
    }

    /// <summary>Weighted as the phasors are, so on a drifting signal it is the level about which they were taken.</summary>
    public double Mean() => PhasorAt(0).Real / 2;

    /// <summary>The strongest line at three cycles or more, to within a quarter of a bin. Remove any drift first.</summary>
    public SpectralLine StrongestLine()
    {
        var spectrum = new Complex[BitOperations.RoundUpToPowerOf2((uint)(2 * _samples.Length))];
        for (int n = 0; n < _samples.Length; n++)
        {
            spectrum[n] = Weights[n] * _samples[n];
        }
        Fourier.Forward(spectrum, FourierOptions.NoScaling);
        int first = (int)Math.Ceiling(3.0 * spectrum.Length / _samples.Length);
        int peak = Enumerable.Range(first, (spectrum.Length / 2) - first).MaxBy(bin => spectrum[bin].Magnitude);
        return new SpectralLine(peak * RateHz / spectrum.Length, 4 * spectrum[peak].Magnitude / _samples.Length);
    }

    /// <summary>One of <paramref name="parts"/> equal stretches.</summary>
    public Signal Part(int index, int parts)
    {
        int length = _samples.Length / parts;
        return new Signal(_samples[(index * length)..((index + 1) * length)], RateHz, Resolution);
    }

    /// <summary>exp(i w t) at the first sample.</summary>
    internal Complex StartOf(double hertz) => Complex.FromPolarCoordinates(1, -Math.PI * hertz * (_samples.Length - 1) / RateHz);

    internal Signal With(double[] samples) => new(samples, RateHz, Resolution, Weights);
}
