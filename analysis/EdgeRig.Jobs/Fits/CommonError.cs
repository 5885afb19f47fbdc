using EdgeRig.Analysis.Fitting;
using EdgeRig.Jobs.Fields;
using EdgeRig.Jobs.Points;

namespace EdgeRig.Jobs.Fits;

/// <summary>The calibration's error, as a share of the points' values.</summary>
internal sealed record CalibrationShare
{
    [Field("The mean relative standard uncertainty of stiffness that all points share.", Unit = "%")]
    public required double Stiffness { get; init; }

    [Field("The same for damping.", Unit = "%")]
    public required double Damping { get; init; }
}

/// <summary>
/// A calibration is wrong in the same way at every point, so no residual shows it and no number of points averages it out.
/// Its effect on a parameter is found by moving all the points by it together, and fitting again.
/// </summary>
internal static class CommonError
{
    public const string Stiffness = "stiffness_n_per_m", Damping = "damping_ns_per_m";

    public const string Help = "The calibration's error, where the points carry it. It is part of every uncertainty.";

    /// <summary>The column of the common uncertainty of <see cref="Stiffness"/> or <see cref="Damping"/>.</summary>
    public static string KeyOf(string key) => key == Stiffness ? "stiffness_common_u_n_per_m" : "damping_common_u_ns_per_m";

    /// <summary>A column with every point one common standard uncertainty higher.</summary>
    public static double[] Raised(this PointSet points, string key) =>
        points.Optional(KeyOf(key)) is double[] common ? [.. points[key].Zip(common, (value, u) => value + u)] : points[key];

    /// <summary>Null where the points say nothing of their calibration.</summary>
    public static CalibrationShare? Calibration(this PointSet points)
    {
        double? Share(string key) => points.Optional(key) is double[] values ? points.Optional(KeyOf(key))?.Zip(values, (u, value) => u / Math.Abs(value)).Where(double.IsFinite).DefaultIfEmpty().Average() : null;
        return (Share(Stiffness) ?? Share(Damping)) is null ? null : new() { Stiffness = Share(Stiffness) ?? 0, Damping = Share(Damping) ?? 0 };
    }

    /// <summary>Adds how far each independent common error moves the value. One that the scatter cannot settle stays without an uncertainty.</summary>
    public static Fitted With(this Fitted fitted, params double[] moved) =>
        fitted with { U = fitted.U is double scatter ? moved.Aggregate(scatter, (u, value) => double.Hypot(u, value - fitted.Value)) : null };

    public static Fitted WithShare(this Fitted fitted, double? share) => fitted.With(fitted.Value * (1 + (share ?? 0)));
}
