using System.Text.Json.Nodes;
using EdgeRig.Gateway.Campaigns;
using MathNet.Numerics.Distributions;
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
