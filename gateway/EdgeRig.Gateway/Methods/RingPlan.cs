using System.Text.Json.Nodes;
using EdgeRig.Gateway.Rigs;
using EdgeRig.Inputs;
using EdgeRig.Inputs.Toml;
using EdgeRig.Inputs.Units;
using EdgeRig.Protocol;

namespace EdgeRig.Gateway.Methods;

/// <summary>What the plans of both O-ring methods say: the rings, and a sweep at one amplitude across them.</summary>
/// <param name="RecordS">The length of the burst from which a point is computed.</param>
internal sealed record RingPlan(Rig Rig, RingSpecimen Ring, Sweep Sweep, double AmplitudeM, double RecordS)
{
    public const double NoiseS = 0.5;
    private const double SmallestAmplitudeM = 20e-9, UsualRecordS = 0.25;

    /// <summary>High enough to see the third harmonic. Low sweeps take a lower rate, so that a burst holds enough cycles.</summary>
    public int RateHz => Math.Max(Sweep.FromHz, Sweep.ToHz) > 2000 ? 32_000
        : Math.Max(Sweep.FromHz, Sweep.ToHz) <= 1000 && Math.Min(Sweep.FromHz, Sweep.ToHz) < 24 ? 8_000
        : 16_000;

    public static RingPlan Read(TomlSection root, Rig rig, Bounds bandHz)
    {
        TomlSection sweep = root.Section("sweep").Allow([.. Sweep.Keys, "amplitude", "record"]);
        var plan = new RingPlan(
            rig,
            RingSpecimen.Read(root.Section("specimen")),
            Sweep.Read(sweep, bandHz),
            sweep.Value("amplitude", Quantity.Motion, new(SmallestAmplitudeM, double.PositiveInfinity)),
            sweep.OptionalValue("record", Quantity.Time, new(0.1, 2)) ?? UsualRecordS);

        string amplitude = $"amplitude = \"{Quantity.Motion.Show(plan.AmplitudeM)}\"";
        double roomM = rig[Roles.ProbeX].NominalGapM - rig.Limits.MinGapM, longestS = (double)Burst.MaxFrames / plan.RateHz;
        if (plan.AmplitudeM > rig.Limits.DisplacementM)
        {
            throw sweep.Error("amplitude", $"{amplitude} is above the rig's displacement limit of {Quantity.Motion.Show(rig.Limits.DisplacementM)}.", "Lower it, or raise [limits] displacement in the rig file.");
        }
        if (plan.AmplitudeM >= roomM)
        {
            throw sweep.Error("amplitude", $"{amplitude} would close the probe's gap below the rig's min_gap.", $"Keep it under {Quantity.Motion.Show(roomM)}, or lower [limits] min_gap in the rig file.");
        }
        return plan.RecordS <= longestS
            ? plan
            : throw sweep.Error("record", $"record = \"{plan.RecordS} s\" is more than the node holds at this sweep's {plan.RateHz} samples a second.", $"Use at most \"{longestS} s\".");
    }

    public JsonObject Settings(object? fixture) => Json.ToObject(new
    {
        Specimen = Ring,
        Sweep = new { Sweep.FromHz, Sweep.ToHz, Sweep.Points, Spacing = Sweep.IsLogarithmic ? "log" : "linear", AmplitudeM, RecordS },
        Fixture = fixture,
    });

    /// <param name="forceN">What the shaker must give at a frequency, where that can be told.</param>
    public IEnumerable<Step> Steps<T>(int firstPoint, Func<IBench, Task> prepare, Func<IBench, int, Task<T>> measurePoint, Func<double, double?> forceN)
        where T : Protocol.Messages.RunPoint =>
        Step.Sweep(
            new Step("measure the noise, and check the channels at low drive", NoiseSurvey.CaptureOf(NoiseS).BenchTimeS(RateHz) + 0.5, prepare),
            firstPoint,
            Sweep.Points,
            point => new Step($"{Quantity.Motion.Show(AmplitudeM)} at {Sweep.FrequencyHz(point):0.#} Hz", AmplitudeLoop<ISighting>.SecondsFor(Sweep.FrequencyHz(point), RateHz, RecordS), point, async bench => await measurePoint(bench, point))
            {
                FrequencyHz = Sweep.FrequencyHz(point),
                ForceN = () => forceN(Sweep.FrequencyHz(point)),
            });
}
