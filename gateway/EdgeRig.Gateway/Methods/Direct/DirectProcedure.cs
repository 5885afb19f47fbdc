using System.Text.Json.Nodes;
using EdgeRig.Gateway.Rigs;
using EdgeRig.Inputs.Toml;
using EdgeRig.Protocol;
using EdgeRig.Protocol.Messages;

namespace EdgeRig.Gateway.Methods.Direct;

/// <summary>The direct method of Al-Bender et al. (2017): a stepped sine, and force over displacement at each step.</summary>
internal sealed record DirectProcedure(RingPlan Plan) : IProcedure
{
    // Below any frame's resonance and with little inertia, so that only wiring can make a ring's phase impossible.
    private const double CheckHz = 100;

    public JsonObject Settings => Plan.Settings(fixture: null);

    public int PointCount => Plan.Sweep.Points;

    public int RateHz => Plan.RateHz;

    public IReadOnlyList<string> Channels => Observation.Channels;

    public static DirectProcedure Read(TomlSection root, Rig rig) => new(RingPlan.Read(root.Allow([.. Methods.Plan.CommonKeys, "specimen", "sweep"]), rig, bandHz: new(10, 4000)));

    public IEnumerable<Step> Steps(int firstPoint)
    {
        AmplitudeLoop<Observation>? loop = null;
        async Task PrepareAsync(IBench bench)
        {
            NoiseSurvey noise = await NoiseSurvey.MeasureAsync(bench, Plan.Rig, RingPlan.NoiseS, Plan.AmplitudeM, Observation.Channels);
            loop = new AmplitudeLoop<Observation>(Plan.Rig, RateHz, Plan.RecordS, burst => Observation.Of(burst, noise), SensorChecks.UnderDrive);
            SensorChecks.Wiring(await loop.GlimpseAsync(bench, CheckHz, Plan.AmplitudeM));
        }
        async Task<RingPoint> MeasureAsync(IBench bench, int point)
        {
            // At the frame's resonance the load cell reads without bound, while the ring hardly moves.
            double hertz = Plan.Sweep.FrequencyHz(point);
            bool isAtFrame = Math.Abs((hertz / Plan.Rig.Fixture.ResonanceHz) - 1) < 0.05;
            (Observation seen, string? limit) = await Step.Prepared(loop).ReachAsync(
                bench, hertz, Plan.AmplitudeM, each => Findings.IsCoherent(each.Force, each.Motion), isExcused: each => isAtFrame && each.Force.IsSeen);
            return DirectReduction.Reduce(seen, Plan, point, limit);
        }
        return Plan.Steps(firstPoint, PrepareAsync, MeasureAsync, hertz => Plan.Ring.Expected(hertz)?.Magnitude * Plan.Ring.Rings * Plan.AmplitudeM);
    }

    public RunPoint Recompute(JsonObject point, Func<int, Burst> bursts)
    {
        RingPoint old = Json.Read<RingPoint>(point);
        return DirectReduction.Reduce(Observation.Of(bursts(old.Burst), new NoiseSurvey(bursts(old.NoiseBurst), Plan.Rig)), Plan, old.Index, old.Limit);
    }

    public Summary Summarise(IReadOnlyList<JsonObject> points) => RingSummary.Of(Plan.Ring, points);
}
