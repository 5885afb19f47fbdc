using System.Diagnostics;
using System.Numerics;
using EdgeRig.Protocol;
using EdgeRig.Protocol.Messages;
using EdgeRig.VirtualBench;
using EdgeRig.VirtualBench.Mechanics;

namespace EdgeRig.Benchmarks;

/// <summary>15-point sweeps of 100 random rings, each on a bench of its own seed, against the rings' closed form.</summary>
internal sealed class SweepAccuracy : IBenchmark
{
    private const int Seeds = 100;
    private const double AmplitudeM = 2.5e-6;
    private const string Plan = """
        method = "direct"
        specimen = { inner_diameter = "11 mm", cord_diameter = "1.78 mm", squeeze = "15 %" }
        sweep = { from = "100 Hz", to = "800 Hz", points = 15, amplitude = "2.5 um" }
        """;

    public string Name => "sweep-accuracy";

    public async Task RunAsync()
    {
        List<(RingPoint Point, double K, double C)> all = [];
        List<double> benchTimesS = [];
        for (int seed = 1; seed <= Seeds; seed++)
        {
            ViscoelasticRing ring = RandomRing(new Random(7919 * seed));
            using var store = new ScratchStore();
            RunResult run = await store.MeasureAsync(new BenchTruth("direct", seed, new RingFixture(ring)), Plan);
            benchTimesS.Add(run.BenchTimeS);
            all.AddRange(run.Points.Select(Json.Read<RingPoint>).Select(point =>
                (point, Truth(ring, point.FrequencyHz).Real, Truth(ring, point.FrequencyHz).Imaginary / (Math.Tau * point.FrequencyHz))));
        }
        Console.WriteLine($"{all.Count} points of {15 * Seeds}, {all.Count(each => each.Point.Flags.Count > 0)} flagged; k from {all.Min(each => each.K):G2} to {all.Max(each => each.K):G2} N/m");
        Console.WriteLine($"worst error: k {all.Max(each => Math.Abs((each.Point.StiffnessNPerM / each.K) - 1)):P2}, c {all.Max(each => Math.Abs((each.Point.DampingNsPerM / each.C) - 1)):P2}, amplitude as measured {all.Max(each => Math.Abs((each.Point.AmplitudeM / AmplitudeM) - 1)):P2}");
        Console.WriteLine($"largest stated uncertainty: k {all.Max(each => each.Point.StiffnessUNPerM / each.K):P2}, c {all.Max(each => each.Point.DampingUNsPerM / each.C):P2}");
        Console.WriteLine($"within two stated uncertainties: k {all.Average(each => Math.Abs(each.Point.StiffnessNPerM - each.K) <= 2 * each.Point.StiffnessUNPerM ? 1 : 0):P1}, c {all.Average(each => Math.Abs(each.Point.DampingNsPerM - each.C) <= 2 * each.Point.DampingUNsPerM ? 1 : 0):P1}");
        Console.WriteLine($"bench time: mean {benchTimesS.Average():0.0} s, longest {benchTimesS.Max():0.0} s");
    }

    private static Complex Truth(ViscoelasticRing ring, double hertz)
    {
        var s = new Complex(0, Math.Tau * hertz);
        return ring.Arms.Aggregate(ring.StiffnessNPerM + (s * ring.DampingNsPerM), (sum, arm) => sum + (arm.StiffnessNPerM * s * arm.TimeS / (1 + (s * arm.TimeS))));
    }

    // Its loss factor is from 0.3 to 1 over the sweep. Its size at 800 Hz is from 50 kN/m to 16 MN/m, which takes 40 N.
    private static ViscoelasticRing RandomRing(Random random)
    {
        while (true)
        {
            var shape = new ViscoelasticRing(1, 2e-4 * random.NextDouble(), [new(2 * random.NextDouble(), 2e-3), new(2 * random.NextDouble(), 0.5e-3), new(4 * random.NextDouble(), 0.15e-3)]);
            if (Enumerable.Range(2, 15).All(step => Math.Tan(Truth(shape, 50 * step).Phase) is >= 0.3 and <= 1))
            {
                double scale = 50e3 * Math.Pow(320, random.NextDouble()) / Truth(shape, 800).Magnitude;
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
