using EdgeRig.Gateway.Rigs;
using EdgeRig.Inputs.Units;
using static EdgeRig.Gateway.Methods.BenchChecks;

namespace EdgeRig.Gateway.Methods.Direct;

/// <summary>Decides whether force and motion agree well enough to close the loop on them, and throws when they do not.</summary>
internal static class SensorChecks
{
    private const double SoftestNPerM = 1e3;
    private const double LargestStiffnessJump = 30;   // from one frequency to the next
    private const double LargestAmplitudeEffect = 2;  // rubber softens with amplitude, but by less than this

    /// <param name="earlier">The last burst in which both tones were seen, at this frequency or the one before.</param>
    /// <param name="canRaise">Whether the drive may still go up in search of a missing tone.</param>
    public static void UnderDrive(Observation now, Observation? earlier, bool canRaise)
    {
        (Tone force, Tone motion) = (now.Force, now.Motion);
        canRaise &= !(force.IsSeen && !motion.IsSeen && force.Amplitude / motion.Threshold > LargestStiffnessJump * earlier?.StiffnessNPerM)
            && !(motion.IsSeen && !force.IsSeen && force.Threshold / motion.Amplitude < SoftestNPerM);
        ToneIsThere(now.Burst, now.Noise, now.StrayHz, canRaise, force, motion);
        if (!canRaise && !motion.IsSeen)
        {
            throw Loose(now.Burst, $"the load cell feels {force.Amplitude:G2} N, but the probe ({motion.Channel.Name}) sees no motion. Check that the probe is tight and plugged in, and that the bush is free.");
        }
        if (!canRaise && !force.IsSeen)
        {
            throw Loose(now.Burst, $"the probe sees {Quantity.Motion.Show(motion.Amplitude, 2)}, but the load cell ({force.Channel.Name}) feels nothing. Check that it is tight and plugged in, and that a ring is mounted.");
        }
        if (earlier?.SentHz == now.SentHz && IsSharp(earlier) && IsSharp(now)
            && now.StiffnessNPerM / earlier.StiffnessNPerM is > LargestAmplitudeEffect or < 1 / LargestAmplitudeEffect)
        {
            Channel slack = now.StiffnessNPerM > earlier.StiffnessNPerM ? motion.Channel : force.Channel;
            throw Loose(now.Burst, $"channel {slack.Name} no longer follows the drive: force over motion went from {earlier.StiffnessNPerM:G3} to {now.StiffnessNPerM:G3} N/m. Check that its sensor is tight, and that the ring does not slip.");
        }
    }

    /// <summary>A ring's force leads its motion by 0 to 90 degrees. A reversed channel adds 180, and swapped ones make it a lag.</summary>
    public static void Wiring(Observation low)
    {
        double leadRad = (low.Force.Phasor / low.Motion.Phasor).Phase, marginRad = 0.05 + (4 * double.Hypot(low.Force.RelativeU, low.Motion.RelativeU));
        if (leadRad < -Math.PI / 2 || leadRad > Math.PI - marginRad)
        {
            throw Reversed(low.Force.Channel, low.Motion.Channel);
        }
        if (leadRad < -marginRad)
        {
            throw Swapped(low.Force.Channel, low.Motion.Channel, $"At {low.SentHz:0} Hz the force lags the motion by {double.RadiansToDegrees(-leadRad):0} degrees, which no ring can do");
        }
    }

    private static bool IsSharp(Observation seen) => seen is { Force: { IsSeen: true, RelativeU: < 0.05 }, Motion: { IsSeen: true, RelativeU: < 0.05 }, IsClipped: false };
}
