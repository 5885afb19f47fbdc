using System.Text.Json.Nodes;

namespace EdgeRig.Gateway.Campaigns;

/// <summary>Relative standard deviations of one point's value, pooled over a campaign. One that the runs cannot give is null.</summary>
/// <param name="Noise">The rms of what each point's own samples say of its noise, without the calibration.</param>
/// <param name="Repeat">Between runs with the specimen left in place: noise and drift.</param>
/// <param name="Remount">Between mountings, with the scatter of their runs taken out.</param>
/// <param name="Remounts">How many mountings there were beyond each specimen's first: the degrees of freedom of <paramref name="Remount"/>.</param>
public sealed record Scatter(double? Noise, double? Repeat, double? Remount, int Remounts)
{
    /// <summary>A one-way analysis of variance with mountings as a random effect, pooled over conditions and frequencies. Flagged points are left out.</summary>
    internal static Scatter Of(IEnumerable<JsonObject> points, string quantity, string unit)
    {
        Reading[] readings = [.. points.Where(point => point["flags"] is not JsonArray { Count: > 0 }).Select(point => Read(point, quantity, unit)).OfType<Reading>()];
        double within = 0, between = 0, weight = 0;
        int withinFreedom = 0, betweenFreedom = 0;
        foreach (IGrouping<(int, int), Reading> cell in readings.GroupBy(reading => (reading.Condition, reading.Index)))
        {
            double[][] mounts = [.. cell.GroupBy(reading => reading.Mount).Select(mount => mount.Select(reading => reading.Log).ToArray())];
            double mean = cell.Average(reading => reading.Log), count = cell.Count();
            foreach (double[] mount in mounts)
            {
                double own = mount.Average();
                within += mount.Sum(value => Math.Pow(value - own, 2));
                between += mount.Length * Math.Pow(own - mean, 2);
                weight += mount.Length * (1 - (mount.Length / count));
                withinFreedom += mount.Length - 1;
            }
            betweenFreedom += mounts.Length - 1;
        }
        double? noise = readings.Average(reading => reading.Noise * reading.Noise), repeat = withinFreedom > 0 ? within / withinFreedom : null;
        double? remount = betweenFreedom > 0 ? Math.Max(0, (between - (betweenFreedom * (repeat ?? noise ?? 0))) / weight) : null;

        // A mounting's frequencies and amplitudes share its error, so they add no freedom.
        var specimens = readings.GroupBy(reading => reading.Condition, reading => reading.Mount).GroupBy(mounts => mounts.Min(), mounts => mounts.Distinct().Count());
        static double? Root(double? variance) => variance is double known ? Math.Sqrt(known) : null;
        return new(Root(noise), Root(repeat), Root(remount), specimens.Sum(counts => counts.Max() - 1));
    }

    private static Reading? Read(JsonObject point, string quantity, string unit)
    {
        double? value = (double?)point[$"{quantity}_{unit}"], whole = (double?)point[$"{quantity}_u_{unit}"], common = (double?)point[$"{quantity}_common_u_{unit}"];
        double? noise = (whole * whole) - (common * common) is double variance ? Math.Sqrt(Math.Max(0, variance)) / value : null;
        return value > 0 ? new((int?)point["condition"] ?? 0, (int?)point["index"] ?? 0, (int?)point["mount"] ?? 0, Math.Log(value.Value), noise) : null;
    }

    private sealed record Reading(int Condition, int Index, int Mount, double Log, double? Noise);
}

public sealed record CampaignScatter(Scatter Stiffness, Scatter Damping);
