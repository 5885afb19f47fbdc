using EdgeRig.Gateway.Rigs;
using EdgeRig.Protocol.Messages;

namespace EdgeRig.Gateway.Methods.DamperOrbit;

/// <summary>Brings each frequency from low drive to a round orbit of the planned size, and never past the orbit's limit.</summary>
internal sealed class OrbitLoop(DamperProcedure plan)
{
    private const double Tolerance = 0.01, RoundEnough = 0.004, SteadyEnough = 0.01, TooUnsteadyToRaise = 0.1, CloseEnough = 0.05;
    private const double StartBelowLast = 8, LargestStep = 8, BlindStep = 4, SuspensionNPerM = 10e3;
    private const double AtLimit = 0.95;     // of the orbit's limit
    private const double NodeGuard = 0.97;   // of the clearance: the node's own trip, should this loop fail
    private const double NoiseS = 2, CheckHz = 5;
    private const int MostBursts = 40, MostMeasurements = 5;

    private readonly RoundnessTrim _trim = new();
    private NoiseSurvey? _rest;
    private (double Level, double Hertz)? _last;

    private Rig Rig => plan.Rig;

    private double LevelsPerNewton => NodeTelemetry.FullLevel / Rig.ShakerForceN;

    private NoiseSurvey Rest => Step.Prepared(_rest);

    /// <summary>The bench time that one point takes, roughly: four short bursts and a long one.</summary>
    public double SecondsFor(double hertz) => ((bool[])[false, false, false, false, true]).Sum(isLong => CaptureFor(1, hertz, DamperPoint.Forward, isLong).BenchTimeS(plan.RateHz));

    public async Task PrepareAsync(IBench bench)
    {
        _rest = await NoiseSurvey.MeasureAsync(bench, Rig, NoiseS, Math.Min(plan.AmplitudeM ?? plan.OrbitLimitM, plan.OrbitLimitM), Orbit.Channels);
        await CutDriveAsync(bench);
        bench.Report(new RunActivity("checking the channels"));
        foreach (bool isY in (bool[])[false, true])
        {
            // Slowly enough that the rig is a spring, and gently enough for any spring.
            int level = (int)Math.Max(1, StartLevel(CheckHz));
            var capture = new Capture("check", CheckHz, isY ? 0 : level, SettleS: 0.3, RecordS: 1.2) { LevelY = isY ? level : 0, RampS = 0.3 };
            new Orbit(await bench.CaptureAsync(capture), _rest, DamperPoint.Forward).CheckWiring(isY);
        }
    }

    public async Task<SweepPoint> MeasurePointAsync(IBench bench, int point)
    {
        double hertz = plan.Sweep.FrequencyHz(point / plan.Directions.Count), level = StartLevel(hertz), exponent = 1;
        string direction = plan.Directions[point % plan.Directions.Count];
        (bool isMeasurement, int measurements) = (false, 0);
        (double Level, double Size)? before = null;
        _trim.StartPoint();
        for (int bursts = 1; ; bursts++)
        {
            var seen = new Orbit(await bench.CaptureAsync(CaptureFor(level, hertz, direction, isMeasurement)), Rest, direction);
            bench.Report(Activity(seen, isMeasurement));
            if (seen.FurthestM > plan.OrbitLimitM)
            {
                return await FinishAsync(bench, seen, point, level, AmplitudeLimits.Orbit);
            }
            if (!CheckSensors(seen, level))
            {
                (level, isMeasurement) = (bursts < MostBursts ? level * Math.Min(BlindStep, BlindHeadroom(seen, level)) : throw BenchChecks.NeverSettled(seen.Burst), false);
                continue;
            }

            // A film stiffens as the orbit grows, so the size goes as some power of the drive.
            double size = SizeOf(seen);
            if (before is var (lastLevel, lastSize) && Math.Abs(Math.Log(level / lastLevel)) > 0.03)
            {
                exponent = Math.Clamp(Math.Log(size / lastSize) / Math.Log(level / lastLevel), 0.3, 3);
            }
            before = (level, size);
            (double growth, string? limit) = Growth(seen, level, exponent);
            double miss = limit is null ? Math.Abs((size / Target) - 1) : Math.Abs(growth - 1);
            bool isDone = miss <= Tolerance && seen.BackwardRatio <= RoundEnough && seen.Unsteadiness <= SteadyEnough;
            if (isMeasurement && (isDone || ++measurements == MostMeasurements))
            {
                return await FinishAsync(bench, seen, point, level, limit);
            }

            isMeasurement = isMeasurement || bursts >= MostBursts - MostMeasurements || (miss <= CloseEnough && seen.BackwardRatio <= CloseEnough);
            if (seen.Unsteadiness <= TooUnsteadyToRaise)
            {
                _trim.Correct(seen.RoundnessError);
            }
            level = Math.Min(level * (seen.Unsteadiness <= TooUnsteadyToRaise ? growth : Math.Min(growth, 1)), DriveCeiling());
        }
    }

    private double Target => plan.AmplitudeM ?? plan.ForceN ?? 0;

    private double SizeOf(Orbit seen) => (plan.AmplitudeM is null ? seen.CircularForceN : seen.CircleM).Magnitude;

    private double DriveCeiling() => Math.Floor(Rig.Limits.DriveRatio * NodeTelemetry.FullLevel) / Math.Max(_trim.Shares.X, _trim.Shares.Y);

