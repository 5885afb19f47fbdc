using System.Diagnostics;
using System.Text.Json.Nodes;
using EdgeRig.Jobs;

namespace EdgeRig.Benchmarks;

/// <summary>The gas bearing jobs in CPU time, each whole, from its JSON to its answer: against SciPy, against the paper's march, and against the grid.</summary>
internal sealed class GasBenchmark : IBenchmark
{
    private const string Plain = """ "radius_m":0.0125,"length_m":0.025,"clearance_m":12e-6 """;
    private const string Sho = """ "radius_m":0.015,"length_m":0.05,"clearance_m":10e-6,"vibration_amplitude_m":1.2e-6,"vibration_frequency_hz":58300,"rotor_mass_kg":0.565,"load_n":0.2 """;
    private const string BaselineGrid = """ "cells_around":60,"cells_along":40 """;

    // The best of five rounds, in the form that spsolve takes without converting it.
    private const string SciPy = """
        import time, numpy, scipy.sparse as sp, scipy.sparse.linalg as la
        line = lambda n: sp.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(n, n))
        matrix, ones = sp.kronsum(line(96), line(33)).tocsc(), numpy.ones(96 * 33)
        def seconds():
            start = time.process_time()
            for _ in range(40): la.spsolve(matrix, ones)
            return (time.process_time() - start) / 40
        print(min(seconds() for _ in range(5)))
        """;

    public string Name => "gas";

    public async Task RunAsync()
    {
        await Static();
        Threshold();
        Grids();
    }

    private static async Task Static()
    {
        double? sciPy = await SpsolveSeconds();
        Console.WriteLine(sciPy is null ? "SciPy is absent from /usr/bin/python3, so spsolve is not timed." : $"spsolve, 96 x 33: {1e3 * sciPy:F2} ms");
        double usual = Warm("gas.static", $"{Plain},\"speed_rpm\":30000,\"load_n\":25").Seconds;
        Console.WriteLine($"gas.static, 25 N at 30000 rpm: {1e3 * usual:F2} ms, {usual / sciPy:F2} of spsolve");

        // Bearing numbers of 0.01 to 100 and lengths of 0.5 to 2 diameters, each by its eccentricity and by its load.
        var solves = new List<(double Seconds, double Miss)>();
        foreach ((double rpm, double length, double ratio) in
            from rpm in (double[])[82.1, 821, 8210, 82100, 821000] from length in (double[])[0.0125, 0.025, 0.05] from ratio in (double[])[0.1, 0.5, 0.8, 0.95] select (rpm, length, ratio))
        {
            string bearing = $"\"radius_m\":0.0125,\"length_m\":{length},\"clearance_m\":12e-6,\"speed_rpm\":{rpm}", placed = $"{bearing},\"eccentricity_ratio\":{ratio}";
            double load = Number(Answer("gas.static", $"{placed},\"tolerance\":2e-5")["load_n"]);
            foreach ((string inputs, string key, double fine) in new[] { (placed, "load_n", load), ($"{bearing},\"load_n\":{load}", "eccentricity_ratio", ratio) })
            {
                (JsonObject answer, double seconds) = Warm("gas.static", inputs, overS: 0.02);
                solves.Add((seconds, Math.Abs((Number(answer[key]) / fine) - 1)));
            }
        }
        double[] times = [.. solves.Select(solve => solve.Seconds).Order()];
        Console.WriteLine($"gas.static, {times.Length} cases: median {1e3 * times[times.Length / 2]:F2} ms; slowest {1e3 * times[^1]:F2} ms, {times[^1] / sciPy:F2} of spsolve; "
            + $"at worst {100 * solves.Max(solve => solve.Miss):F3} % from a fine solve");
    }

