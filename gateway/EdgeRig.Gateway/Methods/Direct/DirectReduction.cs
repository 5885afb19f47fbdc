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
    /// <param name="limit">What kept the amplitude from its target, if anything did.</param>
    public static RingPoint Reduce(Observation seen, RingPlan plan, int index, string? limit)
    {
        Fixture fixture = plan.Rig.Fixture;
        double hertz = seen.Motion.Fit.Hertz, omega = Math.Tau * hertz, frameShare = fixture.ResonanceHz > 0 ? Math.Pow(hertz / fixture.ResonanceHz, 2) : 0;
        ToneRatio ratio = ToneRatio.Between(seen.Force.Fit, seen.Motion.Fit);
        Complex read = seen.Force.Phasor / seen.Motion.Phasor / plan.Ring.Rings, inertiaPerKg = omega * omega / plan.Ring.Rings;
        Complex beforeFrame = read + (fixture.MovingMassKg * inertiaPerKg), stiffness = beforeFrame * (1 - frameShare), fromSensors = read * (1 - frameShare);

        double humU = Combined(seen.Force.RelativeHumU, seen.Motion.RelativeHumU);
        var budget = new Budget(hertz);
        budget.Channel(seen.Force.Channel, fromSensors);
        budget.Channel(seen.Motion.Channel, -fromSensors);
        budget.Common("moving mass", fixture.MovingMassUKg * inertiaPerKg * (1 - frameShare));
        budget.Common("frame", frameShare > 0 ? beforeFrame * 2 * frameShare * fixture.ResonanceUHz / fixture.ResonanceHz : 0);
        budget.Random("noise", fromSensors.Magnitude * ratio.RelativeNoiseU);
        budget.Random("hum", fromSensors.Magnitude * humU);
        RingPoint point = budget.Fill(new RingPoint
        {
            Index = index,
            FrequencyHz = seen.SentHz,
            AmplitudeM = seen.Motion.Amplitude,
            StiffnessNPerM = stiffness.Real,
            DampingNsPerM = stiffness.Imaginary / omega,
            LossFactor = seen.SentHz / hertz * stiffness.Imaginary / stiffness.Real,
            Coherence = ratio.Coherence,
            Distortion = Math.Max(seen.Force.Fit.Distortion(), seen.Motion.Fit.Distortion()),
            Limit = limit,
            ForceN = seen.Force.Amplitude,
            NoiseBurst = seen.Noise.Burst.Number,
        });
        return Complete(point, seen.Burst, plan.Rig, seen.Needed, humU, Doubts(point, seen.Burst, plan));
    }

    private static IEnumerable<Finding> Doubts(RingPoint point, Burst burst, RingPlan plan)
    {
        if (point.Limit is string limit)
        {
            yield return Shortfall(Reached(point, plan.AmplitudeM), limit, burst, plan.Rig, $"The planned amplitude needs about {point.ForceN * plan.AmplitudeM / point.AmplitudeM:0.#} N on the specimen: lower it.");
        }
        if (plan.Rig.Fixture is { ResonanceHz: > 0 and var resonanceHz } && point.FrequencyHz > Fixture.NearResonance * resonanceHz)
        {
            yield return new(PointFlags.FixtureResonance, $"The frame's resonance at {Quantity.Frequency.Show(resonanceHz)} is too near for its correction to be trusted. Stay below {Fixture.NearResonance * resonanceHz:0} Hz.");
        }
        if (point.StiffnessNPerM < -4 * point.StiffnessUNPerM || point.DampingNsPerM < -4 * point.DampingUNsPerM)
        {
            yield return new(PointFlags.PhaseOutOfRange, "Stiffness or damping is negative. Check the delays and moving mass in the rig file, and the frame's resonance.");
        }
    }
}
