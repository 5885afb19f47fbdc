using System.Text.Json.Nodes;
using System.Xml.Linq;
using CsCheck;
using EdgeRig.Analysis;
using EdgeRig.Cli.Jobs;
using EdgeRig.Jobs;
using EdgeRig.Jobs.Fields;
using EdgeRig.Tests.Support;
using static EdgeRig.Tests.Jobs.JobTest;

namespace EdgeRig.Tests.Jobs;

public class RegistryTests
{
    private const string Inputs = """{"speed_rpm":10000,"load_n":2,"support":{"clearance_m":1E-05},"matrix_n_per_m":[[1,2],[3,4]]}""";

    private static readonly Dictionary<string, object> Samples = new()
    {
        ["oring.predict"] = """{"model":"battig","hardness_shore_a":70,"inner_diameter_m":0.014,"cord_diameter_m":0.002,"squeeze":0.1,"frequency_hz":2500}""",
        ["oring.contact"] = """{"model":"dragoni-strozzi","restrained":true,"loading":"radial","squeeze":0.1,"modulus_pa":7e6,"inner_diameter_m":0.02,"cord_diameter_m":0.002}""",
        ["oring.resonant"] = """{"mass_kg":0.02,"frequency_hz":2500,"amplitude_ratio":2.8,"phase_lag_rad":1.5,"mass_u_kg":1e-4}""",
        ["oring.modulus"] = """{"hardness_shore_a":70,"frequency_hz":2000}""",
        ["fit.power-law"] = new { points_file = Example("sweep.csv") },
        ["fit.size-law"] = new { points_file = Example("al-bender-viton-75.csv") },
        ["fit.reduced-order"] = FitJobTests.Columns(FitJobTests.Campaign([70], [0.01, 0.02], [0.002], [0.05, 0.1, 0.2], [1500, 2500])),
        ["fit.viscoelastic"] = ViscoelasticJobTests.AtTemperatures([10, 20, 30]),
        ["doe.effects"] = """{"columns":{"a":[0,1,0,1],"b":[5,5,9,9],"y":[10,12,4,14]}}""",
    };

    public static TheoryData<string> SampledJobs => [.. Samples.Keys];

    [Fact]
    public void Flags_TOML_and_JSON_give_the_same_request()
    {
        var job = new EchoJob();
        var typed = new Dictionary<string, string> { ["--speed"] = "10krpm", ["--load"] = "2 N", ["--support.clearance"] = "10um", ["--matrix"] = "[[1,2],[3,4]]" };
        var fromFlags = new JsonObject();
        JobFlag.For(job.Inputs).FindAll(flag => typed.ContainsKey(flag.Name)).ForEach(flag => flag.Set(fromFlags, [typed[flag.Name]]));
        using var scratch = new Scratch();
        JsonObject fromToml = InputsFile.Read(job, scratch.Write("in.toml", """
            speed = "10000 rpm"
            load = "2 N"
            matrix = [["1 N/m", "2 N/m"], ["3 N/m", "0.004 kN/m"]]
            [support]
            clearance = "10 um"
            """)).Inputs;
        Assert.All([fromFlags, fromToml, JsonNode.Parse(Inputs).AsObject()], inputs => Assert.Equal(Inputs, Echo(inputs).ToJsonString()));
        Assert.Contains("clearance  10 um", OutputText.Of(job, Echo(fromFlags)));
    }

    [Theory]
    [InlineData("""{"speed_rpm":1}""", "exactly one of load_n, eccentricity_ratio")]
    [InlineData("""{"speed_rpm":1,"load_n":1,"eccentricity_ratio":0.5}""", "exactly one of")]
    [InlineData("""{"speed_rpm":1,"load_n":1,"support":{}}""", "support.clearance_m is missing")]
    [InlineData("""{"speed_rpm":1,"load_n":1,"matrix_n_per_m":[[1,null]]}""", "matrix_n_per_m[0][1] cannot be null")]
    public void Nested_and_alternative_inputs_are_checked(string inputs, string message) =>
        Assert.Contains(message, Assert.Throws<ModelException>(() => Echo(JsonNode.Parse(inputs).AsObject())).Message);

    [Fact]
    public void The_schema_carries_bounds_units_and_alternatives()
    {
        JsonObject schema = JobSchema.Of(new EchoJob());
        Assert.Equal("""["speed_rpm"]""", schema["required"].ToJsonString());
        Assert.Equal(2, schema["allOf"][0]["oneOf"].AsArray().Count);
        JsonNode clearance = schema["properties"]["support"]["properties"]["clearance_m"];
        Assert.Equal((0, "m"), ((double)clearance["exclusiveMinimum"], (string)clearance["x-unit"]));
        Assert.Equal("number", (string)schema["properties"]["matrix_n_per_m"]["items"]["items"]["type"]);
    }

