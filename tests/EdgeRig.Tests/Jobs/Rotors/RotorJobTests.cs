using System.Text.Json;
using System.Text.Json.Nodes;
using EdgeRig.Jobs;
using EdgeRig.Jobs.Rotors;
using EdgeRig.Tests.Support;
using static EdgeRig.Tests.Jobs.GasBearings.GasJobTests;
using static EdgeRig.Tests.Jobs.JobTest;

namespace EdgeRig.Tests.Jobs.Rotors;

public class RotorJobTests
{
    private const string Spindle = """ "radius_m":0.006,"length_m":0.012,"clearance_m":8e-6,"rotor_mass_kg":0.04,"bushing_mass_kg":0.02 """;
    private const string Viton = """ "model":"al-bender","material":"viton-75","inner_diameter_m":0.011,"cord_diameter_m":0.00178,"squeeze":0.15 """;
    private const string Size = """ "inner_diameter_m":0.014,"cord_diameter_m":0.002,"squeeze":0.1,"rings":2 """;
    private const string Search = Spindle + """, "from_speed_rpm":2e4,"to_speed_rpm":1.2e5,"seat_diameter_m":0.016,"points":16,"top":2,"compounds":["nbr-70"],"ring_counts":[1,2] """;

    [Theory]
    [InlineData(Viton, 6e4, false)]
    [InlineData(Viton, 1.5e5, true)]
    [InlineData(Size + """, "model":"al-bender-size","material":"viton-90" """, 6e4, true)]
    [InlineData(Size + """, "model":"battig","hardness_shore_a":70 """, 2.5e5, false)]
    [InlineData(Size + """, "model":"battig","hardness_shore_a":70 """, 1.7e5, true)]
    public void A_ring_model_is_oring_predict_at_the_whirl_frequency_and_warns_as_it_does(string ring, double rpm, bool warns)
    {
        JobAnswer rings = Stability(rpm, $"\"support\":{Braced(ring)}");
        JobAnswer predicted = Done("oring.predict", Braced($"{ring},\"frequency_hz\":{rings.Number("whirl_ratio") * rpm / 60}"));
        JobAnswer springs = Stability(rpm, $"\"support_stiffness_n_per_m\":{predicted.Number("stiffness_n_per_m")},\"support_damping_ns_per_m\":{predicted.Number("damping_ns_per_m")}");
        Near(springs.Number("growth_rate_per_s"), rings.Number("growth_rate_per_s"), 1e-3);
        Assert.Equal(warns, rings.Codes().Contains("out_of_range"));
    }

    [Theory, InlineData("fit.power-law", 1e-4), InlineData("fit.viscoelastic", 0.1)]
    public void A_fit_of_measured_points_serves_as_the_support_however_it_is_given(string job, double share)
    {
        double[] hertz = [.. Enumerable.Range(0, 15).Select(i => 100.0 + (50 * i))];
        JobAnswer[] points = Array.ConvertAll(hertz, f => Done("oring.predict", Braced($"{Viton},\"frequency_hz\":{f}")));
        JobAnswer fit = Done(job, new
        {
            frequency_hz = hertz,
            stiffness_n_per_m = points.Select(point => point.Number("stiffness_n_per_m")),
            damping_ns_per_m = points.Select(point => point.Number("damping_ns_per_m")),
        });
        using var scratch = new Scratch();
        string outputs = fit.Outputs.ToJsonString(), file = JsonSerializer.Serialize(new { fit_file = scratch.Write("fit.json", fit.ToJson()) });
        double expected = Stability(6e4, $"\"support\":{Braced(Viton)}").Number("log_decrement");
        Assert.All([outputs, $"{{\"fit\":{outputs}}}", file], support => Near(expected, Stability(6e4, $"\"support\":{support}").Number("log_decrement"), share));
        Assert.Contains("out_of_range", Stability(1.5e5, $"\"support\":{outputs}").Codes());
        Assert.Contains("cannot name a file", JobRequest.For("rotor.stability", JsonNode.Parse(Braced($"{Spindle},\"load_n\":4,\"speed_rpm\":6e4,\"support\":{file}")).AsObject()).Answer(new()).Error.Message);
    }

