using System.Numerics;
using System.Text.Json.Nodes;
using EdgeRig.Analysis.Dampers;
using EdgeRig.Jobs;
using EdgeRig.Tests.Analysis.Dampers;
using EdgeRig.Tests.Support;
using static EdgeRig.Tests.Jobs.Dampers.DamperJobTests;
using static EdgeRig.Tests.Jobs.JobTest;

namespace EdgeRig.Tests.Jobs.Dampers;

public class IdentifyJobTests
{
    [Fact]
    public void Arrays_a_CSV_and_a_run_give_the_same_fit()
    {
        JsonObject[] points = Points(Linear);
        using var scratch = new Scratch();
        string csv = scratch.Write("run.csv", string.Join('\n', points.Select(point => string.Join(',', point.Select(cell => $"{cell.Value}"))).Prepend(string.Join(',', points[0].Select(cell => cell.Key)))));
        JobAnswer fromArrays = Done("sfd.identify", Arrays(points));
        Assert.All([("stiffness_n_per_m", 1e5), ("damping_ns_per_m", 1000), ("added_mass_kg", 2), ("added_mass_matrix_kg.1.1", 2)], pair => Near(pair.Item2, fromArrays.Number(pair.Item1), 1e-9));
        Assert.Empty(fromArrays.Warnings);
        Assert.All([Done("sfd.identify", new { points_file = csv }), FromRun(points)], answer => Assert.Equal(fromArrays.ToJson(), answer.ToJson()));
    }

    [Fact]
    public void Cross_stiffness_shows_in_the_matrices_and_in_the_export_with_its_sign()
    {
        // Fx = k y and Fy = -k x, so a forward orbit, Y = -i X, meets -i k.
        JobAnswer answer = Done("sfd.identify", Arrays(Points((hertz, way) => Linear(hertz, way) - new Complex(0, way * 3e4))));
        Assert.All([answer.Number("stiffness_matrix_n_per_m.0.1"), -answer.Number("stiffness_matrix_n_per_m.1.0"), .. Ross(answer, "kxy")], value => Near(3e4, value, 1e-8));
        Assert.Contains("Use the matrices", Assert.Single(answer.Warnings).Message);
    }

    [Fact]
    public void Phasors_alone_will_do_and_the_fixture_comes_off()
    {
        string total = Arrays(Points((hertz, way) => Linear(hertz, way) + 225e3 - (10.4 * Math.Pow(Math.Tau * hertz, 2))));
        JobAnswer answer = Done("sfd.identify", With(total, """{"amplitude_m":null,"radial_force_n":null,"tangential_force_n":null,"fixture":{"mass_kg":10.4,"stiffness_n_per_m":225e3}}"""));
        Assert.All([("stiffness_n_per_m", 1e5), ("added_mass_kg", 2), ("stiffness_matrix_n_per_m.0.0", 1e5)], pair => Near(pair.Item2, answer.Number(pair.Item1), 1e-9));
    }

    [Fact]
    public void A_run_brings_its_damper_and_leaves_out_its_flagged_points()
    {
        JsonObject[] points = [.. Points((hertz, _) => SqueezeFilm.DynamicStiffness(PaperDampers.Test(1), DamperModel.Tan, hertz, 30 / 220.0))
            .Select(point => JsonNode.Parse(With(point.ToJsonString(), DamperJobTests.Damper, """{"flags":[]}""")).AsObject())];
        (points[0]["flags"], points[0]["tangential_force_n"]) = (new JsonArray("clipped"), 1e3);
        JobAnswer answer = FromRun(points);
        Assert.Equal(("tan", "none"), ((string)answer.At("ranking.0.model"), (string)answer.At("ranking.0.cavitation")));
        Assert.Equal(0, answer.Number("ranking.0.rms_miss"), tolerance: 1e-9);
        Assert.Contains("points_left_out", answer.Codes());
    }

    [Fact]
    public void Phasors_that_turn_against_their_direction_are_refused()
    {
        JsonObject[] points = Points(Linear);
        points[0]["direction"] = "backward";
        Assert.Equal("direction", Ask("sfd.identify", Arrays(points)).Error?.Key);
    }

    [Fact]
    public async Task The_example_ranks_first_the_model_that_made_its_points()
    {
        string folder = Path.Combine(Folders.Repository, "examples", "damper", "jobs");
        Finished done = await ChildProcess.EdgeRig("sfd", "identify", "--inputs", Path.Combine(folder, "identify.toml"), "--points", Path.Combine(folder, "computed-orbits.csv"), "--json");
        Assert.Equal("tan", (string)done.Json["outputs"]["ranking"][0]["model"]);
    }

    private static Complex Linear(double hertz, int way) => new(1e5 - (2 * Math.Pow(Math.Tau * hertz, 2)), 1000 * Math.Tau * hertz);

    private static JsonObject[] Points(Func<double, int, Complex> stiffness) => [.. from way in new[] { 1, -1 } from hertz in new[] { 8.0, 20, 35, 50 } select Point(hertz, way, stiffness(hertz, way))];

    private static JsonObject Point(double hertz, int way, Complex stiffness)
    {
        Complex x = Complex.FromPolarCoordinates(30e-6, hertz), y = new Complex(0, -way) * x;
        var point = new JsonObject
        {
            ["frequency_hz"] = hertz,
            ["direction"] = way > 0 ? "forward" : "backward",
            ["amplitude_m"] = 30e-6,
            ["orbit_radius_ratio"] = 30 / 220.0,
            ["radial_force_n"] = 30e-6 * stiffness.Real,
            ["radial_force_u_n"] = 0.01,
            ["tangential_force_n"] = 30e-6 * stiffness.Imaginary,
            ["tangential_force_u_n"] = 0.01,
        };
        foreach ((string name, string unit, Complex phasor) in new[] { ("x", "m", x), ("y", "m", y), ("force_x", "n", stiffness * x), ("force_y", "n", stiffness * y) })
        {
            (point[$"{name}_real_{unit}"], point[$"{name}_imag_{unit}"]) = (phasor.Real, phasor.Imaginary);
        }
        return point;
    }

    private static string Arrays(JsonObject[] points) =>
        new JsonObject(points[0].Select(cell => KeyValuePair.Create(cell.Key, (JsonNode)new JsonArray([.. points.Select(point => point[cell.Key].DeepClone())])))).ToJsonString();

    private static JobAnswer FromRun(JsonObject[] points) =>
        JobRequest.For("sfd.identify", new() { ["runs"] = new JsonArray("a") }).Answer(new JobHost { StoredPoints = (_, _) => points });
}
