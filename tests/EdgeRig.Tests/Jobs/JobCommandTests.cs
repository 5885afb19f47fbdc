using System.Text.Json.Nodes;
using EdgeRig.Jobs;
using EdgeRig.Tests.Support;
using static EdgeRig.Tests.Jobs.JobTest;

namespace EdgeRig.Tests.Jobs;

public class JobCommandTests
{
    private const string Predict = "oring predict --model al-bender --material viton-75 --inner-diameter 11mm --cord-diameter 0.070in --frequency 0.2kHz";

    [Fact]
    public async Task Flags_a_file_and_a_batch_line_give_one_answer()
    {
        Finished plain = await Run($"{Predict} --squeeze 15% --rings 2 --json"), parsed = await Run($"--json {Predict} --squeeze=15% --rings=2");
        Finished file = await ChildProcess.EdgeRig("oring", "predict", "--inputs", Example("viton-ring.toml"), "--json");
        string line = Done("oring.predict", new { model = "al-bender", material = "viton-75", inner_diameter_m = 0.011, cord_diameter_m = 0.00178, squeeze = 0.15, frequency_hz = 200, rings = 2 }).ToJson();
        Assert.All([plain, parsed, file], finished => Assert.Equal(line, finished.Json.ToJsonString()));
    }

    [Fact]
    public async Task People_get_units_on_stdout_warnings_on_stderr_and_a_plot()
    {
        using var scratch = new Scratch();
        Finished finished = await ChildProcess.EdgeRig([.. Predict.Split(' '), "--squeeze", "25 %", "--plot", scratch.PathOf("ring.svg")]);
        Assert.Equal(0, finished.ExitCode);
        Assert.StartsWith("stiffness    1272 kN/m", finished.Stdout);
        Assert.Contains("5 to 20 %", finished.Stderr);
        Assert.Contains("Stiffness, kN/m", File.ReadAllText(scratch.PathOf("ring.svg")));
    }

    [Theory]
    [InlineData($"{Predict} --squeeze 15", "Write --squeeze 15%.")]
    [InlineData($"{Predict} --squeeze 100%", "squeeze must be above 0 % and below 100 %")]
    [InlineData($"{Predict} --sqeeze 15%", "Did you mean --squeeze?")]
    [InlineData(Predict, "--squeeze: squeeze is missing")]
    [InlineData($"{Predict} --squeeze 15% --plot ring.png", "Write --plot ring.svg.")]
    [InlineData("oring resonant --mass 20", "--mass 20 has no unit. Write --mass \"20 g\".")]
    [InlineData("batch - --shard 0/2", "I from 1 to N")]
    [InlineData("jobs schema oring.predikt", "Did you mean oring.predict?")]
    public async Task Bad_usage_exits_with_2_and_a_remedy(string command, string remedy)
    {
        Finished finished = await Run($"{command} --json");
        Assert.Equal((2, "bad_input"), (finished.ExitCode, (string)finished.Json["error"]["code"]));
        Assert.Contains(remedy, finished.Stderr);
    }

    [Fact]
    public async Task A_list_takes_commas_spaces_or_its_flag_again()
    {
        Finished finished = await Run("fit power-law --frequency 100Hz,400Hz --stiffness 1kN/m 2kN/m --damping 8Ns/m --damping 2Ns/m --json");
        Near(0.5, (double)finished.Json["outputs"]["stiffness_exponent"], 1e-12);
        Near(-1, (double)finished.Json["outputs"]["damping_exponent"], 1e-12);
    }

    [Fact]
    public async Task Jobs_list_names_every_job() =>
        Assert.Equal(JobCatalog.All.Select(job => job.Name), (await Run("jobs list --json")).Json["jobs"].AsArray().Select(job => (string)job["job"]));

    [Fact]
    public async Task A_batch_keeps_its_order_and_a_bad_line_costs_only_itself()
    {
        using var scratch = new Scratch();
        string[] cases = ReferenceCases("orings.jsonl");
        string file = scratch.Write("cases.jsonl", string.Join("\r\n", [cases[33], "{broken", "", .. cases[..9]]));
        Finished whole = await ChildProcess.EdgeRig("batch", file);
        string[] answers = whole.Stdout.TrimEnd().Split('\n');
        Assert.Equal(1, whole.ExitCode);
        Assert.Equal(["oring-34", null, .. Enumerable.Range(1, 9).Select(i => $"oring-0{i}")], answers.Select(line => (string)JsonNode.Parse(line)["id"]));
        Assert.Contains("Line 2:", Assert.Single(answers, line => line.Contains("\"error\"")));
        Assert.Contains("11 answered", whole.Stderr);

        Finished shard = await ChildProcess.EdgeRig("batch", file, "--shard", "3/4", "--json");
        Assert.Equal(0, shard.ExitCode);
        Assert.Equal(["oring-01", "oring-05", "oring-09"], shard.Json["answers"].AsArray().Select(answer => (string)answer["id"]));
    }

    [Fact]
    public void A_batch_answers_a_line_before_it_is_given_the_next()
    {
        using var answered = new SemaphoreSlim(0);
        IEnumerable<(long, string)> Lines()
        {
            foreach (string line in ReferenceCases("orings.jsonl")[..3])
            {
                yield return (0, line);
                Assert.True(answered.Wait(TimeSpan.FromMinutes(1)));
            }
        }
        using var answers = new StringWriter();
        Batch.Run(Lines(), answers, new JobHost(), workers: 2, _ => answered.Release(), default);
        Assert.Equal(3, answers.ToString().Split("\"outputs\"").Length - 1);
    }

    private static Task<Finished> Run(string command) => ChildProcess.EdgeRig(command.Split(' '));
}
