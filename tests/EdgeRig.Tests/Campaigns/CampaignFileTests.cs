using CsCheck;
using EdgeRig.Gateway.Campaigns;
using EdgeRig.Gateway.Rigs;
using EdgeRig.Inputs;
using EdgeRig.Protocol.Messages;
using EdgeRig.Tests.Jobs;
using EdgeRig.Tests.Support;

namespace EdgeRig.Tests.Campaigns;

public sealed class CampaignFileTests
{
    private const string Text = """
        repeats = 2
        [plan]
        method = "direct"
        [plan.specimen]
        squeeze = "15 %"
        [plan.sweep]
        from = "100 Hz"
        to = "800 Hz"
        points = 3
        [factors]
        size = ["11 x 1.78 mm", "0.5 in × 2.62 mm"]
        amplitude = ["1 um", "2 um"]
        temperature = ["20 degC", "40 degC", "60 degC"]
        [[rules]]
        when = { amplitude = "1um" }
        set = { sweep.record = "0.5 s" }
        """;

    [Fact]
    public void Every_order_measures_each_condition_as_often_as_asked_with_the_fewest_changes()
    {
        foreach ((int seed, int remounts) in Gen.Select(Gen.Int[0, 1_000_000], Gen.Int[1, 3]).Draws(20))
        {
            CampaignStep[] steps = [.. Read($"seed = {seed}\nremounts = {remounts}\n{Text}").Steps];
            Assert.Equal(Enumerable.Repeat(2 * remounts, 12), steps.CountBy(step => step.Condition).Select(count => count.Value));
            Assert.Equal(Enumerable.Range(1, 2 * remounts).SelectMany(mount => Enumerable.Repeat(mount, 12)), steps.Select(step => step.Mount));
            Assert.All(steps.Chunk(12), mount => Assert.Single(mount.DistinctBy(step => step.Levels["size"])));
            Assert.All(steps.Chunk(24), round => Assert.Equal(12, round.DistinctBy(step => step.Condition).Count()));
            Assert.All(steps.Chunk(4), soak => Assert.Single(soak.DistinctBy(step => step.Levels["temperature"])));
        }
    }

    [Fact]
    public void The_seed_fixes_the_order()
    {
        static int[] Order(string top) => [.. Read($"{top}\n{Text}").Steps.Select(step => step.Condition)];
        Assert.Equal(Order("seed = 5"), Order("seed = 5"));
        Assert.NotEqual(Order("seed = 5"), Order("seed = 6"));
        Assert.Equal([1, 4, 1, 4, 2, 5], Order("order = \"listed\"")[..6]);
    }

    [Fact]
    public void Factors_and_rules_reach_the_plan()
    {
        CampaignFile file = Read(Text);
        Assert.Equal(72, file.Points);
        Assert.Equal(("\"0.5 in\"", "\"2.62 mm\"", "\"0.5 s\""), (file.Settings[6]["specimen.inner_diameter"], file.Settings[6]["specimen.cord_diameter"], file.Settings[6]["sweep.record"]));
        Assert.DoesNotContain("sweep.record", file.Settings[9].Keys);

        CampaignFile tables = Read(Text.Replace("temperature = [", "band = [\"0.1 kHz to 200 Hz\", \"200-400 Hz\"]\nring = [{ hardness = 70, id = \"a\" }, { hardness = 90, id = \"b\" }]\n# ["));
        Assert.Equal(("\"200 Hz\"", "90", "\"b\""), (tables.Settings[3]["sweep.from"], tables.Settings[3]["specimen.hardness"], tables.Settings[3]["specimen.id"]));
    }

    [Theory]
    [InlineData("repeats = 2", "repeat = 2", 1, "Did you mean repeats")]
    [InlineData("repeats = 2", "repeats = 0", 1, "at least 1")]
    [InlineData("repeats = 2", "repeats = 9000", 10, "108000 runs")]
    [InlineData("\"15 %\"", "15", 5, "Write squeeze = \"15 %\"")]
    [InlineData("points = 3", "pionts = 3", 9, "not a key of [plan.sweep]")]
    [InlineData("points = 3", "", 7, "Add points = <whole number> under [plan.sweep]")]
    [InlineData("method = \"direct\"", "", 2, "under [plan]")]
    [InlineData("\"2 um\"", "\"2 mm\"", 12, "displacement limit")]
    [InlineData("\"2 um\"", "2", 12, "has no unit")]
    [InlineData("\"2 um\"", "\"1um\"", 12, "twice")]
    [InlineData("[\"1 um\", \"2 um\"]", "[]", 12, "not a list of levels")]
    [InlineData("[\"1 um\", \"2 um\"]", "\"1 um\"", 12, "not a list of levels")]
    [InlineData("amplitude = [", "amplitud = [", 12, "Did you mean amplitude")]
    [InlineData("amplitude = [", "cord_diameter = [", 12, "another factor")]
    [InlineData("11 x 1.78 mm", "11 mm", 11, "is not a size")]
    [InlineData("11 x 1.78 mm", "11 x 1.78", 11, "has no unit")]
    [InlineData("\"60 degC\"", "\"600 degC\"", 13, "out of range")]
    [InlineData("\"1um\" }", "\"3 um\" }", 15, "no run meets")]
    [InlineData("sweep.record = \"0.5 s\"", "temperature = \"5 degC\"", 16, "which is a factor")]
    [InlineData("\"0.5 s\"", "\"5 s\"", 16, "out of range")]
    public void A_wrong_file_is_refused_at_the_line_that_the_user_wrote(string right, string wrong, int line, string remedy)
    {
        string message = Assert.Throws<InputException>(() => Read(Text.Replace(right, wrong))).Message;
        Assert.StartsWith($"study.toml:{line}: ", message);
        Assert.Contains(remedy, message);
    }

    [Fact]
    public void A_named_plan_is_found_beside_the_campaign_and_blamed_for_its_own_lines()
    {
        using var scratch = new Scratch();
        var campaign = TextFile.Read(scratch.Write("study.toml", "plan = \"plan.toml\"\n[factors]\nsqueeze = [0.1, 0.2]"));
        scratch.Write("plan.toml", Lab.Plan(points: 4));
        Assert.Equal(8, CampaignFile.Read(campaign, rig: null).Points);
        scratch.Write("plan.toml", Lab.Plan(points: 0));
        Assert.StartsWith($"{scratch.PathOf("plan.toml")}:10: points = 0", Assert.Throws<InputException>(() => CampaignFile.Read(campaign, rig: null)).Message);
    }

    private static CampaignFile Read(string text) => CampaignFile.Read(new TextFile("study.toml", text), RigFile.None);
}
