using System.Numerics;
using EdgeRig.Analysis.Signals;
using EdgeRig.Gateway.Rigs;
using EdgeRig.Inputs.Units;
using EdgeRig.Protocol.Messages;

namespace EdgeRig.Gateway.Methods.Direct;

/// <summary>The values of <see cref="RingPoint.Limit"/>.</summary>
internal static class AmplitudeLimits
{
    public const string Drive = "drive", Force = "force", Settling = "settling";
}

/// <summary>Turns one burst into a point. It is a pure function of what the store holds. docs/methods.md gives the equations.</summary>
internal static class DirectReduction
{
    private const double AmplitudeTolerance = 0.02, LeastCoherence = 0.99, MostDistortion = 0.05, MostHum = 0.005;

    /// <param name="limit">What held the drive back, if anything did.</param>
    public static RingPoint Reduce(Observation seen, DirectProcedure plan, int index, string? limit)
    {
        (Channel cell, Channel probe, Fixture fixture) = (seen.Force.Channel, seen.Motion.Channel, plan.Rig.Fixture);
        double hertz = seen.Motion.Fit.Hertz, omega = Math.Tau * hertz, rings = plan.Ring.Rings;
        ToneRatio ratio = ToneRatio.Between(seen.Force.Fit, seen.Motion.Fit);
        Complex read = ratio.Value * probe.ResponseAt(hertz) / cell.ResponseAt(hertz) / rings;
        double inertiaPerKg = omega * omega / rings, stiffness = read.Real + (fixture.MovingMassKg * inertiaPerKg), damping = read.Imaginary / omega;

        // A relative error g + i p in the ratio moves it by (g + i p) times itself.
        double humU = double.Hypot(seen.Force.RelativeHumU, seen.Motion.RelativeHumU), randomU = double.Hypot(ratio.RelativeNoiseU, humU);
        double gainU = Root(cell.GainU, probe.GainU, randomU), phaseU = Root(cell.PhaseUAt(hertz), probe.PhaseUAt(hertz), randomU);
        var point = new RingPoint
        {
            Index = index,
            FrequencyHz = seen.SentHz,
            AmplitudeM = seen.Motion.Amplitude,
            StiffnessNPerM = stiffness,
            StiffnessUNPerM = Root(read.Real * gainU, read.Imaginary * phaseU, fixture.MovingMassUKg * inertiaPerKg),
            DampingNsPerM = damping,
            DampingUNsPerM = Root(read.Imaginary * gainU, read.Real * phaseU) / omega,
            LossFactor = Math.Tau * seen.SentHz * damping / stiffness,
            Coherence = ratio.Coherence,
            Distortion = Math.Max(seen.Force.Fit.Distortion(), seen.Motion.Fit.Distortion()),
            Flags = [],
            Limit = Math.Abs((seen.Motion.Amplitude / plan.AmplitudeM) - 1) > AmplitudeTolerance ? limit ?? AmplitudeLimits.Settling : null,
            ForceN = seen.Force.Amplitude,
            ToneFrequencyHz = hertz,
            DriveLevel = seen.Burst.DriveLevel,
            TimeUtc = seen.Burst.TimeUtc,
            TemperatureK = SlowInputs.TemperatureK(seen.Burst.Telemetry),
            Burst = seen.Burst.Number,
            NoiseBurst = seen.Noise.Burst,
        };
        (string Flag, string Note)[] findings = [.. Findings(point, seen, plan, humU)];
        return findings.Length == 0 ? point : point with { Flags = [.. findings.Select(each => each.Flag)], Note = string.Join(' ', findings.Select(each => each.Note)) };
    }

    private static IEnumerable<(string Flag, string Note)> Findings(RingPoint point, Observation seen, DirectProcedure plan, double humU)
    {
        if (point.Limit is string limit)
        {
            yield return (PointFlags.AmplitudeNotReached, ShortfallNote(point, plan, limit));
        }
        if (seen.IsClipped)
        {
            yield return (PointFlags.Clipped, "A channel reached the end of the ADC's range. Lower the amplitude, or its gain_db in the rig file.");
        }
        if (point.Coherence < LeastCoherence)
        {
            yield return (PointFlags.LowCoherence, $"The coherence is only {point.Coherence:0.000}. Raise the amplitude, or look for a loose part.");
        }
        if (point.Distortion > MostDistortion)
        {
            yield return (PointFlags.Distorted, $"Harmonics are {100 * point.Distortion:0.#} % of the tone. Lower the amplitude, or look for a rattle or a clipping amplifier.");
        }
        if (point.StiffnessNPerM < -4 * point.StiffnessUNPerM || point.DampingNsPerM < -4 * point.DampingUNsPerM)
        {
            yield return (PointFlags.PhaseOutOfRange, "Stiffness or damping is negative. Check the signs, delays and moving mass in the rig file, and the frame's resonance.");
        }
        if (humU > MostHum)
        {
            yield return (PointFlags.Hum, $"Hum at this frequency adds {100 * humU:0.#} % to the uncertainty. Move the point by 10 Hz, or raise the amplitude.");
        }
        if (point.FrequencyHz < plan.Rig.Fixture.UsableFromHz || point.FrequencyHz > plan.Rig.Fixture.UsableToHz)
        {
            yield return (PointFlags.OutsideUsableBand, $"The rig's usable band is {plan.Rig.Fixture.UsableFromHz} to {plan.Rig.Fixture.UsableToHz} Hz.");
        }
    }

    private static string ShortfallNote(RingPoint point, DirectProcedure plan, string limit)
    {
        string reached = $"Reached {Quantity.Motion.Show(point.AmplitudeM, 3)} of {Quantity.Motion.Show(plan.AmplitudeM)}";
        string needed = $"The planned amplitude needs about {point.ForceN * plan.AmplitudeM / point.AmplitudeM:0.#} N on the specimen: lower it.";
        return limit switch
        {
            AmplitudeLimits.Drive => $"{reached}: the shaker is at its drive limit ({100 * point.DriveLevel:0.#} % of full drive). {needed}",
            AmplitudeLimits.Force => $"{reached}: the rig's force limit is {plan.Rig.Limits.ForceN} N. {needed}",
            _ => $"{reached}: the amplitude did not settle. Look for a clipping amplifier or a slipping ring, or raise an amplitude that is close to the noise.",
        };
    }

    private static double Root(params double[] parts) => Math.Sqrt(parts.Sum(part => part * part));
}
