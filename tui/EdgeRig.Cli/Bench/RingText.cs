using EdgeRig.Cli.Shell;
using EdgeRig.Protocol.Messages;
using static EdgeRig.Protocol.Readable;

namespace EdgeRig.Cli.Bench;

/// <summary>A ring's points and power laws, as a person reads them.</summary>
internal static class RingText
{
    private const double ReferenceHz = 200;   // where Al-Bender et al. tabulate k and c

    public static void Print(RunResult run, RingPoint[] points)
    {
        if (points.Length > 0)
        {
            Console.WriteLine();
            TextTable.Print([">Hz", ">um", ">k, kN/m", ">c, N·s/m", ">loss", ">coherence", points[0].PhaseLagRad is null ? ">THD, %" : ">lag, deg", "flags"], points.Select(Row));
            Console.WriteLine("For one ring. ± is one standard uncertainty, of noise and calibration together.");
        }
        if (run.FittedPowerLaw() is RingPowerLaw fitted)
        {
            Console.WriteLine("\nPower laws k = A w^a and c = B w^b, in SI with w in rad/s:");
            double hertz = Math.Clamp(ReferenceHz, fitted.FromHz ?? ReferenceHz, fitted.ToHz ?? ReferenceHz);
            string[][] published = run.PublishedPowerLaw() is RingPowerLaw paper ? [Row($"{run.Published?["source"]}", paper, hertz)] : [];
            TextTable.Print(["", ">A", ">a", ">B", ">b", $">k({hertz:0} Hz)", $">c({hertz:0} Hz)"], [Row("this run", fitted, hertz), .. published]);
        }
    }

    private static string[] Row(RingPoint point) =>
    [
        $"{point.FrequencyHz:0.#}", Significant(point.AmplitudeM * 1e6, 3), WithUncertainty(point.StiffnessNPerM / 1e3, point.StiffnessUNPerM / 1e3),
        WithUncertainty(point.DampingNsPerM, point.DampingUNsPerM), $"{point.LossFactor:0.000}", $"{point.Coherence:0.0000}",
        point.PhaseLagRad is double lag ? $"{double.RadiansToDegrees(lag):0.0}" : $"{100 * point.Distortion:0.00}", string.Join(' ', point.Flags),
    ];

    private static string[] Row(string name, RingPowerLaw law, double hertz) =>
    [
        name, $"{law.StiffnessCoefficient:0.00e0}", $"{law.StiffnessExponent:0.000}", $"{law.DampingCoefficient:0.00e0}", $"{law.DampingExponent:0.000}",
        $"{Significant(law.StiffnessAt(hertz) / 1e3, 3)} kN/m", $"{Significant(law.DampingAt(hertz), 3)} N·s/m",
    ];
}
