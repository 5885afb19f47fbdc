using System.Diagnostics;
using EdgeRig.Protocol;
using EdgeRig.Protocol.Messages;
using EdgeRig.VirtualBench;
using EdgeRig.VirtualBench.Mechanics;

namespace EdgeRig.Benchmarks;

/// <summary>15-point sweeps of 100 random rings, each on a bench of its own seed, against the rings' closed form.</summary>
internal sealed class SweepAccuracy : IBenchmark
{
    private const int Seeds = 100;
    public const string Plan = """
        method = "direct"
        specimen = { inner_diameter = "11 mm", cord_diameter = "1.78 mm", squeeze = "15 %" }
        sweep = { from = "100 Hz", to = "800 Hz", points = 15, amplitude = "2.5 um" }
        """;

    public string Name => "sweep-accuracy";

    public async Task RunAsync()
    {
        var errors = new RingErrors();
        List<double> benchTimesS = [];
        for (int seed = 1; seed <= Seeds; seed++)
        {
            ViscoelasticRing ring = RandomRing(new Random(7919 * seed));
            using var store = new ScratchStore();
            RunResult run = await store.MeasureAsync(new BenchTruth("direct", seed, new RingFixture(ring)), Plan);
            benchTimesS.Add(run.BenchTimeS);
            errors.Add(ring, run);
        }
        Console.WriteLine(errors);
        Console.WriteLine($"bench time: mean {benchTimesS.Average():0.0} s, longest {benchTimesS.Max():0.0} s");
    }

    // Its loss factor is from 0.3 to 1 over the sweep. Its size at 800 Hz is from 50 kN/m to 16 MN/m, which takes 40 N.
    private static ViscoelasticRing RandomRing(Random random)
    {
        while (true)
        {
            var shape = new ViscoelasticRing(1, 2e-4 * random.NextDouble(), [new(2 * random.NextDouble(), 2e-3), new(2 * random.NextDouble(), 0.5e-3), new(4 * random.NextDouble(), 0.15e-3)]);
            if (Enumerable.Range(2, 15).All(step => Math.Tan(RingErrors.Truth(shape, 50 * step).Phase) is >= 0.3 and <= 1))
            {
                double scale = 50e3 * Math.Pow(320, random.NextDouble()) / RingErrors.Truth(shape, 800).Magnitude;
                return new ViscoelasticRing(scale, scale * shape.DampingNsPerM, [.. shape.Arms.Select(arm => arm with { StiffnessNPerM = scale * arm.StiffnessNPerM })]);
            }
        }
    }
}

/// <summary>The demo's bench time against the wall time of its whole process, start-up included.</summary>
internal sealed class SweepSpeed : IBenchmark
{
    public string Name => "sweep-speed";

    public async Task RunAsync()
    {
        using var store = new ScratchStore();
        List<(double BenchS, double WallS)> times = [];
        for (int repeat = 0; repeat < 7; repeat++)
        {
            var start = new ProcessStartInfo(Path.Combine(AppContext.BaseDirectory, "edgerig"), ["demo", "--json", "--data", store.Folder]) { RedirectStandardOutput = true, RedirectStandardError = true };
            var clock = Stopwatch.StartNew();
            using Process demo = Process.Start(start) ?? throw new InvalidOperationException("edgerig did not start.");
            string json = await demo.StandardOutput.ReadToEndAsync();
            await demo.WaitForExitAsync();
            clock.Stop();
            times.Add((Json.Read<RunResult>(json).BenchTimeS, clock.Elapsed.TotalSeconds));
        }
        (double benchS, double wallS) = times.OrderBy(each => each.WallS).ElementAt(times.Count / 2);
        Console.WriteLine($"median of {times.Count}: {benchS:0.0} s of bench time in {wallS:0.00} s, {benchS / wallS:0.0} times real time");
    }
}
