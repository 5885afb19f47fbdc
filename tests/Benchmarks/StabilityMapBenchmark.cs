using System.Diagnostics;

namespace EdgeRig.Benchmarks;

/// <summary>The wall time and memory of a 50 x 50 stability map, on one core and on two. It needs a quiet machine, and the repository as its folder.</summary>
internal sealed class StabilityMapBenchmark : IBenchmark
{
    private const string Inputs = "examples/gas/spindle-map.toml";
    private const int Rounds = 3;

    public string Name => "gas-map";

    public async Task RunAsync()
    {
        if (!File.Exists(Inputs))
        {
            throw new InvalidOperationException($"Run this benchmark from the repository's folder, which holds {Inputs}.");
        }
        var runs = new List<(int Cores, double Seconds, long Bytes)>();
        for (int round = 0; round < 2 * Rounds; round++)
        {
            runs.Add(await Map(cores: 1 + (round % 2)));
            Console.WriteLine($"{runs[^1].Cores} core(s): {runs[^1].Seconds:F2} s, {runs[^1].Bytes / 1e6:F0} MB at most");
        }
        double Median(int cores) => runs.Where(run => run.Cores == cores).Select(run => run.Seconds).Order().ElementAt(Rounds / 2);
        Console.WriteLine($"medians: {Median(1):F2} s and {Median(2):F2} s, {Median(1) / Median(2):F2} times faster on two cores");
    }

    private static async Task<(int Cores, double Seconds, long Bytes)> Map(int cores)
    {
        var start = new ProcessStartInfo(Path.Combine(AppContext.BaseDirectory, "edgerig"), ["rotor", "map", "--inputs", Inputs]) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment["DOTNET_PROCESSOR_COUNT"] = $"{cores}";
        (long began, long peak) = (Stopwatch.GetTimestamp(), 0);
        using Process map = Process.Start(start) ?? throw new InvalidOperationException("edgerig did not start.");
        Task<string> errors = map.StandardError.ReadToEndAsync();
        for (Task ended = map.WaitForExitAsync(); await Task.WhenAny(ended, Task.Delay(200)) != ended; map.Refresh())
        {
            try
            {
                peak = Math.Max(peak, map.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                // It ended just now.
            }
        }
        return map.ExitCode == 0 ? (cores, Stopwatch.GetElapsedTime(began).TotalSeconds, peak) : throw new InvalidOperationException(await errors);
    }
}
