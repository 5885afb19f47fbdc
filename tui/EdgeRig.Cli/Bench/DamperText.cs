using System.Text.Json.Nodes;
using EdgeRig.Cli.Shell;
using EdgeRig.Protocol.Messages;
using static EdgeRig.Protocol.Readable;

namespace EdgeRig.Cli.Bench;

/// <summary>A damper's points, coefficients and ranking, as a person reads them.</summary>
internal static class DamperText
{
    public static void Print(RunResult run, DamperPoint[] points)
    {
        if (points.Length > 0)
        {
            Console.WriteLine();
            TextTable.Print([">Hz", ">e/c", ">Fr, N", ">Ft, N", ">C, N·s/m", ">back, %", "flags"], points.Select(Row));
            Console.WriteLine("± is one standard uncertainty. A negative frequency is a backward orbit.");
        }
        if (run.FittedDamper() is DamperCoefficientsFit fit)
        {
            Console.WriteLine($"\nFrom {fit.FromHz:0.#} to {fit.ToHz:0.#} Hz, missing the points by {Significant(100 * fit.RmsMiss, 2)} % rms:");
            Console.WriteLine($"  {DamperSentence(fit)}");
            Console.WriteLine($"  static stiffness, from the slowest points: {WithUncertainty(fit.StaticStiffnessNPerM / 1e3 ?? 0, fit.StaticStiffnessUNPerM / 1e3 ?? 0)} kN/m");
        }
        if (run.Fits["matrices"] is JsonObject matrices)
        {
            string[] Terms(string label, string name, string unit, double scale) => [label, .. Enumerable.Range(0, 4).Select(term => WithUncertainty(
                ((double?)matrices[$"{name}_matrix_{unit}"]?[term / 2]?[term % 2] ?? 0) / scale, ((double?)matrices[$"{name}_matrix_u_{unit}"]?[term / 2]?[term % 2] ?? 0) / scale))];
            Console.WriteLine();
            TextTable.Print(["", ">xx", ">xy", ">yx", ">yy"], [Terms("K, kN/m", "stiffness", "n_per_m", 1e3), Terms("C, N·s/m", "damping", "ns_per_m", 1), Terms("M, kg", "added_mass", "kg", 1)]);
        }
        if (run.Ranking is { } ranking)
        {
            Console.WriteLine();
            TextTable.Print(["model, best first", "cavitation", ">rms miss, %"], ranking.Select(model => (string[])[model.Model, model.Cavitation, $"{100 * model.RmsMiss:0.0}"]));
        }
    }

    private static string[] Row(DamperPoint point) =>
    [
        $"{(point.Direction == DamperPoint.Forward ? "" : "-")}{point.FrequencyHz:0.#}", $"{point.OrbitRadiusRatio:0.000}", WithUncertainty(point.RadialForceN, point.RadialForceUN),
        WithUncertainty(point.TangentialForceN, point.TangentialForceUN), WithUncertainty(point.DampingNsPerM, point.DampingUNsPerM), $"{100 * point.BackwardRatio:0.00}", string.Join(' ', point.Flags),
    ];
}
