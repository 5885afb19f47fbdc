using System.Numerics;
using EdgeRig.Gateway.Rigs;
using EdgeRig.Protocol;

namespace EdgeRig.Gateway.Methods.ResonantMass;

/// <summary>What one burst shows of the housing, on probe X, and of the mass, on probe Y.</summary>
internal sealed record Transmission(Burst Burst, NoiseSurvey Noise, Tone Housing, Tone Mass, double? StrayHz) : ISighting
{
    public static readonly string[] Channels = [Roles.ProbeX, Roles.ProbeY];

    public Complex MassOverHousing => Mass.Phasor / Housing.Phasor;

    public double LagRad => -MassOverHousing.Phase;

    public IReadOnlyList<Tone> Needed => [Housing, Mass];

    public Tone? Load => null;

    public double? StiffnessNPerM => null;

    /// <summary>The amplitude across the rings.</summary>
    public double AcrossM => (Mass.Phasor - Housing.Phasor).Magnitude;

    public (double Metres, double RelativeU) Held => (AcrossM, double.Hypot(Housing.RelativeU * Housing.Amplitude, Mass.RelativeU * Mass.Amplitude) / AcrossM);

    public static Transmission Of(Burst burst, NoiseSurvey noise)
    {
        (Tone[] tones, double? strayHz) = Tone.Find(burst, noise.Of(Channels));
        return new Transmission(burst, noise, tones[0], tones[1], strayHz);
    }

    /// <param name="canRaise">Whether the drive may still go up in search of a missing tone.</param>
    public void Check(bool canRaise)
    {
        BenchChecks.ToneIsThere(Burst, Noise, StrayHz, canRaise, Housing, Mass);
        if (!canRaise && Needed.FirstOrDefault(tone => !tone.IsSeen) is Tone missing)
        {
            throw BenchChecks.Loose(Burst, $"one probe sees the tone, and {missing.Channel.Name} does not. Check that it is tight and plugged in.");
        }
    }

    /// <summary>Rubber can only make the mass lag.</summary>
    /// <param name="low">Far below the resonance, where the mass follows the housing.</param>
    public void CheckWiring(Transmission low)
    {
        if (Math.Abs(low.LagRad) > 0.9 * Math.PI)
        {
            throw BenchChecks.Reversed(Housing.Channel, Mass.Channel);
        }
        if (LagRad < -0.05 - (4 * double.Hypot(Housing.RelativeU, Mass.RelativeU)) && LagRad > -0.95 * Math.PI)
        {
            throw new EdgeRigException("swapped_channels", $"The mass leads the housing, so the probes seem swapped. Put {Housing.Channel.Name} on the housing and {Mass.Channel.Name} on the mass.");
        }
    }
}
