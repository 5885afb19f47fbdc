using EdgeRig.Analysis.Signals;
using EdgeRig.Gateway.Rigs;

namespace EdgeRig.Gateway.Methods.Direct;

/// <summary>Both channels with the drive off.</summary>
internal sealed record NoiseSurvey(int Burst, ChannelNoise Force, ChannelNoise Motion)
{
    public static NoiseSurvey Of(Burst burst, Rig rig) => new(burst.Number, new(burst, rig[Roles.ForceX]), new(burst, rig[Roles.ProbeX]));
}

/// <summary>The drive's tone in one channel.</summary>
/// <param name="Hum">The amplitude that was there with the drive off.</param>
internal sealed record Tone(Channel Channel, FittedSine Fit, double Hum)
{
    /// <summary>Corrected for the channel's filters.</summary>
    public double Amplitude => Fit.Amplitude / Channel.ResponseAt(Fit.Hertz).Magnitude;

    /// <summary>The least amplitude that noise and hum cannot explain.</summary>
    public double Threshold => (5 * Fit.NoiseU) + (2 * Hum);

    public bool IsSeen => Fit.Amplitude > Threshold;

    /// <summary>Hum at the tone's own frequency adds a phasor of unknown angle, so each part of it has the variance a^2 / 2.</summary>
    public double RelativeHumU => Hum / Math.Sqrt(2) / Fit.Amplitude;

    public double RelativeU => double.Hypot(Fit.NoiseU / Fit.Amplitude, RelativeHumU);
}

/// <summary>What one burst shows of the drive's tone.</summary>
/// <param name="StrayHz">Set when the tone is plainly somewhere other than where it was sent.</param>
internal sealed record Observation(Burst Burst, NoiseSurvey Noise, Tone Force, Tone Motion, double? StrayHz)
{
    private const double LoudEnough = 5, SynthesiserStepHz = 0.1, ClockTolerance = 500e-6;

    public double SentHz => Burst.Capture.FrequencyHz;

    public bool IsClipped => Burst.IsClipped(Force.Channel) || Burst.IsClipped(Motion.Channel);

    /// <summary>The size of the complex stiffness of all the rings.</summary>
    public double StiffnessNPerM => Force.Amplitude / Motion.Amplitude;

    /// <summary>The drive is not locked to the ADC, so the frequency is fitted, in the channel where the tone stands out more.</summary>
    public static Observation Of(Burst burst, NoiseSurvey noise)
    {
        double sentHz = burst.Capture.FrequencyHz;
        Signal force = burst.Signal(noise.Force.Channel), motion = burst.Signal(noise.Motion.Channel);
        Search lead = new[] { new Search(force, noise.Force, sentHz), new Search(motion, noise.Motion, sentHz) }.MaxBy(search => search.Loudness)!;
        (double toneHz, double toneUHz) = lead.Loudness > LoudEnough ? lead.Locate() : (sentHz, 0);
        bool isStray = Math.Abs(toneHz - sentHz) > SynthesiserStepHz + (ClockTolerance * sentHz) + (6 * toneUHz);

        Tone ToneIn(Signal signal, ChannelNoise channel) => new(channel.Channel, SineFit.At(signal, toneHz), channel.HumAt(toneHz));
        return new Observation(burst, noise, ToneIn(force, noise.Force), ToneIn(motion, noise.Motion), isStray ? toneHz : null);
    }

    private sealed class Search
    {
        private readonly Signal _signal;
        private readonly double _guessHz;

        public Search(Signal signal, ChannelNoise noise, double sentHz)
        {
            FittedSine sent = SineFit.At(signal, sentHz);
            SpectralLine strongest = sent.Detrended.StrongestLine();
            bool isElsewhere = strongest.Amplitude > 2 * sent.Amplitude;
            (_signal, _guessHz) = (signal, isElsewhere ? strongest.Hertz : sentHz);
            Loudness = noise.Loudness(isElsewhere ? strongest.Amplitude : sent.Amplitude);
        }

        public double Loudness { get; }

        public (double Hertz, double UHz) Locate()
        {
            FittedSine fit = SineFit.At(_signal, SineFit.Frequency(_signal, _guessHz));
            return (fit.Hertz, _signal.BinHz * fit.NoiseU / fit.Amplitude);
        }
    }
}
