using System.Numerics;
using EdgeRig.Analysis.Signals;
using EdgeRig.Gateway.Rigs;
using EdgeRig.Inputs.Units;
using EdgeRig.Protocol.Messages;
using static EdgeRig.Gateway.Methods.Findings;

namespace EdgeRig.Gateway.Methods.Direct;

/// <summary>Turns one burst into a point. It is a pure function of what the store holds. docs/methods.md gives the equations.</summary>
internal static class DirectReduction
{
    /// <param name="limit">What held the drive back, if anything did.</param>
    public static RingPoint Reduce(Observation seen, DirectProcedure plan, int index, string? limit)
    {
        (Channel cell, Channel probe, Fixture fixture) = (seen.Force.Channel, seen.Motion.Channel, plan.Rig.Fixture);
        double hertz = seen.Motion.Fit.Hertz, omega = Math.Tau * hertz, rings = plan.Ring.Rings;
        ToneRatio ratio = ToneRatio.Between(seen.Force.Fit, seen.Motion.Fit);
        Complex read = seen.Force.Phasor / seen.Motion.Phasor / rings;
        double inertiaPerKg = omega * omega / rings, stiffness = read.Real + (fixture.MovingMassKg * inertiaPerKg), damping = read.Imaginary / omega;

        // A relative error g + i p in the ratio moves it by (g + i p) times itself.
        double humU = Combined(seen.Force.RelativeHumU, seen.Motion.RelativeHumU), randomU = Combined(ratio.RelativeNoiseU, humU);
        double gainU = Combined(cell.GainU, probe.GainU, randomU), phaseU = Combined(cell.PhaseUAt(hertz), probe.PhaseUAt(hertz), randomU);
        var point = new RingPoint
        {
            Index = index,
            FrequencyHz = seen.SentHz,
            AmplitudeM = seen.Motion.Amplitude,
            StiffnessNPerM = stiffness,
            StiffnessUNPerM = Combined(read.Real * gainU, read.Imaginary * phaseU, fixture.MovingMassUKg * inertiaPerKg),
            DampingNsPerM = damping,
            DampingUNsPerM = Combined(read.Imaginary * gainU, read.Real * phaseU) / omega,
            LossFactor = Math.Tau * seen.SentHz * damping / stiffness,
            Coherence = ratio.Coherence,
            Distortion = Math.Max(seen.Force.Fit.Distortion(), seen.Motion.Fit.Distortion()),
            Limit = Math.Abs((seen.Motion.Amplitude / plan.AmplitudeM) - 1) > AmplitudeTolerance ? limit ?? AmplitudeLimits.Settling : null,
            ForceN = seen.Force.Amplitude,
            NoiseBurst = seen.Noise.Burst,
        };
        return Complete(point, seen.Burst, plan.Rig, [seen.Force, seen.Motion], humU, Doubts(point, seen.Burst, plan));
    }

    private static IEnumerable<Finding> Doubts(RingPoint point, Burst burst, DirectProcedure plan)
    {
        if (point.Limit is string limit)
        {
            string reached = $"Reached {Quantity.Motion.Show(point.AmplitudeM, 3)} of {Quantity.Motion.Show(plan.AmplitudeM)}";
            yield return Shortfall(reached, limit, burst, plan.Rig, $"The planned amplitude needs about {point.ForceN * plan.AmplitudeM / point.AmplitudeM:0.#} N on the specimen: lower it.");
        }
        if (point.StiffnessNPerM < -4 * point.StiffnessUNPerM || point.DampingNsPerM < -4 * point.DampingUNsPerM)
        {
            yield return new(PointFlags.PhaseOutOfRange, "Stiffness or damping is negative. Check the signs, delays and moving mass in the rig file, and the frame's resonance.");
        }
    }
}
