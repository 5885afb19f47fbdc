using EdgeRig.Analysis.Signals;
using EdgeRig.Gateway.Rigs;
using EdgeRig.Inputs.Units;
using EdgeRig.Protocol.Messages;

namespace EdgeRig.Gateway.Methods;

/// <summary>A flag, and what it means for this point.</summary>
internal readonly record struct Finding(string Flag, string Note);

/// <summary>What any sweep says of a point beside its values: where it came from, and what is doubtful about it.</summary>
internal static class Findings
{
    /// <summary>A point further than this from its planned amplitude is flagged.</summary>
    public const double AmplitudeTolerance = 0.02;

    private const double LeastCoherence = 0.99, MostDistortion = 0.05, MostHum = 0.005;

    /// <param name="own">The method's own findings, which come first.</param>
    /// <param name="humU">The relative uncertainty that hum adds.</param>
    public static T Complete<T>(T point, Burst burst, Rig rig, IReadOnlyList<Tone> tones, double humU, IEnumerable<Finding> own)
        where T : SweepPoint
    {
        Finding[] all = [.. own, .. Common(point, rig.Fixture, tones.Any(tone => burst.IsClipped(tone.Channel)), tones.Any(tone => tone.HasPlainHum) ? humU : 0)];
        return (T)(point with
        {
            Flags = [.. all.Select(each => each.Flag)],
            Note = all.Length == 0 ? null : string.Join(' ', all.Select(each => each.Note)),
            ToneFrequencyHz = tones[0].Fit.Hertz,
            DriveLevel = burst.DriveLevel,
            TimeUtc = burst.TimeUtc,
            TemperatureK = SlowInputs.TemperatureK(burst.Telemetry),
            Burst = burst.Number,
        });
    }

    public static bool IsCoherent(Tone response, Tone excitation) => ToneRatio.Between(response.Fit, excitation.Fit).Coherence >= LeastCoherence;

    public static string Reached(SweepPoint point, double amplitudeM) => $"Reached {Quantity.Motion.Show(point.AmplitudeM, 3)} of {Quantity.Motion.Show(amplitudeM)}";

    /// <param name="reached">Such as "Reached 1.1 um of 2.5 um".</param>
    public static Finding Shortfall(string reached, string limit, Burst burst, Rig rig, string remedy) => new(PointFlags.AmplitudeNotReached, limit switch
    {
        AmplitudeLimits.Drive => $"{reached}: the shaker is at its drive limit ({100 * burst.DriveLevel:0.#} % of full drive). {remedy}",
        AmplitudeLimits.Force => $"{reached}: the rig's force limit is {rig.Limits.ForceN} N. {remedy}",
        AmplitudeLimits.Displacement => $"{reached}: the rig's displacement limit is {Quantity.Motion.Show(rig.Limits.DisplacementM)}. {remedy}",
        AmplitudeLimits.Signal => $"{reached}: a sensor shows too little here for the drive to be raised safely, and the values mean little. Measure at another frequency, or with another mass.",
        AmplitudeLimits.Orbit => $"{reached}: the orbit is at its limit. {remedy}",
        _ => $"{reached}: the amplitude did not settle. Look for a clipping amplifier or a slipping part, or raise an amplitude that is close to the noise.",
    });

    /// <summary>The root of the sum of squares, by which independent uncertainties combine.</summary>
    public static double Combined(params IEnumerable<double> parts) => Math.Sqrt(parts.Sum(part => part * part));

    private static IEnumerable<Finding> Common(SweepPoint point, Fixture fixture, bool isClipped, double humU)
    {
        if (isClipped)
        {
            yield return new(PointFlags.Clipped, "A channel reached the end of the ADC's range. Lower the amplitude, or its gain_db in the rig file.");
        }
        if (point.Coherence < LeastCoherence)
        {
            yield return new(PointFlags.LowCoherence, $"The coherence is only {point.Coherence:0.000}. Raise the amplitude, or look for a loose part.");
        }
        if (point.Distortion > MostDistortion)
        {
            yield return new(PointFlags.Distorted, $"Harmonics are {100 * point.Distortion:0.#} % of the tone. Lower the amplitude, or look for a rattle or a clipping amplifier.");
        }
        if (humU > MostHum)
        {
            yield return new(PointFlags.Hum, $"Hum at this frequency adds {100 * humU:0.#} % to the uncertainty. Move the point off it, or raise the amplitude.");
        }
        if (point.FrequencyHz < fixture.UsableFromHz || point.FrequencyHz > fixture.UsableToHz)
        {
            yield return new(PointFlags.OutsideUsableBand, $"The rig's usable band is {fixture.UsableFromHz} to {fixture.UsableToHz} Hz.");
        }
    }
}
