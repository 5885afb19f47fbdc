using EdgeRig.Gateway.Rigs;
using EdgeRig.Inputs.Units;
using EdgeRig.Protocol;

namespace EdgeRig.Gateway.Methods.Direct;

/// <summary>Decides whether the sensors can be trusted to close the loop. Each check throws, and so stops the drive, when they cannot.</summary>
internal static class SensorChecks
{
    private const double SoftestNPerM = 1e3;
    private const double LargestStiffnessJump = 30;   // from one frequency to the next
    private const double LargestAmplitudeEffect = 2;  // rubber softens with amplitude, but by less than this

    public static void AtRest(Burst quiet, DirectProcedure plan)
    {
        Channel probe = plan.Rig[Roles.ProbeX];
        if (new[] { plan.Rig[Roles.ForceX], probe }.FirstOrDefault(quiet.IsClipped) is Channel clipped)
        {
            throw new EdgeRigException("sensor_out_of_range", $"Channel {clipped.Name} is at the end of the ADC's range with the drive off. Check its cable, its gap or preload, and its gain_db in the rig file.");
        }
        double gapM = quiet.Signal(probe).Samples.ToArray().Average();
        if (gapM - plan.AmplitudeM <= plan.Rig.Limits.MinGapM || gapM > 3 * probe.NominalGapM)
        {
            throw new EdgeRigException("sensor_out_of_range", $"The probe's gap is {Quantity.Motion.Show(gapM, 3)}, which does not suit this amplitude. Set it near {Quantity.Motion.Show(probe.NominalGapM)}.");
        }
    }

    /// <param name="earlier">The last burst in which both tones were seen, at this frequency or the one before.</param>
    /// <param name="canRaise">Whether the drive may still go up in search of a missing tone.</param>
    public static void UnderDrive(Observation now, Observation? earlier, bool canRaise)
    {
        (Tone force, Tone motion) = (now.Force, now.Motion);
        string at = $"At {now.SentHz:0.#} Hz and {100 * now.Burst.DriveLevel:G2} % drive";
        if (now.StrayHz is double strayHz)
        {
            throw new EdgeRigException("wrong_tone", $"The tone was sent at {now.SentHz:0.##} Hz, but the sensors show it at {strayHz:0.##} Hz. Check the synthesiser's 25 MHz clock and its wires, and that nothing else shakes the bench.");
        }
        if (!force.IsSeen && !motion.IsSeen && !canRaise)
        {
            throw new EdgeRigException("no_tone", $"{at} neither sensor sees the tone. Check the amplifier's power, the shaker's cable and stinger, and the sensors' cables.");
        }
        if (force.IsSeen && !motion.IsSeen && (!canRaise || force.Amplitude / motion.Threshold > LargestStiffnessJump * earlier?.StiffnessNPerM))
        {
            throw Loose($"{at} the load cell feels {force.Amplitude:G2} N, but the probe ({motion.Channel.Name}) sees no motion. Check that the probe is tight and plugged in, and that the bush is free.");
        }
        if (motion.IsSeen && !force.IsSeen && (!canRaise || force.Threshold / motion.Amplitude < SoftestNPerM))
        {
            throw Loose($"{at} the probe sees {Quantity.Motion.Show(motion.Amplitude, 2)}, but the load cell ({force.Channel.Name}) feels nothing. Check that it is tight and plugged in, and that a ring is mounted.");
        }
        if (earlier?.SentHz == now.SentHz && IsSharp(earlier) && IsSharp(now)
            && now.StiffnessNPerM / earlier.StiffnessNPerM is > LargestAmplitudeEffect or < 1 / LargestAmplitudeEffect)
        {
            Channel slack = now.StiffnessNPerM > earlier.StiffnessNPerM ? motion.Channel : force.Channel;
            throw Loose($"{at} channel {slack.Name} no longer follows the drive: force over motion went from {earlier.StiffnessNPerM:G3} to {now.StiffnessNPerM:G3} N/m. Check that its sensor is tight, and that the ring does not slip.");
        }
    }

    private static bool IsSharp(Observation seen) => seen is { Force: { IsSeen: true, RelativeU: < 0.05 }, Motion: { IsSeen: true, RelativeU: < 0.05 }, IsClipped: false };

    private static EdgeRigException Loose(string finding) => new("loose_sensor", $"A sensor seems loose. {finding}");
}
