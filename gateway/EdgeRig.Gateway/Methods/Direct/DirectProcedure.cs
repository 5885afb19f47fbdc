using System.Text.Json.Nodes;
using EdgeRig.Gateway.Rigs;
using EdgeRig.Inputs;
using EdgeRig.Inputs.Toml;
using EdgeRig.Inputs.Units;
using EdgeRig.Protocol;

namespace EdgeRig.Gateway.Methods.Direct;

/// <summary>The direct method of Al-Bender et al. (2017): a stepped sine, and force over displacement at each step.</summary>
/// <param name="RecordS">The length of the burst from which a point is computed.</param>
internal sealed record DirectProcedure(Rig Rig, RingSpecimen Ring, Sweep Sweep, double AmplitudeM, double RecordS) : IProcedure
{
    private const double SmallestAmplitudeM = 20e-9, UsualRecordS = 0.25;
    private static readonly Bounds BandHz = new(10, 4000);

    public JsonObject Settings => Json.ToObject(new
    {
        Specimen = Ring,
        Sweep = new { Sweep.FromHz, Sweep.ToHz, Sweep.Points, Spacing = Sweep.IsLogarithmic ? "log" : "linear", AmplitudeM, RecordS },
    });

    public int PointCount => Sweep.Points;

    /// <summary>High enough to see the third harmonic. Low sweeps take a lower rate, so that a burst holds enough cycles.</summary>
    public int RateHz => Math.Max(Sweep.FromHz, Sweep.ToHz) > 2000 ? 32_000
        : Math.Max(Sweep.FromHz, Sweep.ToHz) <= 1000 && Math.Min(Sweep.FromHz, Sweep.ToHz) < 24 ? 8_000
        : 16_000;

    public static DirectProcedure Read(TomlSection root, Rig rig)
    {
        root.Allow("method", "title", "specimen", "sweep");
        TomlSection sweep = root.Section("sweep").Allow([.. Sweep.Keys, "amplitude", "record"]);
        var procedure = new DirectProcedure(
            rig,
            RingSpecimen.Read(root.Section("specimen")),
            Sweep.Read(sweep, BandHz),
            sweep.Value("amplitude", Quantity.Motion, new(SmallestAmplitudeM, double.PositiveInfinity)),
            sweep.OptionalValue("record", Quantity.Time, new(0.1, 2)) ?? UsualRecordS);

        string amplitude = $"amplitude = \"{Quantity.Motion.Show(procedure.AmplitudeM)}\"";
        double roomM = rig[Roles.ProbeX].NominalGapM - rig.Limits.MinGapM, longestS = (double)Burst.MaxFrames / procedure.RateHz;
        if (procedure.AmplitudeM > rig.Limits.DisplacementM)
        {
            throw sweep.Error("amplitude", $"{amplitude} is above the rig's displacement limit of {Quantity.Motion.Show(rig.Limits.DisplacementM)}.", "Lower it, or raise [limits] displacement in the rig file.");
        }
        if (procedure.AmplitudeM >= roomM)
        {
            throw sweep.Error("amplitude", $"{amplitude} would close the probe's gap below the rig's min_gap.", $"Keep it under {Quantity.Motion.Show(roomM)}, or lower [limits] min_gap in the rig file.");
        }
        return procedure.RecordS <= longestS
            ? procedure
            : throw sweep.Error("record", $"record = \"{procedure.RecordS} s\" is more than the node holds at this sweep's {procedure.RateHz} samples a second.", $"Use at most \"{longestS} s\".");
    }

    public IEnumerable<Step> Steps(int firstPoint)
    {
        var loop = new AmplitudeLoop(this);
        return Step.NoiseThenPoints(loop.MeasureNoiseAsync, loop.MeasurePointAsync, firstPoint, PointCount);
    }

    public Summary Summarise(IReadOnlyList<JsonObject> points) => RingSummary.Of(Ring, points);
}
