using EdgeRig.Gateway.Rigs;

namespace EdgeRig.Gateway.Methods.Direct;

/// <summary>Both channels with the drive off.</summary>
internal sealed record NoiseSurvey(int Burst, ChannelNoise Force, ChannelNoise Motion)
{
    public static NoiseSurvey Of(Burst burst, Rig rig) => new(burst.Number, new(burst, rig[Roles.ForceX]), new(burst, rig[Roles.ProbeX]));
}

/// <summary>What one burst shows of the drive's tone.</summary>
/// <param name="StrayHz">Set when the tone is plainly somewhere other than where it was sent.</param>
internal sealed record Observation(Burst Burst, NoiseSurvey Noise, Tone Force, Tone Motion, double? StrayHz)
{
    public double SentHz => Burst.Capture.FrequencyHz;

    public bool IsClipped => Burst.IsClipped(Force.Channel) || Burst.IsClipped(Motion.Channel);

    /// <summary>The size of the complex stiffness of all the rings.</summary>
    public double StiffnessNPerM => Force.Amplitude / Motion.Amplitude;

    public static Observation Of(Burst burst, NoiseSurvey noise)
    {
        (Tone[] tones, double? strayHz) = Tone.Find(burst, noise.Force, noise.Motion);
        return new Observation(burst, noise, tones[0], tones[1], strayHz);
    }
}
