using EdgeRig.Protocol;
using EdgeRig.Protocol.Messages;
using EdgeRig.VirtualBench;
using EdgeRig.VirtualBench.Mechanics;

namespace EdgeRig.Benchmarks;

/// <summary>A linear damper on rig 1 of Siew et al., with mismatched shakers, on benches of 30 seeds.</summary>
internal sealed class OrbitAccuracy : IBenchmark
{
    private const int Seeds = 30;
    private const double StiffnessNPerM = 100e3, DampingNsPerM = 1000;

    public string Name => "orbit-accuracy";

    public async Task RunAsync()
    {
        await MeasureAsync("2 kg, the fixture stated", massKg: 2, hasBaseline: false);
        await MeasureAsync("0.5 kg, with a dry baseline", massKg: 0.5, hasBaseline: true);
    }

    private static string Plan(string fixture) => $$"""
        method = "damper-orbit"
        specimen = { clearance = "0.22 mm" }
        fixture = { {{fixture}} }
        sweep = { from = "8 Hz", to = "50 Hz", points = 10, amplitude = "30 um" }
        """;

    private static async Task MeasureAsync(string title, double massKg, bool hasBaseline)
    {
        var dry = new BeamFixture(ClearanceM: 0.22e-3) { ShakerGain = 1.1, ShakerPhaseRad = double.DegreesToRadians(5) };
        List<RunResult> runs = [];
        for (int seed = 1; seed <= Seeds; seed++)
        {
            using var store = new ScratchStore();
            var truth = new BenchTruth("damper-orbit", seed, dry);
            string fixture = hasBaseline ? $"baseline = \"{(await store.MeasureAsync(truth, Plan(""))).Run}\"" : "mass = \"10.4 kg\", stiffness = \"225 kN/m\"";
            runs.Add(await store.MeasureAsync(truth with { Fixture = dry with { LinearFilm = new(StiffnessNPerM, DampingNsPerM, massKg) } }, Plan(fixture)));
        }
        DamperPoint[] points = [.. runs.SelectMany(run => run.Points).Select(Json.Read<DamperPoint>)];
        DamperCoefficientsFit[] fits = [.. runs.Select(run => run.FittedDamper()).OfType<DamperCoefficientsFit>()];
        string Miss(string name, double truth, Func<DamperCoefficientsFit, (double Value, double? U)> of) =>
            $"  {name}: worst error {fits.Max(fit => Math.Abs((of(fit).Value / truth) - 1)):P2}; within two stated uncertainties in {fits.Count(fit => Math.Abs(of(fit).Value - truth) <= 2 * of(fit).U)} of {fits.Length}";
        Console.WriteLine($"{title}: {points.Length} points, {points.Count(point => point.Flags.Count > 0)} flagged; largest backward part {points.Max(point => point.BackwardRatio):P2}; mean bench time {runs.Average(run => run.BenchTimeS):0} s");
        Console.WriteLine(Miss("K", StiffnessNPerM, fit => (fit.StiffnessNPerM, fit.StiffnessUNPerM)));
        Console.WriteLine(Miss("C", DampingNsPerM, fit => (fit.DampingNsPerM, fit.DampingUNsPerM)));
        Console.WriteLine(Miss("M", massKg, fit => (fit.AddedMassKg, fit.AddedMassUKg)));
    }
}
