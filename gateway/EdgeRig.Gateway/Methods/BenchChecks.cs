using EdgeRig.Gateway.Rigs;
using EdgeRig.Inputs.Units;
using EdgeRig.Protocol;

namespace EdgeRig.Gateway.Methods;

/// <summary>The checks that any method makes before it trusts its sensors. Each throws, and so stops the drive, when it cannot.</summary>
internal static class BenchChecks
{
    /// <summary>While a sensor shows nothing, the drive stays under this force. It moves 1 GN/m just enough to be seen.</summary>
    public const double BlindForceN = 7;

    /// <param name="amplitudeM">The most that the run will move.</param>
    public static void AtRest(Burst quiet, Limits limits, double amplitudeM, params ChannelNoise[] channels)
    {
        foreach (ChannelNoise noise in channels)
        {
            Channel channel = noise.Channel;
            if (quiet.IsClipped(channel))
            {
                throw new EdgeRigException("sensor_out_of_range", $"Channel {channel.Name} is at the end of the ADC's range with the drive off. Check its cable, its gap or preload, and its gain_db in the rig file.");
            }
            if (channel.IsProbe && (noise.Mean - amplitudeM <= limits.MinGapM || noise.Mean > 3 * channel.NominalGapM))
            {
                throw new EdgeRigException("sensor_out_of_range", $"The gap of {channel.Name} is {Quantity.Motion.Show(noise.Mean, 3)}, which does not suit this amplitude. Set it near {Quantity.Motion.Show(channel.NominalGapM)}.");
            }
        }
    }

    /// <param name="canRaise">Whether the drive may still go up in search of a missing tone.</param>
    public static void ToneIsThere(Burst burst, NoiseSurvey noise, double? strayHz, bool canRaise, params Tone[] tones)
    {
        if (strayHz is not null)
        {
            throw new EdgeRigException("wrong_tone", $"The tone was sent at {burst.Capture.FrequencyHz:0.##} Hz, but the sensors show it at {strayHz:0.##} Hz. Check the synthesiser's 25 MHz clock and its wires, and that nothing else shakes the bench.");
        }
        if (!canRaise && Array.Find(tones, tone => !tone.IsSeen) is Tone missing)
        {
            string[] unused = [.. Rig.Nominal.Channels.Select(channel => channel.Role).Except(tones.Select(tone => tone.Channel.Role))];
            if (unused.Length > 0 && Array.Find(Tone.Find(burst, noise.Of(unused)).Tones, tone => tone.Fit.Amplitude > 4 * tone.Threshold) is Tone elsewhere)
            {
                throw Swapped(missing.Channel, elsewhere.Channel, $"{At(burst)} the tone is missing from one and shows in the other");
            }
        }
        if (!canRaise && !tones.Any(tone => tone.IsSeen))
        {
            throw new EdgeRigException("no_tone", $"{At(burst)} no sensor sees the tone. Check the amplifier's power, the shaker's cable and stinger, and the sensors' cables.");
        }
    }

    public static EdgeRigException Swapped(Channel first, Channel second, string finding) =>
        new("swapped_channels", $"Channels {first.Name} and {second.Name} seem swapped. {finding}. Change their cables over, or their input and slot in the rig file.");

    public static EdgeRigException Reversed(Channel first, Channel second) =>
        new("reversed_channel", $"Channel {first.Name} or {second.Name} is reversed: they are half a turn apart at low frequency. Turn one's wires round, or change the sign of its sensitivity in the rig file.");

    public static EdgeRigException Loose(Burst burst, string finding) => new("loose_sensor", $"A sensor seems loose or dead. {At(burst)} {finding}");

    public static EdgeRigException NeverSettled(Burst last) => Loose(last, "the tone still comes and goes, or will not settle. Check the sensors and their cables.");

    private static string At(Burst burst) => $"At {burst.Capture.FrequencyHz:0.#} Hz and {100 * burst.DriveLevel:G2} % drive";
}