    private double StartLevel(double hertz)
    {
        double gentlest = Math.Min(Math.Min(plan.AmplitudeM ?? double.PositiveInfinity, plan.OrbitLimitM / 4) * SuspensionNPerM, (plan.ForceN ?? double.PositiveInfinity) / StartBelowLast);
        // The rig's resonance may lie between the last frequency and this one, so the last level is a ceiling and no guide.
        double afterLast = _last is var (level, lastHz) ? level / StartBelowLast * Math.Min(1, Math.Pow(hertz / lastHz, 2)) : double.PositiveInfinity;
        return Math.Min(Math.Min(gentlest * LevelsPerNewton, afterLast), DriveCeiling() / StartBelowLast);
    }

    // By how much the drive should change next, and the limit that keeps it from the target.
    private (double Growth, string? Limit) Growth(Orbit seen, double level, double exponent)
    {
        // Only half the way to the limit at a time: a step can ring to twice its size before it settles.
        double orbitRoom = seen.FurthestM >= AtLimit * plan.OrbitLimitM ? 1 : (1 + (plan.OrbitLimitM / seen.FurthestM)) / 2;
        double forceRoom = Rig.Limits.ForceN * (plan.ForceN is null ? 1 - Tolerance : 1) / Math.Max(seen.ForceX.Amplitude, seen.ForceY.Amplitude);
        (double Growth, string? Limit)[] bounds =
        [
            (Math.Pow(Target / SizeOf(seen), 1 / exponent), null),
            (LargestStep, null),
            (orbitRoom, orbitRoom == 1 ? AmplitudeLimits.Orbit : null),
            (forceRoom, AmplitudeLimits.Force),
            (DriveCeiling() / level, AmplitudeLimits.Drive),
        ];
        return bounds.MinBy(bound => bound.Growth);
    }

    // True when all four channels show the tone. It throws when one is missing that should be there.
    private bool CheckSensors(Orbit seen, double level)
    {
        const double LargestImbalance = 100;
        bool canRaise = BlindHeadroom(seen, level) > 1.2;
        BenchChecks.ToneIsThere(seen.Burst, Rest, seen.StrayHz, canRaise, seen.Tones);
        for (int channel = 0; channel < seen.Tones.Length; channel++)
        {
            (Tone tone, Tone twin) = (seen.Tones[channel], seen.Tones[channel ^ 1]);
            if (!tone.IsSeen && (!canRaise || (tone.Channel.IsProbe && twin.Amplitude > LargestImbalance * tone.Threshold)))
            {
                throw BenchChecks.Loose(seen.Burst, $"channel {tone.Channel.Name} shows no tone, and others do. Check that its sensor is tight and plugged in, and that its shaker works.");
            }
        }
        return seen.Tones.All(tone => tone.IsSeen);
    }

    private double BlindHeadroom(Orbit seen, double level) => Math.Min(
        Math.Min(DriveCeiling(), Math.Min(BenchChecks.BlindForceN, Rig.Limits.ForceN) * LevelsPerNewton) / level,
        Math.Min(plan.AmplitudeM ?? double.PositiveInfinity, plan.OrbitLimitM / 2) / seen.FurthestM);

    private async Task<SweepPoint> FinishAsync(IBench bench, Orbit seen, int point, double level, string? limit)
    {
        _last = (level, seen.Burst.Capture.FrequencyHz);
        if (limit == AmplitudeLimits.Orbit)
        {
            await CutDriveAsync(bench);
        }
        bool isOff = Math.Abs((SizeOf(seen) / Target) - 1) > Findings.AmplitudeTolerance;
        return DamperReduction.Reduce(seen, plan, point, isOff ? limit ?? AmplitudeLimits.Settling : null, isNearWall: limit == AmplitudeLimits.Orbit);
    }

    private Task CutDriveAsync(IBench bench) => bench.RestAsync(Rest[Roles.ProbeX].Mean - (NodeGuard * plan.ClearanceM), Rest[Roles.ProbeY].Mean - (NodeGuard * plan.ClearanceM));

    private Capture CaptureFor(double level, double hertz, string direction, bool isMeasurement)
    {
        int Whole(double share) => (int)Math.Max(1, Math.Floor(level * share));
        double recordS = Math.Min(2, isMeasurement ? Math.Max(1, 24 / hertz) : Math.Max(0.25, 6 / hertz));
        return new Capture(isMeasurement ? "measure" : "level", hertz, Whole(_trim.Shares.X), SettleS: Math.Max(isMeasurement ? 0.6 : 0.4, 2 / hertz), recordS)
        {
            LevelY = Whole(_trim.Shares.Y),
            LeadYRad = _trim.LeadRad(direction),
            RampS = Math.Clamp(3 / hertz, 0.3, 1),
        };
    }

    private RunActivity Activity(Orbit seen, bool isMeasurement) => new($"{(isMeasurement ? "measuring" : "rounding")} at {seen.Burst.Capture.FrequencyHz:0.#} Hz")
    {
        AmplitudeM = seen.CircleM.Magnitude,
        TargetAmplitudeM = plan.AmplitudeM,
        ForceN = seen.CircularForceN.Magnitude,
        AdcPeak = seen.Tones.Max(tone => seen.Burst.Peak(tone.Channel)),
        Orbit = seen.Trace(plan.ClearanceM),
    };
}