    [Fact]
    public void A_reduced_order_fit_gives_back_the_model_that_made_its_points()
    {
        // The campaign's points are each a pair's.
        JobAnswer fit = Done("fit.reduced-order", FitJobTests.Columns(FitJobTests.Campaign([70], [0.01, 0.02], [0.001, 0.002], [0.05, 0.1, 0.2], [1500, 2500, 3500])));
        Near(
            Stability(2.5e5, $"\"support\":{{{Size},\"model\":\"battig\",\"hardness_shore_a\":70}}").Number("growth_rate_per_s"),
            Stability(2.5e5, $"\"support\":{{{Size.Replace("\"rings\":2", "\"rings\":1")},\"fit\":{fit.Outputs.ToJsonString()}}}").Number("growth_rate_per_s"), 1e-3);
    }

    [Fact]
    public void A_fit_of_the_published_model_leads_the_search_to_the_models_own_answer()
    {
        // The campaign's points are each a pair's.
        JobAnswer fit = Done("fit.reduced-order", FitJobTests.Columns(FitJobTests.Campaign([70], [0.01, 0.02], [0.001, 0.003], [0.05, 0.1, 0.2], [1500, 2500, 3750])));
        string search = Search.Replace("\"compounds\":[\"nbr-70\"],\"ring_counts\":[1,2]", "\"load_n\":6");
        JobAnswer published = Done("rotor.support", Braced($"{search},\"compounds\":[\"nbr-70\"],\"ring_counts\":[2]"));
        JobAnswer own = Done("rotor.support", Braced($"{search},\"ring_counts\":[1],\"support\":{fit.Outputs.ToJsonString()}"));
        Assert.Equal(((int)published.At("searched"), published.Number("supports.0.squeeze")), ((int)own.At("searched"), own.Number("supports.0.squeeze")));
        Near(published.Number("supports.0.min_film_m"), own.Number("supports.0.min_film_m"), 0.01);
    }

    [Fact]
    public void The_best_support_is_stable_at_both_ends_of_its_hardness_where_a_rigid_bushing_is_not()
    {
        JobAnswer answer = Done("rotor.support", Braced($"{Search},\"load_n\":6"));
        Assert.True((bool)answer.At("found"));
        Assert.True(answer.Number("supports.0.log_decrement") >= answer.Number("supports.1.log_decrement"));
        Near(
            Done("gas.threshold", Braced($"{Spindle.Replace(",\"bushing_mass_kg\":0.02", "")},\"load_n\":6")).Number("threshold_rpm"), answer.Number("rigid_unstable_bands_rpm.0.0"), 0.01);
        double[] speeds = [2e4, 4e4, 6e4, 9e4, answer.Number("supports.0.worst_speed_rpm")];
        Near(speeds.Min(rpm => WorstOverHardness(answer, rpm, loadN: 6)), answer.Number("supports.0.log_decrement"), 1e-3);
    }

    [Fact]
    public void When_nothing_works_the_answer_says_so_and_gives_the_unstable_bands()
    {
        JobAnswer answer = Done("rotor.support", Braced($"{Search},\"load_n\":0.5"));
        Assert.False((bool)answer.At("found"));
        Assert.Contains("nothing_works", answer.Codes());
        double edge = answer.Number("supports.0.unstable_bands_rpm.0.1");
        Assert.Equal((true, false), (WorstOverHardness(answer, 0.98 * edge, 0.5) < 0, WorstOverHardness(answer, 1.02 * edge, 0.5) < 0));
    }

    [Theory, InlineData("-008", 4.47), InlineData("-012", 9.25), InlineData("-020", 21.95), InlineData("-030", 41.00), InlineData("-040", 72.75), InlineData("-110", 9.19), InlineData("-120", 25.07)]
    public void The_dash_numbers_are_those_of_AS568(string dash, double innerMm) =>
        Assert.Equal(innerMm, 1e3 * StandardRings.Sizes.Single(size => size.Name == dash).InnerDiameterM, tolerance: 0.011);

    [Fact]
    public void A_map_is_the_same_from_shards_and_refuses_a_missing_or_foreign_one()
    {
        string inputs = $"{Spindle},\"support\":{Braced(Viton)},\"from_speed_rpm\":1000,\"to_speed_rpm\":2e5,\"points\":4,\"load_range_n\":[1,40]";
        JobAnswer whole = Done("rotor.map", Braced(inputs));
        Assert.Null(whole.At("log_decrement.3.0"));
        Assert.Contains("cells_missing", whole.Codes());

        using var scratch = new Scratch();
        string requests = Done("rotor.map", Braced($"{inputs},\"dry_run\":true")).Files["requests"]();
        string[] files = [.. Enumerable.Range(1, 3).Select(shard => scratch.Write($"{shard}.jsonl", string.Join('\n',
            new Shard(shard, 3).Of(new StringReader(requests)).Select(line => JobRequest.Parse(line.Text).Answer(new()).ToJson()))))];
        JobAnswer Gather(string map, string[] paths) => Ask("rotor.map", Braced($"{map},\"answers\":{JsonSerializer.Serialize(paths)}"));
        static double[] Cells(JobAnswer map) => [.. map.At("log_decrement").AsArray().SelectMany(row => row.AsArray()).Select(cell => (double?)cell ?? 99)];
        Assert.All(Cells(whole).Zip(Cells(Gather(inputs, files))), pair => Near(pair.First, pair.Second, 1e-6));
        Assert.Contains("of the map's 16 cells", Gather(inputs, files[1..]).Error.Message);
        Assert.Contains("not one of this map's", Gather(inputs.Replace("0.04", "0.05"), files).Error.Message);
    }

    private static JobAnswer Stability(double rpm, string support, double loadN = 4) => Done("rotor.stability", Braced($"{Spindle},\"load_n\":{loadN},\"speed_rpm\":{rpm},{support}"));

    private static double WorstOverHardness(JobAnswer search, double rpm, double loadN)
    {
        string ring = string.Join(',', new[] { "inner_diameter_m", "cord_diameter_m", "squeeze", "rings" }.Select(key => $"\"{key}\":{search.At($"supports.0.{key}")}"));
        return new[] { 65, 70, 75 }.Min(hardness => Stability(rpm, $"\"support\":{{{ring},\"model\":\"battig\",\"hardness_shore_a\":{hardness}}}", loadN).Number("worst_log_decrement"));
    }
}
