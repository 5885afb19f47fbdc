using EdgeRig.Gateway.Rigs;
using EdgeRig.Protocol.Messages;

namespace EdgeRig.Gateway.Methods.Direct;

/// <summary>Brings each frequency from low drive to the planned amplitude with short bursts, and then takes the long one.</summary>
internal sealed class AmplitudeLoop(DirectProcedure plan)
{
    private const double NoiseS = 0.5, LevelS = 0.05, LevelCycles = 6, MeasureCycles = 24;
    private const double Tolerance = 0.01, SharpEnough = 0.006;
    private const double StartBelowLast = 8, LargestStep = 16, BlindStep = 4, TrustedStiffening = 1.5;
    private const int MostBursts = 16, MostMeasurements = 4;

    // The first drive is too weak to pass the amplitude even on the shaker's bare suspension.
    private const double SuspensionNPerM = 10e3;

    private NoiseSurvey? _noise;
    private Observation? _lastSeen;

    private Rig Rig => plan.Rig;

    private double DriveCeiling => Math.Floor(Rig.Limits.DriveRatio * NodeTelemetry.FullLevel);

    private double LevelsPerNewton => NodeTelemetry.FullLevel / Rig.ShakerForceN;

    public async Task MeasureNoiseAsync(IBench bench)
    {
        bench.Report(new RunActivity("measuring the noise"));
        Burst quiet = await bench.CaptureAsync(new Capture("noise", FrequencyHz: 0, Level: 0, SettleS: 0.05, NoiseS));
        _noise = NoiseSurvey.Of(quiet, Rig);
        BenchChecks.AtRest(quiet, Rig.Limits, plan.AmplitudeM, _noise.Force, _noise.Motion);
    }

    public async Task<SweepPoint> MeasurePointAsync(IBench bench, int point)
    {
        NoiseSurvey noise = _noise ?? throw new InvalidOperationException("The noise is measured first.");
        double hertz = plan.Sweep.FrequencyHz(point);
        var next = new Choice(StartLevel(hertz), IsMeasurement: false);
        Observation? seen = null;
        for (int bursts = 1, measurements = 0; ; bursts++)
        {
            bench.Report(Activity(next, hertz, seen ?? _lastSeen));
            seen = Observation.Of(await bench.CaptureAsync(CaptureFor(next, hertz)), noise);
            SensorChecks.UnderDrive(seen, _lastSeen, canRaise: next.Level < Whole(BlindCeiling(seen)));
            if (bursts > MostBursts)
            {
                throw BenchChecks.NeverSettled(seen.Burst);
            }
            if (!seen.Force.IsSeen || !seen.Motion.IsSeen)
            {
                next = new Choice(Whole(Math.Min(next.Level * BlindStep, BlindCeiling(seen))), IsMeasurement: false);
                continue;
            }
            Observation? earlier = _lastSeen;
            _lastSeen = seen;
            if (next.IsMeasurement && (IsOnTarget(seen, next) || ++measurements >= MostMeasurements))
            {
                RingPoint ring = DirectReduction.Reduce(seen, plan, point, next.Limit);
                // A record spoilt by a knock, or by a sensor that has just come loose, gets one more try.
                if (!ring.Flags.Contains(PointFlags.LowCoherence) || measurements++ > 0)
                {
                    bench.Report(Activity(next, hertz, seen));
                    return ring;
                }
            }
            next = Choose(seen);

            // A probe that came loose during this burst makes the ring look stiff. Confirm that before driving it as if it were.
            double trusted = seen.Burst.Capture.Level * plan.AmplitudeM * TrustedStiffening * (earlier ?? seen).StiffnessNPerM / seen.Force.Amplitude;
            next = next.Level > trusted ? new Choice(Whole(trusted), IsMeasurement: false) : next;
        }
    }

    private static int Whole(double level) => (int)Math.Max(1, Math.Round(level));

