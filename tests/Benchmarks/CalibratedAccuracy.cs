using EdgeRig.Gateway.Methods.Calibration;
using EdgeRig.Gateway.Rigs;
using EdgeRig.Inputs;
using EdgeRig.VirtualBench;
using EdgeRig.VirtualBench.Mechanics;

namespace EdgeRig.Benchmarks;

/// <summary>Benches with a probe gain of 1.07, 18 us of extra delay and a 1.3 kHz frame, before and after calibration.</summary>
internal sealed class CalibratedAccuracy : IBenchmark
{
    private const int Seeds = 12;

    public string Name => "calibrated-accuracy";

    public async Task RunAsync()
    {
        var ring = new ViscoelasticRing(300e3, 20, [new(400e3, 2e-3), new(900e3, 0.2e-3)]);
        (RingErrors before, RingErrors after) = (new(), new());
        for (int seed = 1; seed <= Seeds; seed++)
        {
            using var store = new ScratchStore();
            var truth = new BenchTruth("direct", seed, new RingFixture(ring) { ResonanceHz = 1300 });
            truth = truth with { Probe = truth.Probe with { Gain = 1.07, ExtraDelayS = 18e-6 } };
            before.Add(ring, await store.MeasureAsync(truth, SweepAccuracy.Plan));
            CalibratedRig rig = CalibratedRig.From(new TextFile("rig", ""), await store.MeasureAsync(truth, "method = \"calibration\""));
            after.Add(ring, await store.MeasureAsync(truth, SweepAccuracy.Plan, RigFile.Read(new TextFile("rig", rig.Text))));
        }
        Console.WriteLine($"before: {before}\nafter: {after}");
    }
}

/// <summary>Pairs of random rings under random masses from 5.3 to 42.5 g, each on a bench of its own seed.</summary>
internal sealed class ResonantAccuracy : IBenchmark
{
    private const int Seeds = 60;

    public string Name => "resonant-accuracy";

    public async Task RunAsync()
    {
        var errors = new RingErrors();
        for (int seed = 1; seed <= Seeds; seed++)
        {
            var random = new Random(7919 * seed);
            double massKg = 5.3e-3 * Math.Pow(8, random.NextDouble()), scale = 200e3 * Math.Pow(8, random.NextDouble());
            var ring = new ViscoelasticRing(scale, 4e-5 * scale * random.NextDouble(), [new(scale, 0.3e-3), new(scale * (1 + (2 * random.NextDouble())), 0.05e-3)]);
            using var store = new ScratchStore();
            errors.Add(ring, await store.MeasureAsync(new BenchTruth("resonant-mass", seed, new RingFixture(ring) { Rings = 2, RidingMassKg = massKg, ArmatureKg = 0.05 }), $$"""
                method = "resonant-mass"
                specimen = { inner_diameter = "14 mm", cord_diameter = "2 mm", squeeze = "15 %", rings = 2 }
                fixture = { mass = "{{massKg}} kg" }
                sweep = { from = "1.5 kHz", to = "3.75 kHz", points = 10, amplitude = "0.5 um" }
                """));
        }
        Console.WriteLine(errors);
    }
}
