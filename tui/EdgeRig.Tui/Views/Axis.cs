namespace EdgeRig.Tui.Views;

/// <summary>A range of values, and the round ones within it.</summary>
internal sealed record Axis(double Low, double High, bool IsLogarithmic = false)
{
    /// <summary>A range that holds the values. It is never narrower than 2 % of them, so that noise does not fill the plot.</summary>
    public static Axis Around(double least, double most)
    {
        double span = Math.Max(1.1 * (most - least), Math.Max(0.02 * Math.Abs(most), 1e-9)), middle = (least + most) / 2;
        return new Axis(middle - (span / 2), middle + (span / 2));
    }

    /// <summary>From 0 at the low end to 1 at the high end.</summary>
    public double ShareOf(double value) => IsLogarithmic ? Math.Log(value / Low) / Math.Log(High / Low) : (value - Low) / (High - Low);

    public double ValueAt(double share) => IsLogarithmic ? Low * Math.Pow(High / Low, share) : Low + (share * (High - Low));

    /// <summary>At most about that many round values, rising.</summary>
    public IEnumerable<double> Ticks(int most)
    {
        if (IsLogarithmic && High > 4 * Low)
        {
            return RoundSteps(Low).TakeWhile(value => value <= High);
        }
        double step = RoundSteps((High - Low) / Math.Max(most, 1)).First();
        return Enumerable.Range(0, most + 2).Select(count => (Math.Ceiling(Low / step) + count) * step).TakeWhile(value => value <= High);
    }

    // 1, 2, 5, 10, 20 and so on, from the first that is at least this large.
    private static IEnumerable<double> RoundSteps(double least)
    {
        for (double decade = Math.Pow(10, Math.Floor(Math.Log10(least))); ; decade *= 10)
        {
            foreach (double step in (double[])[decade, 2 * decade, 5 * decade])
            {
                if (step >= least)
                {
                    yield return step;
                }
            }
        }
    }
}
