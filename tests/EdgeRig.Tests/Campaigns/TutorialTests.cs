using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using EdgeRig.Analysis.ORings;
using EdgeRig.Tests.Support;
using static EdgeRig.Tests.Jobs.JobTest;

namespace EdgeRig.Tests.Campaigns;

public sealed partial class TutorialTests
{
    [Fact]
    public async Task Its_commands_run_and_lead_to_the_support_that_it_names()
    {
        using var scratch = new Scratch();
        Directory.CreateSymbolicLink(scratch.PathOf("examples"), Path.Combine(Folders.Repository, "examples"));
        string page = File.ReadAllText(Path.Combine(Folders.Repository, "docs", "tutorial.md")).ReplaceLineEndings("\n");
        string script = $"cd '{scratch.Folder}'\nPATH='{AppContext.BaseDirectory}':$PATH\n{string.Concat(ShellBlock().Matches(page).Select(block => block.Groups[1].Value))}";
        using var shell = new ChildProcess("sh", "-e", scratch.Write("tutorial.sh", script));
        Finished done = await shell.Finish();
        Assert.True(done.ExitCode == 0, done.Stderr);

        // Mounting scatters k and c alike, so their ratio shows whether the calibration took out the probe's delay, and the mean its gain.
        string[][] table = [.. File.ReadLines(scratch.PathOf("rings.csv")).Select(line => line.Split(','))];
        (double Stiffness, double Loss)[] overTruth = [.. table.Skip(1).Select(row =>
        {
            double Cell(string key) => double.Parse(row[Array.IndexOf(table[0], key)]);
            RingDynamics truth = Battig.OneRing(70, new(Cell("inner_diameter_m"), Cell("cord_diameter_m"), Cell("squeeze")), Cell("frequency_hz")).Value;
            return (Cell("stiffness_n_per_m") / truth.StiffnessNPerM, Cell("loss_factor") / truth.LossFactor);
        })];
        Assert.Equal(24, overTruth.Length);
        Assert.All(overTruth, point => Near(1, point.Loss, 0.03));
        Near(1, overTruth.Average(point => point.Stiffness), 0.025);
        Assert.NotNull(JsonNode.Parse(File.ReadAllText(scratch.PathOf("fit.json")))["outputs"]["calibration"]);

        Assert.Equal("100", StableShare().Match(done.Stdout).Groups[1].Value);
        Assert.InRange(double.Parse(FirstFittedSupport().Match(done.Stdout).Groups[1].Value), 0.03, 0.07);
    }

    [GeneratedRegex("```sh\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex ShellBlock();

    [GeneratedRegex(@"stable share +([\d.]+) %")]
    private static partial Regex StableShare();

    // A row with no compound: 15 mm across, one ring at 15 %, which works.
    [GeneratedRegex(@"unstable bands, rpm\n +15x\S+ +70 +15 +\S+ +15 +1 +true +(\S+)")]
    private static partial Regex FirstFittedSupport();
}
