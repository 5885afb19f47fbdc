using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using CsCheck;
using EdgeRig.Jobs;
using EdgeRig.Jobs.Fields;
using EdgeRig.Tests.Support;
using Tomlyn;
using Tomlyn.Model;
using static EdgeRig.Tests.Jobs.JobTest;

namespace EdgeRig.Tests.Jobs.Dampers;

public class DamperJobTests
{
    internal const string Damper = """{"radius_m":0.0681,"land_length_m":0.0091,"clearance_m":0.00022,"groove_width_m":0.0038,"groove_clearance_m":0.00072,"viscosity_pa_s":0.015,"density_kg_per_m3":870}""";
    private const string Rig = """{"mass_kg":10.4,"stiffness_n_per_m":225000,"force_n":25}""";

    private static readonly Dictionary<string, string> Samples = new()
    {
        ["sfd.coefficients"] = With(Damper, """{"frequency_hz":25,"orbit_radius_ratio":0.4}"""),
        ["sfd.unbalance"] = With(Damper, Rig, """{"frequency_hz":25}"""),
        ["sfd.sweep"] = With(Damper, Rig, """{"from_hz":10,"to_hz":50,"points":5}"""),
        ["sfd.rotor-response"] = With(Damper, """
            {"unbalance_kg_m":5e-4,"from_rpm":600,"to_rpm":3000,"points":5,"shaft":{"sections":[{"length_m":1,"diameter_m":0.05}],"disks":[{"position_m":0.4,"mass_kg":8}],
             "supports":[{"position_m":0},{"position_m":1,"stiffness_n_per_m":2e5}],"damper_position_m":1,"unbalance_position_m":0.4}}
            """),
        ["sfd.identify"] = $$"""{"frequency_hz":[10,20,30],"amplitude_m":[3e-5,3e-5,3e-5],"radial_force_n":[-0.1,-0.3,-0.6],"tangential_force_n":[5,10,15],"tangential_force_u_n":[0.1,0.1,0.1],"damper":{{Damper}}}""",
    };

    public static TheoryData<string> Jobs => [.. Samples.Keys];

    public static TheoryData<string> CaseIds => [.. ReferenceCases("Dampers/sfd.jsonl").Select(line => (string)JsonNode.Parse(line)["id"])];

    /// <summary>Later objects' keys overrule earlier ones'.</summary>
    internal static string With(params string[] objects) =>
        new JsonObject(objects.Reverse().SelectMany(text => JsonNode.Parse(text).AsObject()).DistinctBy(pair => pair.Key).Select(pair => KeyValuePair.Create(pair.Key, pair.Value?.DeepClone()))).ToJsonString();

    internal static double[] Ross(JobAnswer answer, string key) =>
        [.. ((TomlArray)((TomlTable)Assert.Single(TomlSerializer.Deserialize<TomlTable>(answer.Files["ross"]())).Value)[key]).Cast<double>()];

    [Theory, MemberData(nameof(CaseIds))]
    public void Reference_case_passes(string id)
    {
        string line = ReferenceCases("Dampers/sfd.jsonl").Single(each => each.Contains($"\"{id}\""));
        JsonNode known = JsonNode.Parse(line);
        JobAnswer answer = JobRequest.Parse(line).Answer(new JobHost());
        Assert.Null(answer.Error);
        Assert.All(known["expect"].AsObject(), pair => Assert.Equal(Numbers(pair.Value), Numbers(answer.At(pair.Key)), (expected, actual) =>
            Math.Abs(actual - expected) <= Math.Max((double)known["rel"] * Math.Abs(expected), (double?)known["abs"]?[pair.Key] ?? 0)));
    }

