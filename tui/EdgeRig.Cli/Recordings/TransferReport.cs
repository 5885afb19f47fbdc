using EdgeRig.Analysis.Spectra;
using EdgeRig.Cli.Shell;
using EdgeRig.Protocol;
using EdgeRig.Recordings;
using EdgeRig.Recordings.Transfer;

namespace EdgeRig.Cli.Recordings;

/// <summary>What <c>analyze</c> prints. The arrays are all of one length.</summary>
internal sealed record TransferReport(
    TransferReport.Signal Excitation, TransferReport.Signal Response, double RateHz, int Segment, string Window, int Averages,
    IEnumerable<double> FrequencyHz, IEnumerable<double> H1Real, IEnumerable<double> H1Imag, IEnumerable<double> Coherence,
    IEnumerable<double?>? StiffnessNPerM, IEnumerable<double?>? DampingNsPerM, IReadOnlyList<RecordingWarning> Warnings) : Versioned
{
    public static TransferReport Of(TransferFunction transfer) => new(
        new Signal(transfer.Excitation.Name, transfer.Excitation.Unit), new Signal(transfer.Response.Name, transfer.Response.Unit),
        transfer.RateHz, transfer.Segment, transfer.Window, transfer.Averages,
        Enumerable.Range(0, transfer.Lines.Count).Select(transfer.FrequencyHz),
        transfer.Lines.Select(line => line.H1.Real), transfer.Lines.Select(line => line.H1.Imaginary), transfer.Lines.Select(line => line.Coherence),
        transfer.Stiffness?.Select(line => line?.StiffnessNPerM), transfer.Stiffness?.Select(line => line?.DampingNsPerM), transfer.Warnings);

    public static void PrintText(TransferFunction transfer)
    {
        Console.Out.WriteLine(Invocation.Printable($"H1 of {Label(transfer.Response)} over {Label(transfer.Excitation)}"));
        Console.Out.WriteLine(
            $"Rate {Figures.Show(transfer.RateHz, 7)} Hz, segment {transfer.Segment}, averages {transfer.Averages}, window {transfer.Window}, line spacing {Figures.Show(transfer.FrequencyHz(1))} Hz");
        Console.Out.WriteLine();
        string[] stiffness = transfer.Stiffness is null ? [] : [">k, kN/m", ">c, N*s/m"];
        TextTable.Print([">Hz", ">|H1|", ">phase, deg", ">coherence", .. stiffness], transfer.MainLines.Select(line => Row(transfer, line)));
        Console.Out.WriteLine();
        Console.Out.WriteLine($"The {transfer.MainLines.Count} main lines of {transfer.Lines.Count}. Add --json for all of them.");
    }

    private static string Label(Channel channel) => channel.Unit is null ? $"{channel.Name}" : $"{channel.Name} ({channel.Unit})";

    private static string[] Row(TransferFunction transfer, int index)
    {
        TransferLine line = transfer.Lines[index];
        string[] stiffness = transfer.Stiffness is { } all ? [Figures.Show(all[index]?.StiffnessNPerM / 1000), Figures.Show(all[index]?.DampingNsPerM)] : [];
        return [Figures.Show(transfer.FrequencyHz(index), 6), Figures.Show(line.H1.Magnitude), $"{double.RadiansToDegrees(line.H1.Phase):F1}", $"{line.Coherence:F4}", .. stiffness];
    }

    internal sealed record Signal(string? Name, string? Unit);
}
