using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace EdgeRig.Analysis.Spectra;

/// <summary>One line of a transfer function. Where either signal holds nothing, H1 and the coherence are zero.</summary>
/// <param name="ExcitationShare">This line's part of the excitation's power, from 0 to 1.</param>
/// <param name="ResponseShare">The same for the response.</param>
public readonly record struct TransferLine(Complex H1, double Coherence, double ExcitationShare, double ResponseShare);

/// <summary>Estimates response over excitation from samples that arrive in blocks of any size. It holds one segment, never the record.</summary>
/// <remarks>Welch (1967) averaging with half overlap and each segment's mean removed. H1 is Gxy / Gxx (Bendat and Piersol).</remarks>
public sealed class TransferEstimator
{
    public const int ShortestSegment = 4;

    // Round-off in the transform leaves about 1e-30 of the total power on every line.
    private const double RoundOffShare = 1e-26;

    private readonly double[] _weights;
    private readonly Signal _excitation, _response;
    private readonly Complex[] _cross;
    private int _filled;

    public TransferEstimator(int segment, SpectralWindow window)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(segment, ShortestSegment);
        _weights = window.Weights(segment);
        (_excitation, _response) = (new Signal(segment), new Signal(segment));
        _cross = new Complex[(segment / 2) + 1];
    }

    /// <summary>How many whole segments have been averaged.</summary>
    public int Averages { get; private set; }

    /// <summary>Takes the next samples of both signals, as many of one as of the other.</summary>
    public void Add(ReadOnlySpan<double> excitation, ReadOnlySpan<double> response)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(response.Length, excitation.Length);
        for (int taken = 0; taken < excitation.Length;)
        {
            int count = Math.Min(_weights.Length - _filled, excitation.Length - taken);
            excitation.Slice(taken, count).CopyTo(_excitation.Samples.AsSpan(_filled));
            response.Slice(taken, count).CopyTo(_response.Samples.AsSpan(_filled));
            taken += count;
            _filled += count;
            if (_filled == _weights.Length)
            {
                AverageSegment();
            }
        }
    }

    /// <summary>The estimate so far. Line i lies at i / segment of the sample rate.</summary>
    public TransferLine[] Lines()
    {
        double excitationTotal = _excitation.Power.Sum(), responseTotal = _response.Power.Sum();
        var lines = new TransferLine[_cross.Length];
        for (int i = 0; i < lines.Length; i++)
        {
            double gxx = _excitation.Power[i], gyy = _response.Power[i], gxy = _cross[i].Magnitude;
            double excitationShare = gxx > 0 ? gxx / excitationTotal : 0, responseShare = gyy > 0 ? gyy / responseTotal : 0;
            lines[i] = Math.Min(excitationShare, responseShare) > RoundOffShare
                ? new TransferLine(_cross[i] / gxx, Math.Min(1, gxy / gxx * (gxy / gyy)), excitationShare, responseShare)
                : new TransferLine(Complex.Zero, 0, excitationShare, responseShare);
        }
        return lines;
    }

    private void AverageSegment()
    {
        Complex[] x = _excitation.Transform(_weights), y = _response.Transform(_weights);
        for (int i = 0; i < _cross.Length; i++)
        {
            _cross[i] += Complex.Conjugate(x[i]) * y[i];
        }
        Averages++;
        _filled = _weights.Length / 2;
        _excitation.Samples.AsSpan(^_filled).CopyTo(_excitation.Samples);
        _response.Samples.AsSpan(^_filled).CopyTo(_response.Samples);
    }

    private sealed class Signal(int segment)
    {
        private readonly Complex[] _spectrum = new Complex[segment];

        public double[] Samples { get; } = new double[segment];

        public double[] Power { get; } = new double[(segment / 2) + 1];

        /// <summary>The spectrum of the segment at hand, whose power is added to the sum.</summary>
        public Complex[] Transform(double[] weights)
        {
            // Measured from the first sample, so that a constant signal gives exactly zero and not round-off.
            double origin = Samples[0], sum = 0;
            foreach (double sample in Samples)
            {
                sum += sample - origin;
            }
            double mean = sum / segment;
            for (int i = 0; i < segment; i++)
            {
                _spectrum[i] = (Samples[i] - origin - mean) * weights[i];
            }
            Fourier.Forward(_spectrum, FourierOptions.Matlab);
            for (int i = 0; i < Power.Length; i++)
            {
                Power[i] += (_spectrum[i].Real * _spectrum[i].Real) + (_spectrum[i].Imaginary * _spectrum[i].Imaginary);
            }
            return _spectrum;
        }
    }
}
