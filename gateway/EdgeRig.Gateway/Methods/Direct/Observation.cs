using EdgeRig.Gateway.Rigs;

namespace EdgeRig.Gateway.Methods.Direct;

/// <summary>What one burst shows of the drive's tone.</summary>
/// <param name="StrayHz">Set when the tone is plainly somewhere other than where it was sent.</param>
internal sealed record Observation(Burst Burst, NoiseSurvey Noise, Tone Force, Tone Motion, double? StrayHz) : ISighting
{
    public static readonly string[] Channels = [Roles.ForceX, Roles.ProbeX];

    public double SentHz => Burst.Capture.FrequencyHz;

    public bool IsClipped => Burst.IsClipped(Force.Channel) || Burst.IsClipped(Motion.Channel);

    /// <summary>The size of the complex stiffness of all the rings.</summary>
    public double? StiffnessNPerM => Force.Amplitude / Motion.Amplitude;

    public IReadOnlyList<Tone> Needed => [Force, Motion];

    public Tone Load => Force;

    public (double Metres, double RelativeU) Held => (Motion.Amplitude, Motion.RelativeU);

    public static Observation Of(Burst burst, NoiseSurvey noise)
    {
        (Tone[] tones, double? strayHz) = Tone.Find(burst, noise.Of(Channels));
        return new Observation(burst, noise, tones[0], tones[1], strayHz);
    }
}
