using System.Text.Json.Nodes;
using EdgeRig.Gateway.Campaigns;
using EdgeRig.Jobs;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using static EdgeRig.Tests.Jobs.JobTest;

namespace EdgeRig.Tests.Campaigns;

public sealed class ScatterTests
{
    [Fact]
    public void The_dyestuff_yields_give_their_known_variance_components()
    {
        // Davies's six batches of five. The mean squares are 11271.5 and 2451.25, so the batches' own variance is 1764.05.
        int[][] batches =
        [
            [1545, 1440, 1440, 1520, 1580], [1540, 1555, 1490, 1560, 1495], [1595, 1550, 1605, 1510, 1560],
            [1445, 1440, 1595, 1465, 1545], [1595, 1630, 1515, 1635, 1625], [1520, 1455, 1450, 1480, 1445],
        ];
        Scatter scatter = Of(batches.SelectMany((batch, mount) => batch.Select(grams => Point(0, mount, Math.Exp(grams / 1e3), noise: 0))));
        Near(Math.Sqrt(2451.25) / 1e3, scatter.Repeat.Value, 1e-9);
        Near(Math.Sqrt(1764.05) / 1e3, scatter.Remount.Value, 1e-9);
        Assert.Equal(5, scatter.Remounts);
    }

    [Theory, InlineData(1), InlineData(3)]
    public void Noise_as_large_as_the_remount_scatter_is_kept_out_of_it(int mostRepeats)
    {
        var random = new Random(1);
        Scatter scatter = Of([..
            from condition in Enumerable.Range(0, 2000)
            from mount in Enumerable.Range(0, 3)
            let seating = Normal.Sample(random, 0, 0.02)
            from repeat in Enumerable.Range(0, random.Next(1, mostRepeats + 1))
            select Point(condition, (3 * condition) + mount, (1 + condition) * Math.Exp(seating + Normal.Sample(random, 0, 0.02)), noise: 0.02)]);
        Near(0.02, scatter.Remount.Value, 0.06);
        Near(0.02, scatter.Noise.Value, 1e-9);
        Assert.Equal(mostRepeats > 1, scatter.Repeat.HasValue);
    }

    [Fact]
    public void A_fits_uncertainty_is_that_of_its_mounts_however_long_the_sweeps()
    {
        var random = new Random(2);
        JobAnswer[][] studies = [.. Enumerable.Range(0, 150).Select(_ =>
        {
            (double Squeeze, double Cord, double Hertz, int Mount, double K)[] points = [..
                from ring in (from squeeze in (double[])[0.05, 0.2] from cord in (double[])[1e-3, 3e-3] from round in Enumerable.Range(0, 3) select (squeeze, cord)).Index()
                let seating = Normal.Sample(random, 0, 0.03)
                from step in Enumerable.Range(0, 9)
                let hertz = 1500.0 + (100 * step)
                select (ring.Item.squeeze, ring.Item.cord, hertz, ring.Index, 1e5 * (1 + ring.Item.squeeze) * Math.Pow(hertz, 0.25) * Math.Exp(seating + Normal.Sample(random, 0, 0.005)))];
            var columns = new { squeeze = points.Select(point => point.Squeeze), frequency_hz = points.Select(point => point.Hertz), mount = points.Select(point => point.Mount), stiffness_n_per_m = points.Select(point => point.K) };
            return new[]
            {
                Done("doe.effects", new { columns, order = 1 }),
                Done("fit.reduced-order", new
                {
                    columns.squeeze, columns.frequency_hz, columns.mount, columns.stiffness_n_per_m, damping_ns_per_m = points.Select(point => 0.05 * point.K / point.Hertz),
                    cord_diameter_m = points.Select(point => point.Cord), inner_diameter_m = (double[])[0.01], modulus_pa = 1e7,
                }),
            };
        })];
        foreach ((int job, string path) in new[] { (0, "responses.0.effects.0.effect"), (1, "compounds.0.a1"), (1, "compounds.0.a3"), (1, "compounds.0.frequency_exponent") })
        {
            Near(studies.Select(study => study[job].Number(path)).StandardDeviation(), studies.Select(study => study[job].Number($"{path}_u")).RootMeanSquare(), 0.2);
        }
    }

    private static Scatter Of(IEnumerable<JsonObject> points) => Scatter.Of(points, "stiffness", "n_per_m");

    private static JsonObject Point(int condition, int mount, double value, double noise) => new()
    {
        ["condition"] = condition,
        ["mount"] = mount,
        ["index"] = 0,
        ["stiffness_n_per_m"] = value,
        ["stiffness_u_n_per_m"] = value * double.Hypot(noise, 0.05),
        ["stiffness_common_u_n_per_m"] = value * 0.05,
    };
}