    [Theory]
    [InlineData(0.00072, "none", "tan", 6, "")]
    [InlineData(0.00072, "pi-film", "one-land", 4, "")]
    [InlineData(0.00222, "none", "two-land", 6, "intermediate_groove not_validated")]
    [InlineData(0.00022 * 5.382 / 0.132, "none", "two-land", 6, "")]
    public void With_no_model_named_the_guideline_picks_one_and_gives_the_spread(double groove, string cavitation, string model, int models, string warnings)
    {
        string inputs = With(Samples["sfd.coefficients"], $$"""{"groove_clearance_m":{{groove}},"cavitation":"{{cavitation}}"}""");
        JobAnswer answer = Done("sfd.coefficients", inputs);
        Assert.Equal((model, models, warnings), ((string)answer.At("model"), answer.At("models").AsArray().Count, string.Join(' ', answer.Codes())));
        Assert.Contains(model, (string)answer.At("guideline"));
        double Damping(string name) => Done("sfd.coefficients", With(inputs, $$"""{"model":"{{name}}"}""")).Number("damping_ns_per_m");
        Assert.Equal([Damping(model), Damping("two-land"), Damping("full-width")], [answer.Number("damping_ns_per_m"), .. Numbers(answer.At("damping_spread_ns_per_m"))]);
    }

    [Theory]
    [InlineData("""{"model":"film","orbit_radius_ratio":0.91}""", "0.9 of the clearance")]
    [InlineData("""{"model":"film","frequency_hz":600}""", "Reynolds")]
    [InlineData("""{"model":"film","pipe_radius_m":0.002,"pipe_length_m":1,"feed_holes":2}""", "feed_holes")]
    [InlineData("""{"model":"film","groove_clearance_m":0.002}""", "not validated")]
    [InlineData("""{"model":"tan","land_length_m":0.04}""", "short lands")]
    [InlineData("""{"model":"tan","groove_clearance_m":0.01}""", "less than about 5")]
    [InlineData("""{"model":"tan","supply_pressure_pa":1e5}""", "no effect")]
    [InlineData("""{"model":"two-land"}""", "deep groove")]
    public void A_model_outside_its_range_says_so(string change, string message) =>
        Assert.Contains(message, Assert.Single(Done("sfd.coefficients", With(Samples["sfd.coefficients"], change)).Warnings).Message);

    [Theory]
    [InlineData("sfd.coefficients", """{"groove_clearance_m":0.0002}""", "groove_clearance_m")]
    [InlineData("sfd.coefficients", """{"orbit_radius_ratio":1}""", "orbit_radius_ratio")]
    [InlineData("sfd.coefficients", """{"model":"film","orbit_radius_ratio":0.9999}""", "orbit_radius_ratio")]
    [InlineData("sfd.coefficients", """{"supply_pressure_pa":1e5}""", "supply_pressure_pa")]
    [InlineData("sfd.coefficients", """{"model":"film","supply_pressure_pa":1e5}""", "supply_pressure_pa")]
    [InlineData("sfd.coefficients", """{"band_hz":[50,10]}""", "band_hz")]
    [InlineData("sfd.unbalance", """{"model":"zhang-roberts","supply_pressure_pa":1e5}""", "supply_pressure_pa")]
    [InlineData("sfd.unbalance", """{"pipe_radius_m":0.002}""", "pipe_length_m")]
    [InlineData("sfd.unbalance", """{"model":"tan","cavitation":"pi-film"}""", "cavitation")]
    [InlineData("sfd.sweep", """{"clearance_m":0.22,"groove_clearance_m":0.72}""", "clearance_m")]
    [InlineData("sfd.sweep", """{"to_hz":5}""", "to_hz")]
    [InlineData("sfd.rotor-response", """{"from_rpm":null}""", "from_rpm")]
    [InlineData("sfd.rotor-response", """{"shaft":null,"receptances":{"frequency_hz":[10],"damper_m_per_n":[1e-6]}}""", "receptances.disk_to_damper_m_per_n")]
    [InlineData("sfd.rotor-response", """{"shaft":{"sections":[{"length_m":1,"diameter_m":0.05}],"supports":[{"position_m":0}],"damper_position_m":1,"unbalance_position_m":1}}""", "supports")]
    [InlineData("sfd.rotor-response", """{"shaft":{"sections":[{"length_m":1,"diameter_m":0.05}],"supports":[{"position_m":0},{"position_m":1}],"damper_position_m":1,"unbalance_position_m":0.5}}""", "shaft.damper_position_m")]
    [InlineData("sfd.rotor-response", """{"shaft":{"sections":[{"length_m":1,"diameter_m":0.05}],"supports":[{"position_m":0},{"position_m":1}],"damper_position_m":0.5,"unbalance_position_m":2}}""", "shaft.unbalance_position_m")]
    [InlineData("sfd.identify", """{"frequency_hz":[10,10,10]}""", "frequency_hz")]
    [InlineData("sfd.identify", """{"amplitude_m":[30,30,30]}""", "damper.clearance_m")]
    [InlineData("sfd.identify", """{"tangential_force_n":null}""", "tangential_force_n")]
    [InlineData("sfd.identify", """{"x_real_m":[1,1,1]}""", "x_imag_m")]
    public void Bad_input_names_its_key(string job, string change, string key)
    {
        JobError error = Ask(job, With(Samples[job], change)).Error;
        Assert.Equal(("bad_input", key), (error?.Code, error?.Key));
    }