    private static void Threshold()
    {
        const int Turns = 20;
        (JsonObject onset, double seconds) = Warm("gas.threshold", Sho);
        double rpm = Number(onset["threshold_rpm"]), fine = Number(Answer("gas.threshold", $"{Sho},\"tolerance\":1e-4")["threshold_rpm"]), marches = 0;
        Console.WriteLine($"gas.threshold: {rpm:F0} rpm in {1e3 * seconds:F1} ms, {100 * Math.Abs((rpm / fine) - 1):F2} % from a fine solve's {fine:F0}");
        foreach (int speed in Enumerable.Range(0, 8).Select(step => 9000 + (500 * step)))
        {
            string orbit = $"{Sho},{BaselineGrid},\"speed_rpm\":{speed},\"revolutions\":{Turns}";
            (JsonObject fast, double fastS) = Timed("gas.orbit", orbit);
            long bytes = GC.GetAllocatedBytesForCurrentThread();
            (JsonObject march, double marchS) = Timed("gas.orbit", $"{orbit},\"method\":\"march\"");
            (double a, double b) = (Number(march["growth_rate_per_s"]), Number(fast["growth_rate_per_s"]));
            Console.WriteLine($"  {speed,5} rpm: march {a,7:F4} /s in {marchS:F2} s and {(GC.GetAllocatedBytesForCurrentThread() - bytes) / 1e6:F1} MB; fast {b,7:F4} /s in {fastS:F2} s; {100 * Math.Abs((b / a) - 1):F2} % apart");
            marches += marchS;
        }
        Console.WriteLine($"8 marches of {Turns} turns: {marches:F1} s, {marches / (8 * Turns):F2} s a turn. gas.threshold is {marches / seconds:F0} times faster.");
    }

    private static void Grids()
    {
        foreach (int cells in (int[])[24, 48, 96, 192])
        {
            string grid = $"\"cells_around\":{cells},\"cells_along\":{cells}";
            double still = Warm("gas.static", $"{Plain},{grid},\"speed_rpm\":30000,\"load_n\":25").Seconds, vibrating = Warm("gas.threshold", $"{Sho},{grid}").Seconds;
            Console.WriteLine($"{cells,3} x {cells,3} cells: gas.static {1e3 * still,7:F2} ms, gas.threshold with vibration {1e3 * vibrating,7:F1} ms");
        }
    }

    private static double Number(JsonNode? node) => node?.GetValue<double>() ?? throw new InvalidOperationException("An output is missing.");

    private static JsonObject Answer(string job, string inputs) => JobRequest.Parse($$$"""{"job":"{{{job}}}","inputs":{ {{{inputs}}} }}""").Answer(new JobHost()) is var answer
        && answer.Outputs is JsonObject outputs ? outputs : throw new InvalidOperationException(answer.Error?.Message);

    private static (JsonObject Answer, double Seconds) Timed(string job, string inputs)
    {
        TimeSpan start = Environment.CpuUsage.TotalTime;
        return (Answer(job, inputs), (Environment.CpuUsage.TotalTime - start).TotalSeconds);
    }

    /// <summary>The mean over a time, after twice that time in which the runtime compiles the code.</summary>
    private static (JsonObject Answer, double Seconds) Warm(string job, string inputs, double overS = 0.5)
    {
        double Mean(double seconds)
        {
            (double total, int calls) = (0, 0);
            for (; total < seconds; calls++)
            {
                total += Timed(job, inputs).Seconds;
            }
            return total / calls;
        }
        Mean(2 * overS);
        return (Answer(job, inputs), Mean(overS));
    }

    private static async Task<double?> SpsolveSeconds()
    {
        const string Python = "/usr/bin/python3";
        var start = new ProcessStartInfo(Python, ["-c", SciPy]) { RedirectStandardOutput = true };
        // Idle BLAS threads spin, which would count against SciPy.
        start.Environment["OPENBLAS_NUM_THREADS"] = "1";
        using Process? python = File.Exists(Python) ? Process.Start(start) : null;
        return python is not null && double.TryParse(await python.StandardOutput.ReadToEndAsync(), out double seconds) ? seconds : null;
    }
}
