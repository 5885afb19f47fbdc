namespace EdgeRig.Inputs;

/// <summary>The SI values that a key can take.</summary>
public readonly record struct Bounds(double Low, double High, bool LowIsAllowed = true, bool HighIsAllowed = true)
{
    public static readonly Bounds Any = new(double.NegativeInfinity, double.PositiveInfinity);
    public static readonly Bounds Positive = new(0, double.PositiveInfinity, LowIsAllowed: false);
    public static readonly Bounds NotNegative = new(0, double.PositiveInfinity);

    public bool Contains(double value) =>
        (LowIsAllowed ? value >= Low : value > Low) && (HighIsAllowed ? value <= High : value < High);

    /// <summary>Such as "above 0 mm" or "at least 1 and at most 100".</summary>
    public string Describe(Func<double, string> show)
    {
        string low = $"{(LowIsAllowed ? "at least" : "above")} {show(Low)}", high = $"{(HighIsAllowed ? "at most" : "below")} {show(High)}";
        return double.IsInfinity(High) ? low : double.IsInfinity(Low) ? high : $"{low} and {high}";
    }
}
