using EdgeRig.Analysis;
using EdgeRig.Analysis.GasBearings;

namespace EdgeRig.Jobs.GasBearings;

/// <summary>What the jobs that vary an input share.</summary>
internal static class Sweeps
{
    public const string SpeedAxis = "Speed, krpm";

    public static (double From, double To) Range(string key, double[] ends) =>
        ends is [double from, double to] && from < to ? (from, to) : throw new ModelException(key, $"{key} needs two values: the lowest, then the highest.");

    public static ParallelOptions Cores(JobContext context) => new() { MaxDegreeOfParallelism = context.Host.Cores, CancellationToken = context.Cancelled };

    /// <summary>The points of a curve for a plot, without those at which the film has no answer.</summary>
    public static List<(double At, T Value)> Solvable<T>(IEnumerable<double> inputs, Func<double, T> solve)
    {
        var points = new List<(double, T)>();
        foreach (double input in inputs)
        {
            try
            {
                points.Add((input, solve(input)));
            }
            catch (Exception error) when (error is FilmException or ModelException)
            {
                // The curve ends where the shaft touches.
            }
        }
        return points;
    }
}