    [Theory, MemberData(nameof(Jobs))]
    public void No_wild_number_makes_a_job_fault(string job)
    {
        static IEnumerable<JsonNode> Leaves(JsonNode node) => node switch
        {
            JsonObject members => members.SelectMany(member => Leaves(member.Value)),
            JsonArray items => items.SelectMany(Leaves),
            _ => [node],
        };
        // The film solver's own slow cases are left to the job that solves it once.
        string inputs = job is "sfd.coefficients" or "sfd.identify" ? Samples[job] : With(Samples[job], """{"model":"zhang-roberts"}""");
        Assert.All(Gen.Select(Gen.Int[0, 10_000], Gen.OneOf<double>([0, -1, 1e-300, 1e-12, 0.5, 3, 99.9, 1e12, 1e300])).Draws(100), draw =>
        {
            JsonNode changed = JsonNode.Parse(inputs);
            JsonNode[] leaves = [.. Leaves(changed)];
            leaves[draw.Item1 % leaves.Length].ReplaceWith(draw.Item2);
            JobError error = Ask(job, changed.ToJsonString()).Error;
            Assert.False(error?.Code == "internal_error", $"{error?.Message} {changed.ToJsonString()}");
        });
    }

    [Theory, MemberData(nameof(Jobs))]
    public void A_job_offers_its_files_and_its_plot_is_sound(string job)
    {
        JobAnswer answer = Done(job, Samples[job]);
        Assert.Equal(JobCatalog.Find(job).Files.Select(file => file.Flag), answer.Files.Keys);
        string svg = answer.Files["plot"]();
        Assert.DoesNotContain("NaN", svg);
        Assert.All(job == "sfd.identify" ? ["tan", "measured"] : new[] { "two-land", "one-land", "full-width", "zhang-roberts", "tan", "film" }, name => Assert.Contains(name, XDocument.Parse(svg).Root.Value));
    }

    [Fact]
    public void The_ROSS_bearing_of_a_sweep_gives_the_same_orbits_in_a_linear_model()
    {
        JobAnswer answer = Done("sfd.sweep", With(Samples["sfd.sweep"], """{"model":"film","cavitation":"pi-film","supply_pressure_pa":5e3,"pipe_radius_m":0.002,"pipe_length_m":1}"""));
        Assert.All(Ross(answer, "frequency").Index(), row =>
        {
            (int i, double w) = row;
            double radius = 25 / double.Hypot(225e3 + Ross(answer, "kxx")[i] - ((10.4 + Ross(answer, "mxx")[i]) * w * w), Ross(answer, "cxx")[i] * w);
            Near(answer.Number($"points.{i}.orbit_radius_ratio"), radius / 0.00022, 1e-8);
        });
    }

    [Fact]
    public void A_sweep_reports_each_frequency_and_gives_the_same_on_any_number_of_cores()
    {
        var reports = new ConcurrentBag<(long, long)>();
        JobAnswer shared = JobRequest.For("sfd.sweep", JsonNode.Parse(Samples["sfd.sweep"]).AsObject()).Answer(new JobHost { Cores = 4, Progress = (done, total) => reports.Add((done, total)) });
        Assert.Equal([(1, 5), (2, 5), (3, 5), (4, 5), (5, 5)], reports.Order());
        Assert.Equal(Done("sfd.sweep", Samples["sfd.sweep"]).ToJson(), shared.ToJson());
    }

