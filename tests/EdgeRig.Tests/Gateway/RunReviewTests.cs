using EdgeRig.Gateway.Exports;
using EdgeRig.Protocol;
using EdgeRig.Protocol.Messages;
using EdgeRig.Tests.Support;
using static EdgeRig.Tests.Support.RunResults;

namespace EdgeRig.Tests.Gateway;

public class RunReviewTests
{
    // The usual ring has 559 kN/m and a loss factor of 0.57 at 100 Hz, and 1150 kN/m and 0.52 at 800 Hz.
    [Theory]
    [InlineData("stiffness = { min = \"500 kN/m\", max = \"600 kN/m\", at = \"100 Hz\" }\nloss_factor = { min = 0.5 }", "pass")]
    [InlineData("stiffness = { max = \"600 kN/m\" }\nloss_factor = { min = 0.5 }", "fail")]
    [InlineData("damping = { min = \"508.5 N*s/m\", at = \"100 Hz\" }", "inconclusive")]
    public async Task A_plans_limits_give_a_verdict_and_the_run_still_completes(string limits, string verdict)
    {
        RunResult run = await Lab.Measure(Ring.Usual.Bench("[errors]\ngain_spread = 0\nphase_spread = \"0 deg\""), Lab.Plan(points: 2, sweep: $"[accept]\n{limits}"));
        Assert.Equal((RunStatus.Completed, verdict), (run.Status, run.Verdict));
    }

    [Fact]
    public async Task The_budget_adds_up_and_calibration_does_not_average_out_in_the_fit()
    {
        RunResult run = await Lab.Measure(Ring.Usual.Bench(), Lab.Plan(points: 8), "[channels.force_x]\nsensitivity_u = \"2 %\"");
        BudgetShare largest = run.Budget.MaxBy(share => share.StiffnessURatio);
        Assert.Equal(("force_x gain", true), (largest.Source, largest.Common));
        Assert.Equal(0.02, largest.DampingURatio, 1e-6);
        Assert.All(run.RingPoints(), point => AssertNear(point.StiffnessUNPerM, Math.Sqrt(point.Budget.Sum(line => line.StiffnessUNPerM * line.StiffnessUNPerM)), 1e-12));
        AssertNear(0.02, run.FittedPowerLaw().StiffnessCommonURatio.Value, 0.02);
    }

    [Fact]
    public async Task A_comparison_finds_a_small_change_because_the_shared_calibration_cancels()
    {
        await using Lab first = await Lab.Start(Ring.Usual.Bench());
        RunResult before = await first.Run(Lab.Plan(points: 3)), after = await Lab.Measure(Ring.Usual.Times(1.005).Bench(), Lab.Plan(points: 3));
        RunComparison comparison = RunReview.Compare([before, after]);
        Assert.Equal(3, comparison.Points.Count);
        Assert.All(comparison.Points, point => Assert.True(Math.Abs(point.StiffnessChange - 0.005) < 0.0015 && point.StiffnessChangeU < 0.001, $"{point}"));
    }

    [Fact]
    public async Task Notes_and_exclusions_are_kept_and_the_list_filters_by_them()
    {
        await using Lab lab = await Lab.Start(Ring.Usual.Bench());
        string kept = (await lab.Run(Lab.Plan(points: 2, sweep: "[labels]\nbatch = 7"))).Run, dropped = (await lab.Run(Lab.Plan(points: 2))).Run;
        Task<Finished> EdgeRig(params string[] args) => ChildProcess.EdgeRig([.. args, "--data", lab.Data, "--json"]);
        async Task<string[]> Listed(params string[] filters) => [.. Json.Read<RunList>((await EdgeRig(["runs", "list", .. filters])).Stdout).Runs.Select(run => run.Run)];

        await lab.Client.NoteAsync(kept, "dry", default);
        await EdgeRig("runs", "exclude", dropped, "--reason", "twisted");
        Assert.Equal(("dry", "twisted"), (Assert.Single((await lab.Show(kept)).Log).Message, (await lab.Show(dropped)).Excluded));
        Assert.Equal([kept], await Listed("--included"));
        Assert.Equal([kept], await Listed("--label", "batch=7", "--status", "completed"));
        Assert.Contains("is excluded (twisted)", (await EdgeRig("fit", "power-law", "--run", dropped)).Stderr);
        Assert.Null((await lab.Client.ExcludeAsync(dropped, reason: null, default)).Excluded);
    }
}
