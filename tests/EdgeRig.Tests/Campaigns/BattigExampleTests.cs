using EdgeRig.Jobs;
using EdgeRig.Tests.Support;
using static EdgeRig.Tests.Jobs.JobTest;

namespace EdgeRig.Tests.Campaigns;

public sealed class BattigExampleTests
{
    [Fact]
    public async Task The_factorial_on_the_virtual_bench_recovers_the_main_effects()
    {
        using var scratch = new Scratch();
        string example = Path.Combine(Folders.Repository, "examples", "battig"), table = scratch.PathOf("battig.csv");
        Finished run = await ChildProcess.EdgeRig("campaign", "run", Path.Combine(example, "campaign.toml"), "--virtual", Path.Combine(example, "bench.toml"), "--data", scratch.Folder);
        Assert.True(run.ExitCode == 0, run.Stderr);
        Assert.Equal(32, (int)(await ChildProcess.EdgeRig("campaign", "export", "--out", table, "--data", scratch.Folder, "--json")).Json["points"]);

        JobAnswer answer = Done("doe.effects", new { points_file = table });
        Assert.Empty(answer.Warnings);
        string[] factors = ["hardness_shore_a", "squeeze", "inner_diameter_m", "cord_diameter_m", "frequency_hz"];
        double[][] ofTheModel = [[0.560, 0.170, 0.152, 0.100, 0.024], [0.510, 0.170, 0.155, 0.096, -0.098]];
        foreach ((int response, double[] expected) in ofTheModel.Index())
        {
            var effects = answer.At($"responses.{response}.effects").AsArray().ToDictionary(effect => (string)effect["term"], effect => (double)effect["relative_effect"]);
            Assert.All(factors.Zip(expected), pair => Assert.Equal(pair.Second, effects[pair.First], tolerance: 0.006));
        }
        Near(0.263, Done("fit.reduced-order", new { points_file = table }).Number("compounds.1.frequency_exponent"), 0.1);
        Assert.Equal(2500, Done("fit.size-law", new { points_file = table, where = (string[])["hardness=70"] }).Number("reference_frequency_hz"));
    }
}
