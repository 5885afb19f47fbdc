using System.ComponentModel;
using EdgeRig.Analysis.ORings.FiniteElement;

namespace EdgeRig.Benchmarks;

/// <summary>The O-ring contact solver beside CalculiX: their converged answers, and the CPU time that each needs for 1 % in peak and load.</summary>
internal sealed class ContactBenchmark : IBenchmark
{
    private const double Accuracy = 0.01;

    private static readonly CalculixSettings Converged = new(Divisions: 32, Layers: 16, Bulk: 300, Increments: 25, Penalty: 1e4, StickSlope: 300);
    private static readonly (int Divisions, int Layers)[] Meshes = [(3, 2), (4, 2), (5, 2), (6, 3), (8, 3), (10, 4)];
    private static readonly double[] Refinements = [1, 0.7, 0.5];
    private static readonly TimeSpan SearchLimit = TimeSpan.FromSeconds(10);

    private static readonly ContactRequest[] Cases =
    [
        new(SectionLoading.Radial, Squeeze: 0.2, ModulusPa: 1, CordDiameterM: 1, InnerDiameterM: 10),
        new(SectionLoading.Axial, Squeeze: 0.2, ModulusPa: 1, CordDiameterM: 1, InnerDiameterM: 10) { Friction = 0.9 },
        new(SectionLoading.Axial, Squeeze: 0.2, ModulusPa: 1, CordDiameterM: 1, InnerDiameterM: 3) { Friction = 0.05 },
    ];

    public string Name => "contact";

    public async Task RunAsync()
    {
        Console.WriteLine($"ours, cold (the first call of the first case, with its JIT): {1e3 * CpuSeconds(Cases[0], calls: 1):F0} ms");
        try
        {
            foreach (ContactRequest request in Cases)
            {
                await Compare(request);
            }
        }
        catch (Win32Exception)
        {
            Console.WriteLine("The comparison is skipped: ccx did not start. Install CalculiX (Debian's calculix-ccx).");
        }
    }

    private static async Task Compare(ContactRequest request)
    {
        Console.WriteLine($"{request.Loading}, squeeze {request.Squeeze}, D/d {request.InnerDiameterM}, friction {request.Friction}");
        CalculixRun theirs = await CalculixRun.Of(request, Converged, TimeSpan.FromMinutes(20)) ?? throw new InvalidOperationException("CalculiX did not converge.");
        ContactSolution finest = ContactSolver.Solve(request with { Refinement = 4 });
        Console.WriteLine($"  CalculiX, converged  peak {theirs.PeakStress:F5} E  load {theirs.Load:F5} E d  ({Converged})");
        Console.WriteLine($"  ours, converged      peak {finest.PeakStressPa:F5} E  load {finest.LoadNPerM:F5} E d  width {finest.ContactWidthM:F4} d");

        ContactRequest coarsest = Refinements.Select(refinement => request with { Refinement = refinement })
            .TakeWhile(coarser => Miss(ContactSolver.Solve(coarser), finest) <= Accuracy).Last();
        double defaultSeconds = TimeOurs(request, finest), coarseSeconds = TimeOurs(coarsest, finest);

        // CalculiX gets whichever of its two readings of the peak is nearer, and its contact width is not judged.
        double Error(CalculixRun? run) => run is null ? double.PositiveInfinity
            : Math.Max(Miss(run.Load, theirs.Load), Math.Min(Miss(run.PeakStress, theirs.PeakStress), Miss(run.PeakPressure, theirs.PeakStress)));

        // A coarse mesh can be right by luck, when locking offsets a soft bulk modulus. A user can trust it only if the next mesh agrees.
        List<CalculixRun> lucky = [], settled = [];
        foreach (List<CalculixRun?> series in await RefinementSeries(request))
        {
            lucky.AddRange(series.Where(run => Error(run) <= Accuracy).OfType<CalculixRun>());
            settled.AddRange(series.Zip(series.Skip(1)).Where(pair => Math.Max(Error(pair.First), Error(pair.Second)) <= Accuracy).Select(pair => pair.First!));
        }
        foreach ((string label, List<CalculixRun> runs) in new[] { ("settled", settled), ("any", lucky) })
        {
            if (runs.MinBy(run => run.CpuSeconds) is not CalculixRun best)
            {
                Console.WriteLine($"  CalculiX, {label}: no model in the search is within {Accuracy:P0}");
                continue;
            }
            double median = await MedianCpuSeconds(request, best.Settings);
            Console.WriteLine($"  CalculiX, {label,-9}  {1e3 * median,6:F1} ms  off by {Error(best):P2}  "
                + $"{median / defaultSeconds:F1} times our default, {median / coarseSeconds:F1} times our coarsest  ({best.Settings})");
        }
    }

    private static double TimeOurs(ContactRequest request, ContactSolution finest)
    {
        ContactSolution ours = ContactSolver.Solve(request);
        double seconds = Enumerable.Range(0, 5).Select(_ => CpuSeconds(request, calls: 40)).Order().ElementAt(2);
        Console.WriteLine($"  ours, refinement {request.Refinement:F1} {1e3 * seconds,6:F1} ms  off by {Miss(ours, finest):P2}, "
            + $"and in width by {Miss(ours.ContactWidthM, finest.ContactWidthM):P2}");
        return seconds;
    }

    private static async Task<List<List<CalculixRun?>>> RefinementSeries(ContactRequest request)
    {
        List<List<CalculixRun?>> all = [];
        foreach ((double bulk, int increments) in from bulk in new[] { 80.0, 150, 300 } from increments in new[] { 4, 8, 12 } select (bulk, increments))
        {
            all.Add([]);
            foreach ((int divisions, int layers) in Meshes)
            {
                all[^1].Add(await CalculixRun.Of(request, new CalculixSettings(divisions, layers, bulk, increments), SearchLimit));
            }
        }
        return all;
    }

    private static async Task<double> MedianCpuSeconds(ContactRequest request, CalculixSettings settings)
    {
        List<double> seconds = [];
        while (seconds.Count < 5)
        {
            seconds.Add((await CalculixRun.Of(request, settings, SearchLimit))?.CpuSeconds ?? throw new InvalidOperationException("CalculiX did not repeat a run."));
        }
        return seconds.Order().ElementAt(2);
    }

    private static double CpuSeconds(ContactRequest request, int calls)
    {
        TimeSpan before = Environment.CpuUsage.TotalTime;
        for (int call = 0; call < calls; call++)
        {
            ContactSolver.Solve(request);
        }
        return (Environment.CpuUsage.TotalTime - before).TotalSeconds / calls;
    }

    private static double Miss(ContactSolution ours, ContactSolution converged) =>
        Math.Max(Miss(ours.PeakStressPa, converged.PeakStressPa), Miss(ours.LoadNPerM, converged.LoadNPerM));

    private static double Miss(double value, double converged) => Math.Abs(value / converged - 1);
}