    [Fact]
    public void Every_job_has_distinct_flags_and_is_in_the_manual()
    {
        string manual = File.ReadAllText(Path.Combine(Folders.Repository, "docs", "jobs.md"));
        Assert.All(JobCatalog.All, job =>
        {
            Assert.Distinct(JobFlag.For(job.Inputs).Select(flag => flag.Name).Concat(job.Files.Select(file => $"--{file.Flag}")).Concat(["--inputs", "--json", "--data", "--broker"]));
            Assert.Equal(job.Inputs.Count, JobSchema.Of(job)["properties"].AsObject().Count);
            Assert.Contains($"`{job.Name}`", manual);
        });
    }

    [Theory, MemberData(nameof(SampledJobs))]
    public void A_job_offers_the_files_that_it_declares_and_its_plot_is_sound(string name)
    {
        JobAnswer answer = Done(name, Samples[name]);
        Assert.Equal(JobCatalog.Find(name).Files.Select(file => file.Flag), answer.Files.Keys);
        foreach (string svg in answer.Files.Values.Select(text => text()))
        {
            Assert.DoesNotContain("NaN", svg);
            Assert.Distinct(XDocument.Parse(svg).Descendants().Attributes("id").Select(id => id.Value));
            Assert.True(svg.Contains("<polyline") || svg.Contains("<rect"));
        }
    }

    [Theory, MemberData(nameof(SampledJobs))]
    public void No_wild_number_makes_a_job_fault(string name)
    {
        string inputs = Samples[name] as string ?? System.Text.Json.JsonSerializer.Serialize(Samples[name]);
        static IEnumerable<JsonNode> Leaves(JsonNode node) => node switch
        {
            JsonObject members => members.SelectMany(member => Leaves(member.Value)),
            JsonArray items => items.SelectMany(Leaves),
            _ => [node],
        };
        double[] wild = [0, -1, 1e-300, 1e-12, 0.5, 0.999999, 3, 99.9, 1e12, 1e300];
        Assert.All(Gen.Select(Gen.Int[0, 10_000], Gen.OneOf(wild)).Draws(name == "fit.viscoelastic" ? 20 : 200), draw =>
        {
            JsonNode changed = JsonNode.Parse(inputs);
            JsonNode[] leaves = [.. Leaves(changed)];
            leaves[draw.Item1 % leaves.Length].ReplaceWith(draw.Item2);
            JobError error = Ask(name, changed.ToJsonString()).Error;
            Assert.False(error?.Code == "internal_error", error?.Message);
        });
    }

    [Theory]
    [InlineData("""{"id":7,"job":"oring.predict","inputs":{"squeeze":0.1,}""", "not valid JSON")]
    [InlineData("""{"id":7,"job":"oring.predict","inputs":{"rings":1,"rings":2}}""", "Duplicate")]
    [InlineData("""{"id":7,"job":"oring.predict","inputs":{"model":"\ud800"}}""", "not valid JSON")]
    [InlineData("""{"id":7,"job":"oring.predikt","inputs":{}}""", "Did you mean oring.predict?")]
    [InlineData("""{"id":7,"job":"oring.predict","input":{}}""", "Did you mean inputs?")]
    [InlineData("""{"id":7,"job":"oring.predict","inputs":{},"schema_version":2}""", "Upgrade")]
    public void A_bad_request_is_answered_under_its_id(string request, string message)
    {
        JsonNode answer = JsonNode.Parse(JobRequest.Parse(request).Answer(new JobHost()).ToJson());
        Assert.Equal(7, (int)answer["id"]);
        Assert.Contains(message, (string)answer["error"]["message"]);
    }

    private static JsonObject Echo(JsonObject inputs) => new EchoJob().Execute(inputs, new JobContext(new JobHost(), default));

    private sealed record Support
    {
        [Field("A nested input.", Unit = "um", Above = 0)]
        public required double ClearanceM { get; init; }
    }

    private sealed record Everything
    {
        [Field("Not SI in JSON.")]
        public required double SpeedRpm { get; init; }

        [Field("One alternative.", OneOf = "load")]
        public double? LoadN { get; init; }

        [Field("The other.", OneOf = "load")]
        public double? EccentricityRatio { get; init; }

        [Field("An object.")]
        public Support Support { get; init; }

        [Field("A matrix.")]
        public double[][] MatrixNPerM { get; init; }
    }

    private sealed class EchoJob() : Job<Everything, Everything>("test.echo", "Returns its inputs.")
    {
        protected override Everything Run(Everything request, JobContext context) => request;
    }
}