    private int StartLevel(double hertz)
    {
        double gentlest = plan.AmplitudeM * SuspensionNPerM * LevelsPerNewton;
        // On the way down in frequency, the force that the moving mass takes falls with the square.
        double start = _lastSeen is null ? gentlest : _lastSeen.Burst.Capture.Level / StartBelowLast * Math.Min(1, Math.Pow(hertz / _lastSeen.SentHz, 2));
        return Whole(Math.Min(start, Math.Min(DriveCeiling, Rig.Limits.ForceN * LevelsPerNewton) / StartBelowLast));
    }

    // The highest level allowed while a tone is missing. The tone that is there still keeps its own limit.
    private double BlindCeiling(Observation seen)
    {
        double level = seen.Burst.Capture.Level, forceN = Math.Min(BenchChecks.BlindForceN, Rig.Limits.ForceN);
        double ceiling = Math.Min(DriveCeiling, forceN * LevelsPerNewton);
        double headroom = seen.Force.IsSeen ? forceN / seen.Force.Amplitude : seen.Motion.IsSeen ? plan.AmplitudeM / seen.Motion.Amplitude : double.PositiveInfinity;
        return Math.Min(ceiling, headroom < 1.2 ? level : level * headroom);
    }

    private Choice Choose(Observation seen)
    {
        double level = seen.Burst.Capture.Level, wanted = level * plan.AmplitudeM / seen.Motion.Amplitude;
        double forceCeiling = level * Rig.Limits.ForceN * (1 - Tolerance) / seen.Force.Amplitude, goal = Math.Min(wanted, Math.Min(forceCeiling, DriveCeiling));
        if (goal > LargestStep * level)
        {
            return new Choice(Whole(Math.Min(LargestStep * level, goal / 2)), IsMeasurement: false);
        }
        // A long burst at a poorly known level would have to be taken again.
        double uncertainty = goal == wanted ? seen.Motion.RelativeU : goal == forceCeiling ? seen.Force.RelativeU : 0;
        return uncertainty > SharpEnough && goal > 3 * level
            ? new Choice(Whole(goal / 2), IsMeasurement: false)
            : new Choice(Whole(goal), IsMeasurement: true, goal == wanted ? null : goal == DriveCeiling ? AmplitudeLimits.Drive : AmplitudeLimits.Force);
    }

    private bool IsOnTarget(Observation seen, Choice choice)
    {
        double miss = (seen.Motion.Amplitude / plan.AmplitudeM) - 1;
        bool isAtLimit = choice.Limit is not null && miss < 0 && Math.Abs(Choose(seen).Level - choice.Level) <= Tolerance * choice.Level;
        return isAtLimit || Math.Abs(miss) <= Tolerance;
    }

    private Capture CaptureFor(Choice choice, double hertz)
    {
        double recordS = choice.IsMeasurement ? Math.Max(plan.RecordS, MeasureCycles / hertz) : Math.Max(LevelS, LevelCycles / hertz);
        double settleS = choice.IsMeasurement ? Math.Max(0.05, 5 / hertz) : Math.Max(0.01, 2 / hertz);
        return new Capture(choice.IsMeasurement ? "measure" : "level", hertz, choice.Level, settleS, Math.Min(recordS, (double)Burst.MaxFrames / plan.RateHz));
    }

    private RunActivity Activity(Choice choice, double hertz, Observation? seen) => new($"{(choice.IsMeasurement ? "measuring" : "levelling")} at {hertz:0.#} Hz")
    {
        TargetAmplitudeM = plan.AmplitudeM,
        AmplitudeM = seen?.Motion.Amplitude,
        ForceN = seen?.Force.Amplitude,
        AdcPeak = seen is null ? null : Math.Max(seen.Burst.Peak(seen.Force.Channel), seen.Burst.Peak(seen.Motion.Channel)),
    };

    /// <param name="Limit">What keeps the level below the one that the amplitude needs.</param>
    private sealed record Choice(int Level, bool IsMeasurement, string? Limit = null);
}
