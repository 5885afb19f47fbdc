namespace EdgeRig.Analysis;

/// <summary>A reason to doubt a value that a model gave nonetheless. docs/jobs.md lists the codes.</summary>
public sealed record ModelWarning(string Code, string Message);

/// <summary>A model's value, with whatever casts doubt on it.</summary>
public sealed record Estimate<T>(T Value, IReadOnlyList<ModelWarning> Warnings);

/// <summary>Checks inputs against the range in which a model was tested.</summary>
public static class Validity
{
    public const string OutOfRange = "out_of_range";

    /// <summary>No warning inside the range, ends included; outside it, one that names the range.</summary>
    /// <param name="key">The input's JSON key.</param>
    /// <param name="scale">Turns the SI values into <paramref name="unit"/>, such as 1000 for mm.</param>
    public static ModelWarning[] Within(string key, double value, double low, double high, string unit, double scale = 1)
    {
        // An end typed in another unit may miss its double by a rounding.
        const double Rounding = 1e-9;
        return value >= low - (Rounding * Math.Abs(low)) && value <= high + (Rounding * Math.Abs(high))
            ? []
            : [new(OutOfRange, $"{key} is {value * scale:G6} {unit}, outside the model's tested range of {low * scale:G6} to {high * scale:G6} {unit}.")];
    }

    public static IReadOnlyList<ModelWarning> All(params ModelWarning[][] checks)
    {
        var warnings = new List<ModelWarning>();
        foreach (ModelWarning[] check in checks)
        {
            warnings.AddRange(check);
        }
        return warnings;
    }
}
