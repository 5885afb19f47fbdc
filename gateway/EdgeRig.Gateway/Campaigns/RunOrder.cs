namespace EdgeRig.Gateway.Campaigns;

/// <summary>
/// A split-plot order. Mounting is slow and so is a change of temperature, so each specimen is measured at all its temperatures,
/// and each temperature at all its other levels. Every round of remounts holds each specimen once, so that drift cannot pass for an effect.
/// </summary>
internal static class RunOrder
{
    /// <param name="random">Null keeps the order of the file.</param>
    /// <returns>Each run's position in <paramref name="conditions"/>, and its mount and repeat counted from 1.</returns>
    public static IEnumerable<(int Condition, int Mount, int Repeat)> Draw(IReadOnlyList<Dictionary<string, string>> conditions, int repeats, int remounts, Random? random)
    {
        T[] Shuffled<T>(IEnumerable<T> items)
        {
            T[] all = [.. items];
            random?.Shuffle(all);
            return all;
        }
        var specimens = Enumerable.Range(0, conditions.Count).GroupBy(i => PlanText.Specimen(conditions[i])).ToArray();
        return
            from mount in Enumerable.Range(0, remounts).SelectMany(_ => Shuffled(specimens)).Index()
            from temperature in Shuffled(mount.Item.GroupBy(i => conditions[i].GetValueOrDefault(PlanText.Temperature)))
            from repeat in Enumerable.Range(1, repeats)
            from condition in Shuffled(temperature)
            select (condition, mount.Index + 1, repeat);
    }
}
