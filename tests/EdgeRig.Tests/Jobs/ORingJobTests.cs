using System.Text.Json.Nodes;
using EdgeRig.Jobs;
using static EdgeRig.Tests.Jobs.JobTest;

namespace EdgeRig.Tests.Jobs;

public class ORingJobTests
{
    private const string Viton = """{"model":"al-bender","material":"viton-75","inner_diameter_m":0.011,"cord_diameter_m":0.00178,"squeeze":0.15,"frequency_hz":200}""";
    private const string Nbr = """{"model":"battig","hardness_shore_a":70,"inner_diameter_m":0.014,"cord_diameter_m":0.002,"squeeze":0.1,"frequency_hz":2500}""";
    private const string Contact = """{"model":"green-english","loading":"axial","squeeze":0.1,"modulus_pa":7e6,"inner_diameter_m":0.02,"cord_diameter_m":0.002}""";
    private const string Resonant = """{"mass_kg":0.02,"frequency_hz":2500,"amplitude_ratio":2.8,"phase_lag_rad":1.5}""";

    public static TheoryData<string> CaseIds => [.. ReferenceCases("orings.jsonl").Select(line => (string)JsonNode.Parse(line)["id"])];

    [Theory, MemberData(nameof(CaseIds))]
    public void Reference_case_passes(string id)
    {
        string line = ReferenceCases("orings.jsonl").Single(each => each.Contains($"\"{id}\""));
        JsonNode known = JsonNode.Parse(line);
        JobAnswer answer = JobRequest.Parse(line).Answer(new JobHost());
        Assert.Null(answer.Error);
        Assert.All(known["expect"].AsObject(), pair => Near((double)pair.Value, answer.Number(pair.Key), (double)known["rel"]));
        Assert.Equal(known["warns"] is not null, answer.Warnings.Count > 0);
    }

    [Fact]
    public void An_answer_does_not_depend_on_the_jobs_before_it()
    {
        string[] lines = ReferenceCases("orings.jsonl");
        static string Answer(string line) => JobRequest.Parse(line).Answer(new JobHost()).ToJson();
        Assert.Equal(lines.Select(Answer), lines.Reverse().AsParallel().AsOrdered().Select(Answer).ToArray().Reverse());
    }

    [Theory]
    [InlineData("oring.predict", Viton, """{"squeeze":1}""", "squeeze", "below 1")]
    [InlineData("oring.predict", Viton, """{"cord_diameter_m":0.002}""", "cord_diameter_m", "al-bender-size")]
    [InlineData("oring.predict", Viton, """{"inner_diameter_m":0.0113}""", "inner_diameter_m", "al-bender-size")]
    [InlineData("oring.predict", Viton, """{"material":"nbr"}""", "material", "battig")]
    [InlineData("oring.predict", Viton, """{"model":"al-bender-size","material":"kalrez-4079"}""", "material", "viton-90")]
    [InlineData("oring.predict", Viton, """{"rings":1.5}""", "rings", "whole")]
    [InlineData("oring.predict", Viton, """{"sqeeze":0.1}""", "sqeeze", "Did you mean squeeze?")]
    [InlineData("oring.predict", Nbr, """{"hardness_shore_a":80}""", "hardness_shore_a", "65 to 75")]
    [InlineData("oring.predict", Nbr, """{"frequency_hz":5200}""", "frequency_hz", "loss factor")]
    [InlineData("oring.predict", Nbr, """{"cord_diameter_m":0.02}""", "cord_diameter_m", "not positive")]
    [InlineData("oring.predict", Nbr, """{"material":"viton-75"}""", "material", "nbr")]
    [InlineData("oring.contact", Contact, """{"loading":"radial","friction":0.9}""", "friction", "fe")]
    [InlineData("oring.contact", Contact, """{"loading":null}""", "loading", "missing")]
    [InlineData("oring.contact", Contact, """{"model":"lindley","restrained":true}""", "restrained", "dragoni-strozzi")]
    [InlineData("oring.contact", Contact, """{"model":"dragoni-strozzi","restrained":true,"squeeze":0.1458}""", "squeeze", "fe")]
    [InlineData("oring.contact", Contact, """{"model":"fe","restrained":true,"squeeze":0.25}""", "squeeze", "overfilled")]
    [InlineData("oring.resonant", Resonant, """{"phase_lag_rad":-1}""", "phase_lag_rad", "at least 0")]
    [InlineData("oring.resonant", Resonant, """{"amplitude_ratio":1,"phase_lag_rad":0}""", "amplitude_ratio", "do not deform")]
    public void Impossible_input_is_an_error_that_names_the_key(string job, string inputs, string changes, string key, string remedy)
    {
        JobError error = Ask(job, With(inputs, changes)).Error;
        Assert.Equal(("bad_input", key), (error.Code, error.Key));
        Assert.Contains(key, error.Message);
        Assert.Contains(remedy, error.Message);
    }

