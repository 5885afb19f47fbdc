using System.Numerics;
using System.Text.Json.Nodes;
using EdgeRig.Gateway.Rigs;
using EdgeRig.Inputs.Toml;
using EdgeRig.Inputs.Units;
using EdgeRig.Protocol;
using EdgeRig.Protocol.Messages;

namespace EdgeRig.Gateway.Methods.ResonantMass;

/// <summary>The resonant-mass method of Bättig and Schiffmann: the rings carry a mass on a shaken housing, and its inertia is the force.</summary>
/// <param name="MassKg">Everything that rides on the rings.</param>
internal sealed record ResonantProcedure(RingPlan Plan, double MassKg, double MassUKg) : IProcedure
{
    private const double CheckHz = 100, UsualMassUKg = 10e-6, IsolatedRatio = 0.3;
    private const double HousingKg = 0.05;   // for the estimate of force alone

    public JsonObject Settings => Plan.Settings(new { MassKg, MassUKg });

    public int PointCount => Plan.Sweep.Points;

    public int RateHz => Plan.RateHz;

    public IReadOnlyList<string> Channels => Transmission.Channels;

    public static ResonantProcedure Read(TomlSection root, Rig rig)
    {
        TomlSection fixture = root.Allow([.. Methods.Plan.CommonKeys, "specimen", "sweep", "fixture"]).Section("fixture").Allow("mass", "mass_u");
        // The load cell and its frame take no part, so what the rig file says of them does not bound this method.
        RingPlan plan = RingPlan.Read(root, rig with { Fixture = Rig.Nominal.Fixture with { UsableToHz = 5000 } }, bandHz: new(100, 5000));
        return new ResonantProcedure(plan, fixture.Value("mass", Quantity.Mass, new(1e-4, 10)), fixture.OptionalValue("mass_u", Quantity.Mass, new(0, 1)) ?? UsualMassUKg);
    }

    public IEnumerable<Step> Steps(int firstPoint)
    {
        AmplitudeLoop<Transmission>? loop = null;
        bool isIsolated = false;
        async Task PrepareAsync(IBench bench)
        {
            NoiseSurvey noise = await NoiseSurvey.MeasureAsync(bench, Plan.Rig, RingPlan.NoiseS, Plan.AmplitudeM, Transmission.Channels);
            loop = new AmplitudeLoop<Transmission>(Plan.Rig, RateHz, Plan.RecordS, burst => Transmission.Of(burst, noise), (seen, _, canRaise) => seen.Check(canRaise));
            Transmission low = await loop.GlimpseAsync(bench, CheckHz, Plan.AmplitudeM);
            Transmission high = await loop.GlimpseAsync(bench, Math.Min(Plan.Sweep.FromHz, Plan.Sweep.ToHz), Plan.AmplitudeM);
            high.CheckWiring(low);
            isIsolated = high.MassOverHousing.Magnitude < IsolatedRatio;
        }
        async Task<RingPoint> MeasureAsync(IBench bench, int point)
        {
            // Far above its resonance a heavy mass stands all but still.
            (Transmission seen, string? limit) = await Step.Prepared(loop).ReachAsync(
                bench, Plan.Sweep.FrequencyHz(point), Plan.AmplitudeM, each => Findings.IsCoherent(each.Mass, each.Housing), isExcused: each => isIsolated && each.Housing.IsSeen && !each.Mass.IsSeen);
            isIsolated = seen.MassOverHousing.Magnitude < IsolatedRatio;
            return ResonantReduction.Reduce(seen, this, point, limit);
        }
        return Plan.Steps(firstPoint, PrepareAsync, MeasureAsync, ShakerForceN);
    }

    public RunPoint Recompute(JsonObject point, Func<int, Burst> bursts)
    {
        RingPoint old = Json.Read<RingPoint>(point);
        return ResonantReduction.Reduce(Transmission.Of(bursts(old.Burst), new NoiseSurvey(bursts(old.NoiseBurst), Plan.Rig)), this, old.Index, old.Limit);
    }

    public Summary Summarise(IReadOnlyList<JsonObject> points)
    {
        Summary summary = RingSummary.Of(Plan.Ring, points);
        return summary with { Warnings = [.. summary.Warnings, .. ResonantReduction.MassAdvice([.. points.Select(Json.Read<RingPoint>)], MassKg)] };
    }

    // The inertia of the housing and of the mass, when the rings are strained by the planned amplitude.
    private double? ShakerForceN(double hertz) => Plan.Ring.Expected(hertz) * Plan.Ring.Rings is Complex rings
        ? Plan.AmplitudeM * ((rings * (1 + (HousingKg / MassKg))) - (HousingKg * Math.Pow(Math.Tau * hertz, 2))).Magnitude
        : null;
}
