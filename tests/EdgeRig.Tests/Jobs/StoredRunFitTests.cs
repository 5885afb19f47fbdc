using System.Text.Json.Nodes;
using EdgeRig.Tests.Support;
using static EdgeRig.Tests.Jobs.JobTest;

namespace EdgeRig.Tests.Jobs;

public class StoredRunFitTests
{
    [Fact]
    public async Task Stored_runs_and_their_export_feed_the_fits()
    {
        using var scratch = new Scratch();
        string data = scratch.PathOf("data"), csv = scratch.PathOf("points.csv");
        async Task<JsonNode> Measure(int squeezePercent, int kilonewtonsPerMetre) => (await ChildProcess.EdgeRig(
            "run",
            scratch.Write("plan.toml", $$"""
                method = "direct"
                specimen = { inner_diameter = "10 mm", cord_diameter = "2 mm", squeeze = "{{squeezePercent}} %" }
                sweep = { from = "130 Hz", to = "730 Hz", points = 4, amplitude = "2.5 um" }
                """),
            "--virtual",
            scratch.Write("bench.toml", $"method = \"direct\"\nseed = 1\n[specimen]\nstiffness = \"{kilonewtonsPerMetre} kN/m\"\ndamping = \"200 N*s/m\"\n"),
            "--data", data, "--json")).Json;
        JsonNode soft = await Measure(10, 600), stiff = await Measure(20, 1000);
        string softRun = (string)soft["run"], stiffRun = (string)stiff["run"];

        await ChildProcess.EdgeRig("runs", "export", softRun, "--out", csv, "--data", data);
        JsonNode stored = (await ChildProcess.EdgeRig("fit", "power-law", "--run", softRun, "--data", data, "--json")).Json["outputs"];
        double ownFit = (double)soft["fits"]["power_law"]["stiffness_coefficient"];
        Near(ownFit, (double)stored["stiffness_coefficient"], 1e-9);
        Near(ownFit, Done("fit.power-law", new { points_file = csv }).Number("stiffness_coefficient"), 1e-6);

        // 400 kN/m for 10 % more squeeze, over D d = 2e-5 m^2.
        Finished sizeLaw = await ChildProcess.EdgeRig("fit", "size-law", "--run", softRun, "--run", stiffRun, "--data", data, "--json");
        Near(2e9, (double)sizeLaw.Json["outputs"]["stiffness_slope_n_per_m3"], 0.02);

        string requests = scratch.Write("fits.jsonl", $$$"""
            {"job":"doe.effects","inputs":{"runs":["{{{softRun}}}","{{{stiffRun}}}"]}}
            {"job":"fit.power-law","inputs":{"runs":["nothing"]}}
            """);
        JsonNode answers = (await ChildProcess.EdgeRig("batch", requests, "--data", data, "--json")).Json["answers"];
        JsonNode largest = answers[0]["outputs"]["responses"][0]["effects"][0];
        Assert.Equal("squeeze", (string)largest["term"]);
        Near(200e3, (double)largest["effect"], 0.02);
        Assert.Equal("runs", (string)answers[1]["error"]["key"]);
    }
}