    [Theory]
    [InlineData("oring.predict", Viton, """{"frequency_hz":801}""", "100 to 800 Hz")]
    [InlineData("oring.predict", Viton, """{"cord_diameter_m":0.00262,"squeeze":0.07}""", "10 to 20 %")]
    [InlineData("oring.predict", Viton, """{"model":"al-bender-size","frequency_hz":400}""", "200 Hz only")]
    [InlineData("oring.predict", Nbr, """{"inner_diameter_m":0.03}""", "9 to 20 mm")]
    [InlineData("oring.contact", Contact, """{"friction":0.5}""", "0 and 0.9")]
    [InlineData("oring.contact", Contact, """{"model":"wendt","squeeze":0.25}""", "0 to 24 %")]
    [InlineData("oring.contact", Contact, """{"model":"fe","groove_width_m":0.0022}""", "unless restrained")]
    [InlineData("oring.resonant", Resonant, """{"phase_lag_rad":3}""", "15 to 165 deg")]
    public void Doubtful_input_gets_an_answer_and_a_warning_that_says_why(string job, string inputs, string changes, string reason) =>
        Assert.Contains(reason, Assert.Single(Done(job, With(inputs, changes)).Warnings).Message);

    [Theory, InlineData("NaN"), InlineData("-Infinity"), InlineData("1e999"), InlineData("\"0.1\"")]
    public void What_is_not_a_finite_number_is_refused_by_its_key(string value) =>
        Assert.Equal("squeeze", Ask("oring.predict", Viton.Replace("0.15", value)).Error.Key);

    [Fact]
    public void An_overflow_is_no_result() =>
        Assert.Contains("no finite value", Ask("oring.resonant", With(Resonant, """{"frequency_hz":1e200}""")).Error.Message);

    [Theory, InlineData(70, -0.20, 0.28), InlineData(90, -0.37, 1.10)]
    public void Five_Shore_gives_the_band_that_Battig_prints(double hardness, double low, double high)
    {
        JobAnswer rubber = Done("oring.modulus", new { hardness_shore_a = hardness }), ring = Done("oring.predict", With(Nbr, $$"""{"hardness_shore_a":{{hardness}}}"""));
        Assert.Equal(low, (rubber.Number("modulus_low_pa") / rubber.Number("modulus_pa")) - 1, tolerance: 0.005);
        Assert.Equal(high, (rubber.Number("modulus_high_pa") / rubber.Number("modulus_pa")) - 1, tolerance: 0.005);
        Assert.Equal(low, (ring.Number("damping_low_ns_per_m") / ring.Number("damping_ns_per_m")) - 1, tolerance: 0.005);
        Assert.Equal(high, (ring.Number("stiffness_high_n_per_m") / ring.Number("stiffness_n_per_m")) - 1, tolerance: 0.005);
    }

    [Theory, InlineData(0.1), InlineData(0.2), InlineData(0.3)]
    public void The_lubricated_chord_agrees_with_frictionless_finite_elements(double squeeze)
    {
        JobAnswer formula = Done("oring.contact", With(Contact, $$"""{"squeeze":{{squeeze}}}"""));
        Near(Done("oring.contact", With(Contact, $$"""{"squeeze":{{squeeze}},"model":"fe"}""")).Number("chord_m"), formula.Number("chord_m"), 0.003);
        Assert.Equal(formula.Number("peak_stress_pa"), formula.Number("sealing_pressure_pa"));
    }

    private static string With(string inputs, string changes)
    {
        JsonNode merged = JsonNode.Parse(inputs);
        foreach ((string key, JsonNode value) in JsonNode.Parse(changes).AsObject())
        {
            merged[key] = value?.DeepClone();
        }
        return merged.ToJsonString();
    }
}
