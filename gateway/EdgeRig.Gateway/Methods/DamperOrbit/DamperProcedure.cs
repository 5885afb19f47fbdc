using System.Text.Json.Nodes;
using EdgeRig.Analysis.Dampers;
using EdgeRig.Gateway.Rigs;
using EdgeRig.Inputs;
using EdgeRig.Inputs.Toml;
using EdgeRig.Inputs.Units;
using EdgeRig.Protocol;
using EdgeRig.Protocol.Messages;
using EdgeRig.Shared;

namespace EdgeRig.Gateway.Methods.DamperOrbit;

/// <summary>The two-shaker test of Siew et al.: a round centred orbit at each frequency, of constant radius or constant force.</summary>
/// <param name="Damper">Its geometry and oil, where the plan gives them for a ranking.</param>
/// <param name="OrbitLimitM">No point of the orbit may be further than this from the centre.</param>
internal sealed record DamperProcedure(Rig Rig, Sweep Sweep, double ClearanceM, Damper? Damper, IDryFixture Fixture, double OrbitLimitM, IReadOnlyList<string> Directions) : IProcedure
{
    private const double UsualOrbitLimit = 0.85;
    private static readonly Bounds BandHz = new(2, 200);

    /// <summary>One of these two is the target.</summary>
    public double? AmplitudeM { get; init; }

    /// <inheritdoc cref="AmplitudeM"/>
    public double? ForceN { get; init; }

    public string? SpecimenId { get; init; }

    public JsonObject Settings => Json.ToObject(new
    {
        Specimen = Damper is null ? (object)new { ClearanceM } : Damper,
        SpecimenId,
        Sweep = new { Sweep.FromHz, Sweep.ToHz, Sweep.Points, Spacing = Sweep.IsLogarithmic ? "log" : "linear", AmplitudeM, ForceN, Directions, OrbitLimitM },
        Fixture = Fixture.Settings,
    });

    public int PointCount => Sweep.Points * Directions.Count;

    public int RateHz => 8_000;

    public IReadOnlyList<string> Channels => Orbit.Channels;

    public static DamperProcedure Read(TomlSection root, Rig rig, RunFinder findRun)
    {
        root.Allow([.. Plan.CommonKeys, "specimen", "sweep", "fixture"]);
        TomlSection specimen = root.Section("specimen").Allow(["clearance", "id", .. DamperSection.Keys]);
        TomlSection sweep = root.Section("sweep").Allow([.. Sweep.Keys, "amplitude", "force", "direction", "max_orbit"]);
        double clearanceM = DamperSection.ReadClearance(specimen), roomM = Math.Min(rig.Limits.DisplacementM, 0.95 * (rig[Roles.ProbeX].NominalGapM - rig.Limits.MinGapM));
        string direction = sweep.OptionalChoice("direction", DamperPoint.Forward, DamperPoint.Backward, "both") ?? DamperPoint.Forward;
        var procedure = new DamperProcedure(
            rig,
            Sweep.Read(sweep, BandHz),
            clearanceM,
            DamperSection.Keys.Any(specimen.Has) ? DamperSection.Read(specimen, model: null) : null,
            DryFixtures.Read(root.Section("fixture"), rig, findRun),
            Math.Min(roomM, clearanceM * (sweep.OptionalValue("max_orbit", Quantity.Ratio, new(0.01, 0.9)) ?? UsualOrbitLimit)),
            direction == "both" ? [DamperPoint.Forward, DamperPoint.Backward] : [direction])
        {
            AmplitudeM = sweep.OptionalValue("amplitude", Quantity.Motion, new(0.2e-6, double.PositiveInfinity)),
            ForceN = sweep.OptionalValue("force", Quantity.Force, new(0.1, double.PositiveInfinity)),
            SpecimenId = specimen.OptionalText("id"),
        };
        procedure.CheckTarget(sweep, roomM);
        return procedure;
    }

    public IEnumerable<Step> Steps(int firstPoint)
    {
        var loop = new OrbitLoop(this);
        return Step.Sweep(new Step("measure the noise, and check each shaker's channels", benchTimeS: 9, loop.PrepareAsync), firstPoint, PointCount, point =>
        {
            double hertz = Sweep.FrequencyHz(point / Directions.Count);
            string size = AmplitudeM is double amplitudeM ? Quantity.Motion.Show(amplitudeM) : $"{ForceN} N";
            return new Step($"{size} {Directions[point % Directions.Count]} at {hertz:0.#} Hz", loop.SecondsFor(hertz), point, async bench => await loop.MeasurePointAsync(bench, point))
            {
                FrequencyHz = hertz,
                ForceN = () => ForceN ?? ForceAt(hertz),
            };
        });
    }

    public RunPoint Recompute(JsonObject point, Func<int, Burst> bursts)
    {
        DamperPoint old = Json.Read<DamperPoint>(point);
        var seen = new Orbit(bursts(old.Burst), new NoiseSurvey(bursts(old.NoiseBurst), Rig), old.Direction);
        return DamperReduction.Reduce(seen, this, old.Index, old.Limit, isNearWall: old.Flags.Contains(PointFlags.NearWall));
    }

    public Summary Summarise(IReadOnlyList<JsonObject> points) => DamperSummary.Of(this, points);

    // By the model that damps most, so that the estimate errs on the high side.
    private double? ForceAt(double hertz) => Damper is null || AmplitudeM is not double amplitudeM
        ? null
        : amplitudeM * (Fixture.At(hertz, hertz).X + SqueezeFilm.DynamicStiffness(Damper with { Cavitation = Cavitation.None }, DamperModel.FullWidth, hertz, amplitudeM / ClearanceM)).Magnitude;

    private void CheckTarget(TomlSection sweep, double roomM)
    {
        if (AmplitudeM is null == ForceN is null)
        {
            throw sweep.Error("force", "[sweep] needs either amplitude or force.", "Write amplitude = \"30 um\" for a constant orbit, or force = \"25 N\" for a constant force.");
        }
        if (AmplitudeM is double amplitudeM && (amplitudeM >= ClearanceM || amplitudeM > roomM))
        {
            string bound = amplitudeM >= ClearanceM ? $"not inside the clearance of {Quantity.Motion.Show(ClearanceM)}" : $"above the rig's displacement limit of {Quantity.Motion.Show(roomM)}";
            throw sweep.Error("amplitude", $"amplitude = \"{Quantity.Motion.Show(amplitudeM)}\" is {bound}.", $"It is the orbit's radius: keep it under {Quantity.Motion.Show(OrbitLimitM)}.");
        }
        if (ForceN > Rig.Limits.ForceN)
        {
            throw sweep.Error("force", $"force = \"{ForceN} N\" is above the rig's force limit of {Rig.Limits.ForceN} N.", "Lower it, or raise [limits] force in the rig file.");
        }
    }
}
