using System.Diagnostics;
using System.Runtime.InteropServices;
using EdgeRig.Analysis.ORings.FiniteElement;

namespace EdgeRig.Benchmarks;

/// <summary>One single-threaded run of <c>ccx</c>. Its two readings of the peak are the contact pressure and the normal stress at the surface.</summary>
internal sealed record CalculixRun(CalculixSettings Settings, double PeakPressure, double PeakStress, double Load, double CpuSeconds)
{
    /// <summary>Null if CalculiX does not converge within the time limit.</summary>
    public static async Task<CalculixRun?> Of(ContactRequest request, CalculixSettings settings, TimeSpan limit)
    {
        var deck = new CalculixDeck(request, settings);
        DirectoryInfo folder = Directory.CreateTempSubdirectory("edgerig-ccx-");
        try
        {
            string job = Path.Combine(folder.FullName, "ring");
            await File.WriteAllTextAsync(job + ".inp", deck.Text);
            double before = ChildrenCpuSeconds();
            if (!await Finishes(folder.FullName, limit))
            {
                return null;
            }
            double cpuSeconds = ChildrenCpuSeconds() - before;

            // Forces are those on a sector of 2 degrees, and a radial wall has only half of the section against it.
            int axis = request.Loading == SectionLoading.Radial ? 0 : 1;
            string[] force = File.ReadLines(job + ".dat").Last(line => line.Trim() != "").Split(' ', StringSplitOptions.RemoveEmptyEntries);
            double load = Math.Abs(double.Parse(force[axis])) * 180 * (2 - axis) / deck.MeanCircumference;
            string[] results = await File.ReadAllLinesAsync(job + ".frd");
            Dictionary<int, double> stress = Field(results, "STRESS", axis);
            return new CalculixRun(settings, Field(results, "CONTACT", 3).Values.Max(), deck.SurfaceNodes.Max(node => -stress[node]), load, cpuSeconds);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static async Task<bool> Finishes(string folder, TimeSpan limit)
    {
        var start = new ProcessStartInfo("ccx", "ring") { WorkingDirectory = folder, RedirectStandardOutput = true, Environment = { ["OMP_NUM_THREADS"] = "1" } };
        using Process ccx = Process.Start(start)!;
        using var timeout = new CancellationTokenSource(limit);
        await using CancellationTokenRegistration stop = timeout.Token.Register(ccx.Kill);
        string log = await ccx.StandardOutput.ReadToEndAsync();
        await ccx.WaitForExitAsync();
        return log.Contains("Job finished", StringComparison.Ordinal) && !log.Contains("*ERROR", StringComparison.Ordinal);
    }

    /// <summary>One component of the last block of a nodal result, from the fixed columns of an .frd file.</summary>
    private static Dictionary<int, double> Field(string[] lines, string name, int component) =>
        lines.Skip(Array.FindLastIndex(lines, line => line.StartsWith($" -4  {name}", StringComparison.Ordinal)))
            .TakeWhile(line => !line.StartsWith(" -3", StringComparison.Ordinal)).Where(line => line.StartsWith(" -1", StringComparison.Ordinal))
            .ToDictionary(line => int.Parse(line.AsSpan(3, 10)), line => double.Parse(line.AsSpan(13 + 12 * component, 12)));

    /// <summary>User and system time of the children that have ended. On Linux, Process forgets a child's times when it exits.</summary>
    private static double ChildrenCpuSeconds()
    {
        const int Children = -1;
        var usage = new long[18];
        return GetResourceUsage(Children, usage) == 0 ? usage[0] + usage[2] + 1e-6 * (usage[1] + usage[3]) : throw new InvalidOperationException("getrusage failed.");
    }

    [DllImport("libc", EntryPoint = "getrusage")]
    private static extern int GetResourceUsage(int who, [Out] long[] usage);
}
