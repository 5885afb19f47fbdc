using System.Numerics;
using EdgeRig.Analysis.Signals;
using EdgeRig.Gateway.Rigs;

namespace EdgeRig.Gateway.Methods;

/// <summary>The drive's tone in one channel.</summary>
/// <param name="Hum">The amplitude that was there with the drive off.</param>
internal sealed record Tone(Channel Channel, FittedSine Fit, double Hum)
{
    private const double LoudEnough = 5, SynthesiserStepHz = 0.1, ClockTolerance = 500e-6;

    /// <summary>Corrected for the channel's delay and filters.</summary>
    public Complex Phasor => Fit.Phasor / Channel.ResponseAt(Fit.Hertz);

    public double Amplitude => Phasor.Magnitude;

    /// <summary>The least amplitude that noise and hum cannot explain.</summary>
    public double Threshold => (5 * Fit.NoiseU) + (2 * Hum);

    public bool IsSeen => Fit.Amplitude > Threshold;

    /// <summary>Hum at the tone's own frequency adds a phasor of unknown angle, so each part of it has the variance a^2 / 2.</summary>
    public double RelativeHumU => Hum / Math.Sqrt(2) / Fit.Amplitude;

    /// <summary>Less than this may be the noise burst's own noise, which counts in the uncertainty but is not worth a flag.</summary>
    public bool HasPlainHum => Hum > 3 * Fit.NoiseU;

    public double RelativeU => double.Hypot(Fit.NoiseU / Fit.Amplitude, RelativeHumU);

    /// <summary>The drive is not locked to the ADC, so the frequency is fitted, in the channel where the tone stands out most.</summary>
    /// <returns>A tone for each channel, and its frequency if that is plainly not the one that was sent.</returns>
    public static (Tone[] Tones, double? StrayHz) Find(Burst burst, params ChannelNoise[] channels)
    {
        double sentHz = burst.Capture.FrequencyHz;
        Search[] searches = Array.ConvertAll(channels, noise => new Search(burst.Signal(noise.Channel), noise, sentHz));
        Search lead = searches.OrderByDescending(search => search.Loudness).First();
        (double toneHz, double toneUHz) = lead.Loudness > LoudEnough ? lead.Locate() : (sentHz, 0);
        bool isStray = Math.Abs(toneHz - sentHz) > SynthesiserStepHz + (ClockTolerance * sentHz) + (6 * toneUHz);
        return (Array.ConvertAll(searches, search => search.ToneAt(toneHz)), isStray ? toneHz : null);
    }

    private sealed class Search
    {
        private readonly Signal _signal;
        private readonly ChannelNoise _noise;
        private readonly double _guessHz;

        public Search(Signal signal, ChannelNoise noise, double sentHz)
        {
            FittedSine sent = SineFit.At(signal, sentHz);
            SpectralLine strongest = sent.Detrended.StrongestLine();

            // A frame that is still ringing can be louder than the tone. So the tone is elsewhere only if its own place holds no more
            // than noise, and what the Hann window leaks from the louder line.
            double bins = Math.Max(1.1, Math.Abs(strongest.Hertz - sentHz) / signal.BinHz), leaked = strongest.Amplitude / (Math.PI * bins * ((bins * bins) - 1));
            bool isElsewhere = strongest.Amplitude > 2 * sent.Amplitude && sent.Amplitude < (3 * leaked) + (5 * sent.NoiseU) + (2 * noise.HumAt(sentHz));
            (_signal, _noise, _guessHz) = (signal, noise, isElsewhere ? strongest.Hertz : sentHz);
            Loudness = noise.Loudness(isElsewhere ? strongest.Amplitude : sent.Amplitude);
        }

        public double Loudness { get; }

        // Whatever else is in the signal, such as a rig still ringing, pulls the fit as noise of that size would.
        public (double Hertz, double UHz) Locate()
        {
            FittedSine fit = SineFit.At(_signal, SineFit.Frequency(_signal, _guessHz));
            return (fit.Hertz, _signal.BinHz * Math.Max(fit.NoiseU / fit.Amplitude, fit.Unsteadiness() / 2));
        }

        public Tone ToneAt(double hertz) => new(_noise.Channel, SineFit.At(_signal, hertz), _noise.HumAt(hertz));
    }
}
