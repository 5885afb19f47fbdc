using System.Numerics;
using CsCheck;
using EdgeRig.Analysis.Signals;
using EdgeRig.Tests.Support;
using MathNet.Numerics.Distributions;

namespace EdgeRig.Tests.Analysis.Signals;

public class SineFitTests
{
    private const int Count = 4000;
    private const double RateHz = 16000;

    // Time runs from the middle sample, as the phasors' does.
    private static Signal Sampled(Func<double, double> at) => new([.. Enumerable.Range(0, Count).Select(n => at((n - ((Count - 1) / 2.0)) / RateHz))], RateHz);

    private static double Wave(Complex phasor, double hertz, double t) => (phasor * Complex.FromPolarCoordinates(1, Math.Tau * hertz * t)).Real;

    [Fact]
    public void A_sine_on_a_drifting_mean_is_found_from_a_guess_most_of_a_bin_away() =>
        Gen.Select(Gen.Double[24, 3000], Gen.Double[-Math.PI, Math.PI], Gen.Double[-3, 3]).Seeded().Sample(
            (hertz, phase, offHz) =>
            {
                Complex phasor = Complex.FromPolarCoordinates(2, phase);
                Signal signal = Sampled(t => Wave(phasor, hertz, t) + 100 + (40 * t) - (900 * t * t * t));
                double found = SineFit.Frequency(signal, hertz + offHz);
                Assert.Equal(hertz, found, 1e-5);
                Assert.Equal(0, (SineFit.At(signal, found).Phasor - phasor).Magnitude, 1e-6);
            },
            iter: 40);

    [Fact]
    public void Distortion_is_the_root_sum_of_squares_of_the_harmonics() =>
        Assert.Equal(0.05, SineFit.At(Sampled(t => Wave(1, 203, t) + Wave(0.03, 406, t) + Wave(new(0, 0.04), 609, t)), 203).Distortion(), 1e-6);

    [Fact]
    public void Noise_and_coherence_follow_their_closed_forms_beside_a_strong_hum_line()
    {
        const double Sigma = 0.8;
        var random = new Random(5);
        ToneRatio[] ratios = [.. Enumerable.Range(0, 150).Select(_ => ToneRatio.Between(
            SineFit.At(Sampled(t => Wave(new(0, 1), 300, t) + Wave(0.1, 180, t) + Normal.Sample(random, 0, Sigma)), 300),
            SineFit.At(Sampled(t => Wave(1, 300, t)), 300)))];

        double expectedU = Sigma * Math.Sqrt(3.0 / Count);
        Assert.Equal(expectedU, ratios.Average(ratio => ratio.RelativeNoiseU), 0.07 * expectedU);
        Assert.Equal(expectedU, Math.Sqrt(ratios.Average(ratio => Math.Pow((ratio.Value - Complex.ImaginaryOne).Magnitude, 2)) / 2), 0.12 * expectedU);
        double noiseShare = 6 * Sigma * Sigma / (Count / 8) * 7 / 8;   // in one stretch, less the eighth that the mean takes up
        Assert.Equal(noiseShare, ratios.Average(ratio => 1 - ratio.Coherence), 0.12 * noiseShare);
    }
}