    [Fact]
    public void A_drive_that_reaches_the_wall_gives_no_orbit_and_says_so()
    {
        JobAnswer answer = Done("sfd.rotor-response", With(Damper, """{"model":"tan","unbalance_kg_m":1,"receptances":{"frequency_hz":[20],"damper_m_per_n":[0],"disk_to_damper_m_per_n":[1e-6]}}"""));
        Assert.Empty(answer.At("points").AsArray());
        Assert.Equal(["no_orbit"], answer.Codes());
    }

    [Fact]
    public void A_table_of_a_sprung_masss_receptances_gives_the_first_rigs_orbit()
    {
        using var scratch = new Scratch();
        double w2 = Math.Pow(Math.Tau * 25, 2), receptance = 1e6 / (225e3 - (10.4 * w2));
        string file = scratch.Write("shaft.csv", $"Frequency (Hz),Damper (um/N),Disk to damper (um/N)\n25,{receptance},{receptance}\n90,1,1\n");
        JobAnswer rotor = Done("sfd.rotor-response", With(Damper, new JsonObject { ["unbalance_kg_m"] = 25 / w2, ["to_rpm"] = 1500, ["receptances"] = new JsonObject { ["file"] = file } }.ToJsonString()));
        JobAnswer mass = Done("sfd.unbalance", Samples["sfd.unbalance"]);
        Assert.Equal(6, rotor.At("points").AsArray().Count);
        Assert.All(Enumerable.Range(0, 6), i => Assert.All(["orbit_radius_ratio", "phase_lag_rad"], key => Near(mass.Number($"solutions.{i}.{key}"), rotor.Number($"points.{i}.{key}"), 1e-8)));
    }

    [Fact]
    public void An_unbalance_at_the_damper_moves_with_it()
    {
        JobAnswer answer = Done("sfd.rotor-response", Samples["sfd.rotor-response"].Replace("\"unbalance_position_m\":0.4", "\"unbalance_position_m\":1"));
        Assert.All(answer.At("points").AsArray(), point => Near(0.00022 * (double)point["orbit_radius_ratio"], (double)point["disk_amplitude_m"], 1e-7));
    }

    [Theory, InlineData(1, "tan"), InlineData(2, "two-land"), InlineData(3, "two-land"), InlineData(4, "two-land"), InlineData(5, "two-land"), InlineData(6, "two-land")]
    public void Each_example_runs_and_the_assumed_shaft_has_the_papers_mass_and_critical_speeds(int test, string model)
    {
        string job = test <= 3 ? "sfd.sweep" : "sfd.rotor-response", path = Path.Combine(Folders.Repository, "examples", "damper", "jobs", $"test-{test}{(test <= 3 ? "" : "-assumed-shaft")}.toml");
        JobAnswer answer = Done(job, With(InputsFile.Read(JobCatalog.Find(job), path).Inputs.ToJsonString(), """{"points":3}"""));
        Assert.Equal((model, test is 2 or 3 or 4), ((string)answer.At("model"), answer.Warnings.Count > 0));
        if (test > 3)
        {
            Assert.Equal([21.3, 14, 41], [Math.Round(answer.Number("rotor_mass_kg"), 1), .. Numbers(answer.At("critical_speeds_rpm")).Take(2).Select(rpm => Math.Round(rpm / 60))]);
        }
    }

    [Fact]
    public async Task The_command_takes_units_and_writes_its_files()
    {
        using var scratch = new Scratch();
        string[] flags = "sfd coefficients --model tan --radius 68.1mm --land-length 9.1mm --clearance 220um --groove-width 3.8mm --viscosity 15cP --density 870kg/m^3 --frequency 25Hz --orbit-radius-ratio 0.4".Split(' ');
        Finished done = await ChildProcess.EdgeRig([.. flags, "--groove-clearance", "0.72mm", "--ross", scratch.PathOf("damper.toml"), "--json"]);
        Near(3290.2165, (double)done.Json["outputs"]["damping_ns_per_m"], 1e-6);
        Assert.StartsWith("[BearingElement_sfd_tan]", File.ReadAllText(scratch.PathOf("damper.toml")));
        Finished refused = await ChildProcess.EdgeRig([.. flags, "--groove-clearance", "0.1mm"]);
        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("the clearance plus the groove's depth", refused.Stderr);
    }

    private static double[] Numbers(JsonNode node) => node is JsonArray items ? [.. items.Select(item => (double)item)] : [(double)node];
}
