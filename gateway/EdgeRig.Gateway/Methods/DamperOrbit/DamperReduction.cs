using System.Numerics;
using EdgeRig.Analysis.Signals;
using EdgeRig.Inputs.Units;
using EdgeRig.Protocol.Messages;
using static EdgeRig.Gateway.Methods.Findings;

namespace EdgeRig.Gateway.Methods.DamperOrbit;

/// <summary>Turns one burst into a point. It is a pure function of what the store holds. docs/methods.md gives the equations.</summary>
internal static class DamperReduction
{
    private const double MostBackward = 0.01, MostOffset = 0.1;

    /// <param name="limit">What kept the orbit or force from its target, if anything did.</param>
    public static DamperPoint Reduce(Orbit seen, DamperProcedure plan, int index, string? limit, bool isNearWall)
    {
        double plannedHz = seen.Burst.Capture.FrequencyHz, hertz = seen.X.Fit.Hertz, omega = Math.Tau * hertz, radiusM = seen.CircleM.Magnitude;
        DryStiffness dry = plan.Fixture.At(plannedHz, hertz);
        Complex toRealX = Complex.FromPolarCoordinates(1, -seen.X.Phasor.Phase), x = seen.X.Amplitude, y = seen.Y.Phasor * toRealX;
        Complex wholeX = seen.ForceX.Phasor / seen.X.Phasor, wholeY = seen.ForceY.Phasor / seen.Y.Phasor, filmXN = (wholeX - dry.X) * x, filmYN = (wholeY - dry.Y) * y;
        Complex whole = seen.CircularForceN / seen.CircleM, film = seen.Circular(filmXN, filmYN) / seen.Circular(x, y);

        // The circle is the mean of two axes, so each channel's error counts half.
        double RandomU(Func<Tone, double> relative) => Combined(seen.Tones.Select(tone => relative(tone) * tone.Amplitude * (tone.Channel.IsProbe ? whole.Magnitude : 1))) / (2 * radiusM);
        double noiseU = RandomU(tone => tone.RelativeU);
        Complex scaled = plan.Fixture.SharesCalibration ? film : whole;
        var budget = new Budget(hertz);
        Array.ForEach(seen.Tones, tone => budget.Channel(tone.Channel, scaled / (tone.Channel.IsProbe ? -2 : 2)));
        budget.Common("fixture", -dry.StatedUNPerM);
        budget.Random("baseline", dry.NoiseUNPerM);
        budget.Random("noise", RandomU(tone => tone.Fit.NoiseU / tone.Fit.Amplitude));
        budget.Random("hum", RandomU(tone => tone.RelativeHumU));
        DamperPoint point = budget.Fill(new DamperPoint
        {
            Index = index,
            FrequencyHz = plannedHz,
            Direction = seen.Direction,
            AmplitudeM = radiusM,
            OrbitRadiusRatio = radiusM / plan.ClearanceM,
            StiffnessNPerM = film.Real,
            DampingNsPerM = film.Imaginary / omega,
            RadialForceN = radiusM * film.Real,
            TangentialForceN = radiusM * film.Imaginary,
            BackwardRatio = seen.BackwardRatio,
            OffsetM = seen.OffsetM,
            XRealM = x.Real,
            YRealM = y.Real,
            YImagM = y.Imaginary,
            ForceXRealN = filmXN.Real,
            ForceXImagN = filmXN.Imaginary,
            ForceYRealN = filmYN.Real,
            ForceYImagN = filmYN.Imaginary,
            WholeXRealNPerM = wholeX.Real,
            WholeXImagNPerM = wholeX.Imaginary,
            WholeYRealNPerM = wholeY.Real,
            WholeYImagNPerM = wholeY.Imaginary,
            NoiseUNPerM = noiseU,
            Coherence = Math.Min(ToneRatio.Between(seen.ForceX.Fit, seen.X.Fit).Coherence, ToneRatio.Between(seen.ForceY.Fit, seen.Y.Fit).Coherence),
            Distortion = Math.Max(seen.X.Fit.Distortion(), seen.Y.Fit.Distortion()),   // near the rig's resonance the force is too small to judge by
            Limit = limit,
            ForceN = seen.CircularForceN.Magnitude,
            NoiseBurst = seen.Rest.Burst.Number,
        });
        point = point with { RadialForceUN = radiusM * point.StiffnessUNPerM, TangentialForceUN = radiusM * omega * point.DampingUNsPerM };
        double humU = RandomU(tone => tone.RelativeHumU) / Math.Max(whole.Magnitude, film.Magnitude);
        return Complete(point, seen.Burst, plan.Rig, seen.Tones, humU, Doubts(point, seen, plan, isNearWall));
    }

    private static IEnumerable<Finding> Doubts(DamperPoint point, Orbit seen, DamperProcedure plan, bool isNearWall)
    {
        if (isNearWall)
        {
            yield return new(PointFlags.NearWall, $"The orbit reached {100 * seen.FurthestM / plan.ClearanceM:0} % of the clearance, against a limit of {100 * plan.OrbitLimitM / plan.ClearanceM:0} %, so the drive was cut.");
        }
        if (point.Limit is not null)
        {
            string reached = plan.AmplitudeM is double amplitudeM
                ? Reached(point, amplitudeM)
                : $"Reached {Quantity.Force.Show(point.ForceN, 3)} of {plan.ForceN} N";
            yield return Shortfall(reached, point.Limit, seen.Burst, plan.Rig, $"Lower the {(plan.AmplitudeM is null ? "force" : "amplitude")}.");
        }
        if (point.BackwardRatio > MostBackward)
        {
            yield return new(PointFlags.NotRound, $"The orbit's backward part is {100 * point.BackwardRatio:0.#} %. Check both shakers and their stingers.");
        }
        if (point.OffsetM > MostOffset * point.AmplitudeM)
        {
            yield return new(PointFlags.OffCentre, $"The orbit's centre has moved by {Quantity.Motion.Show(point.OffsetM, 2)}. Check the centring, and let the rig reach its temperature.");
        }
        // Cross stiffness can make one direction's damping negative, and a run that turns both ways is looking for that.
        if (plan.Directions.Count == 1 && point.DampingNsPerM < -4 * point.DampingUNsPerM)
        {
            yield return new(PointFlags.PhaseOutOfRange, "The damping is negative. Check the fixture, and the signs and delays in the rig file, or measure cross stiffness with direction = \"both\".");
        }
    }
}
