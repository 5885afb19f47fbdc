using System.Numerics;
using EdgeRig.Analysis.Signals;
using EdgeRig.Inputs.Units;
using EdgeRig.Protocol;
using EdgeRig.Protocol.Messages;
using static EdgeRig.Gateway.Methods.Findings;

namespace EdgeRig.Gateway.Methods.ResonantMass;

/// <summary>Turns one burst into a point, by K = m w^2 T / (T - 1) with T the mass's motion over the housing's.</summary>
internal static class ResonantReduction
{
    // Outside these lags, small errors of gain and phase swamp the answer (Smalley et al., as used by Bättig and Schiffmann).
    private const double LeastLagDeg = 15, MostLagDeg = 165;

    // Inside them a lossy ring can still be poorly determined. Two and a half of these keep k within 2 % and c within 4 %.
    private const double MostStiffnessU = 0.008, MostDampingU = 0.016;

    /// <param name="limit">What kept the amplitude from its target, if anything did.</param>
    public static RingPoint Reduce(Transmission seen, ResonantProcedure procedure, int index, string? limit)
    {
        RingPlan plan = procedure.Plan;
        double hertz = seen.Housing.Fit.Hertz, omega = Math.Tau * hertz, humU = Combined(seen.Housing.RelativeHumU, seen.Mass.RelativeHumU);
        ToneRatio ratio = ToneRatio.Between(seen.Mass.Fit, seen.Housing.Fit);
        Complex transmission = seen.MassOverHousing, stiffness = procedure.MassKg * omega * omega / plan.Ring.Rings * transmission / (transmission - 1);
        Complex perTransmission = stiffness / (1 - transmission);   // dK / d(ln T)

        var budget = new Budget(hertz);
        budget.Channel(seen.Housing.Channel, -perTransmission);
        budget.Channel(seen.Mass.Channel, perTransmission);
        budget.Common("mass", stiffness * procedure.MassUKg / procedure.MassKg);
        budget.Random("noise", perTransmission.Magnitude * ratio.RelativeNoiseU);
        budget.Random("hum", perTransmission.Magnitude * humU);
        RingPoint point = budget.Fill(new RingPoint
        {
            Index = index,
            FrequencyHz = seen.Burst.Capture.FrequencyHz,
            AmplitudeM = seen.AcrossM,
            StiffnessNPerM = stiffness.Real,
            DampingNsPerM = stiffness.Imaginary / omega,
            LossFactor = seen.Burst.Capture.FrequencyHz / hertz * stiffness.Imaginary / stiffness.Real,
            AmplitudeRatio = transmission.Magnitude,
            PhaseLagRad = seen.LagRad,
            SuggestedMassKg = plan.Ring.Rings * stiffness.Magnitude / (omega * omega),
            Coherence = ratio.Coherence,
            Distortion = Math.Max(seen.Housing.Fit.Distortion(), seen.Mass.Fit.Distortion()),
            Limit = limit,
            ForceN = procedure.MassKg * omega * omega * seen.Mass.Amplitude,
            NoiseBurst = seen.Noise.Burst.Number,
        });
        return Complete(point, seen.Burst, plan.Rig, seen.Needed, humU, Doubts(point, seen, plan));
    }

    /// <summary>One mass for the points that this one was too light for, and one for those that it was too heavy for.</summary>
    public static IEnumerable<Notice> MassAdvice(IEnumerable<RingPoint> points, double massKg) => points
        .Where(point => point.Flags.Any(flag => flag is PointFlags.PhaseOutOfRange or PointFlags.Uncertain))
        .GroupBy(point => point.SuggestedMassKg > massKg)
        .Select(side => new Notice(
            "mount_mass",
            $"To cover {string.Join(" to ", new[] { side.Min(point => point.FrequencyHz), side.Max(point => point.FrequencyHz) }.Distinct().Select(hertz => $"{hertz:0}"))} Hz, mount a mass of about {Grams(Math.Exp(side.Average(point => Math.Log(point.SuggestedMassKg ?? massKg))))} and run again."));

    private static IEnumerable<Finding> Doubts(RingPoint point, Transmission seen, RingPlan plan)
    {
        double lagDeg = double.RadiansToDegrees(seen.LagRad);
        string remedy = $"A mass of about {Grams(point.SuggestedMassKg ?? 0)} would suit this frequency.";
        if (lagDeg is < LeastLagDeg or > MostLagDeg)
        {
            yield return new(PointFlags.PhaseOutOfRange, $"The mass lags by {lagDeg:0.#} degrees, outside {LeastLagDeg} to {MostLagDeg}. {remedy}");
        }
        else if (point.StiffnessUNPerM > MostStiffnessU * Math.Abs(point.StiffnessNPerM) || point.DampingUNsPerM > MostDampingU * Math.Abs(point.DampingNsPerM))
        {
            yield return new(PointFlags.Uncertain, $"At a lag of {lagDeg:0.#} degrees, k is uncertain by {100 * point.StiffnessUNPerM / Math.Abs(point.StiffnessNPerM):0.0} % and c by {100 * point.DampingUNsPerM / Math.Abs(point.DampingNsPerM):0.0} %. {remedy}");
        }
        if (point.Limit is string limit)
        {
            yield return Shortfall(Reached(point, plan.AmplitudeM), limit, seen.Burst, plan.Rig, $"Lower the amplitude, or change the mass. {remedy}");
        }
    }

    private static string Grams(double massKg) => Quantity.Mass.Show(massKg, 2);
}
