using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json.Nodes;
using EdgeRig.Analysis.Dampers;
using EdgeRig.Jobs;

namespace EdgeRig.Benchmarks;

/// <summary>One solve of the damper's film model beside one SciPy sparse solve, and a response curve on one core and on all.</summary>
internal sealed class FilmBenchmark : IBenchmark
{
    // The Reynolds equation on 96 periodic angles by 33 stations. The matrix is built outside the timing.
    private const string SciPy = """
        import time, numpy as np, scipy, scipy.sparse as sp
        from scipy.sparse.linalg import spsolve
        n, m = 96, 33
        theta = 2 * np.pi * np.arange(n) / n
        step = sp.eye(n, k=1) + sp.eye(n, k=1 - n) - sp.eye(n)
        around = step.T @ sp.diags((1 + 0.8 * np.cos(theta + np.pi / n)) ** 3) @ step
        along = sp.diags([-1.0, 2.0, -1.0], [-1, 0, 1], (m, m))
        a = (sp.kron(around, sp.eye(m)) + 50 * sp.kron(sp.diags((1 + 0.8 * np.cos(theta)) ** 3), along)).tocsc()
        a.eliminate_zeros()
        b = np.repeat(np.sin(theta), m)
        def once():
            start = time.process_time()
            spsolve(a, b)
            return time.process_time() - start
        print(scipy.__version__, np.median([once() for _ in range(101)]))
        """;

    private static readonly Damper Deep = new()
    {
        RadiusM = 0.05,
        LandLengthM = 0.00972,
        ClearanceM = 0.132e-3,
        GrooveWidthM = 0.0038,
        GrooveClearanceM = 5.382e-3,
        ViscosityPaS = 0.006,
        DensityKgPerM3 = 841,
    };

    private static readonly Damper Cavitated = Deep with { ViscosityPaS = 0.015, DensityKgPerM3 = 870, SupplyPressurePa = 120e3, PipeRadiusM = 0.0015, PipeLengthM = 1.44, Cavitation = Cavitation.PiFilm };

    public string Name => "film";

    public async Task RunAsync()
    {
        double? theirs = await SciPySeconds();
        // The known forces are reference cases, which another program solved.
        Time("test 5, orbit 0.4", Deep, 41, 0.4, null, theirs);
        Time("test 5, orbit 0.8", Deep, 41, 0.8, new(-23.55911, 96.029572), theirs);
        Time("test 6, fed pi-film, orbit 0.7", Cavitated, 80, 0.7, new(99.685099, 134.27985), theirs);
        Time("test 5, orbit 0.9", Deep, 41, 0.9, null, theirs);
        Time("test 5, orbit 0.95", Deep, 41, 0.95, null, theirs);
        foreach (int cores in new[] { 1, Environment.ProcessorCount })
        {
            TimeCurve(cores);
        }
    }

    private static void Time(string label, Damper damper, double hertz, double ratio, FilmForce? known, double? theirs)
    {
        FilmForce force = default;
        double CpuSeconds()
        {
            TimeSpan before = Environment.CpuUsage.TotalTime;
            for (int call = 0; call < 100; call++)
            {
                force = SqueezeFilm.Force(damper, DamperModel.Film, hertz, ratio);
            }
            return (Environment.CpuUsage.TotalTime - before).TotalSeconds / 100;
        }
        double seconds = Enumerable.Range(0, 14).Select(_ => CpuSeconds()).ToArray()[5..].Order().ElementAt(4);
        string miss = known is FilmForce exact ? $", off by {Math.Max(Math.Abs((force.RadialN / exact.RadialN) - 1), Math.Abs((force.TangentialN / exact.TangentialN) - 1)):0.0e0}" : "";
        Console.WriteLine($"{label,-32}{1e3 * seconds,6:F2} ms{(theirs is null ? "" : $", {seconds / theirs:F2} of SciPy's")}{miss}");
    }

    private static void TimeCurve(int cores)
    {
        JsonObject inputs = JsonNode.Parse("""
            {"radius_m":0.0681,"land_length_m":0.0091,"clearance_m":0.00022,"groove_width_m":0.0038,"groove_clearance_m":0.00222,"viscosity_pa_s":0.015,"density_kg_per_m3":870,
             "mass_kg":10.14,"stiffness_n_per_m":262000,"force_n":25,"from_hz":1,"to_hz":50,"points":200}
            """)?.AsObject() ?? [];
        (long start, TimeSpan before) = (Stopwatch.GetTimestamp(), Environment.CpuUsage.TotalTime);
        JobAnswer answer = JobRequest.For("sfd.sweep", inputs).Answer(new JobHost { Cores = cores });
        Console.WriteLine(answer.Error?.Message
            ?? $"test 2, six models at 200 frequencies, {cores} core(s): {Stopwatch.GetElapsedTime(start).TotalSeconds:F2} s, with {(Environment.CpuUsage.TotalTime - before).TotalSeconds:F2} s of CPU");
    }

    private static async Task<double?> SciPySeconds()
    {
        foreach (string python in new[] { "python3", "/usr/bin/python3" })
        {
            try
            {
                // Idle BLAS threads spin, which would count as SciPy's CPU time.
                var start = new ProcessStartInfo(python, ["-c", SciPy]) { RedirectStandardOutput = true, RedirectStandardError = true, Environment = { ["OPENBLAS_NUM_THREADS"] = "1" } };
                using Process? process = Process.Start(start);
                if (process is not null && (await process.StandardOutput.ReadToEndAsync()).Split(' ') is [string version, string text] && double.TryParse(text, out double seconds))
                {
                    Console.WriteLine($"{$"SciPy {version} spsolve, 96 x 33",-32}{1e3 * seconds,6:F2} ms");
                    return seconds;
                }
            }
            catch (Win32Exception)
            {
                // Not installed: try the next.
            }
        }
        Console.WriteLine("The comparison is skipped: no python3 here has SciPy. Install it (Debian's python3-scipy).");
        return null;
    }
}
