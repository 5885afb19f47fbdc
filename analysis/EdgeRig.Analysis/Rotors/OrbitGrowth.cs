using System.Numerics;
using EdgeRig.Analysis.GasBearings;
using MathNet.Numerics.LinearAlgebra;

namespace EdgeRig.Analysis.Rotors;

/// <summary>How fast an orbit's whirl grows, and how far it turns, from one sample to the next.</summary>
internal readonly record struct OrbitGrowth(double Growth, double TurnRad)
{
    // Beyond this motion the film is no longer linear, and the growth slows or ends on a limit cycle.
    private const double LargestLinear = 0.05, Still = 1e-11;
    private const int FewestSamples = 24, Delays = 6;

    /// <summary>Null when the orbit is too short, or does not move.</summary>
    /// <param name="path">Evenly spaced in time, in clearances.</param>
    /// <param name="lag">In samples. Differences over it drop the balance point; over a whole turn they drop the unbalance's orbit too.</param>
    /// <param name="noise">The share of the largest motion below which the rest is lost in the integration's error.</param>
    public static OrbitGrowth? Of(IReadOnlyList<Planar> path, int lag, double noise)
    {
        Planar[] whirl = Smoothed([.. path.Skip(lag).Select((place, i) => place - path[i])]);
        if (whirl.Length < FewestSamples || whirl.Max(motion => motion.Length) is not (> Still and double largest))
        {
            return null;
        }
        double ceiling = Math.Max(LargestLinear, 3 * whirl.Take(4 * lag).Max(motion => motion.Length));
        int outgrown = Array.FindIndex(whirl, motion => motion.Length > ceiling), faded = Array.FindLastIndex(whirl, motion => motion.Length > Math.Max(noise * largest, Still));
        int end = Math.Max(FewestSamples, outgrown < 0 ? faded + 1 : outgrown);
        return LastingMode(whirl[(end / 4)..end]);
    }

    /// <summary>The trapezoidal rule lets a motion that is too fast for its step ring on. Averaging neighbours removes that, and changes no exponential's rate.</summary>
    private static Planar[] Smoothed(Planar[] motion)
    {
        int passes = Math.Clamp((motion.Length - FewestSamples) / 3, 0, 24);
        for (int pass = 1; pass <= passes; pass++)
        {
            for (int i = 0; i < motion.Length - pass; i++)
            {
                motion[i] = 0.5 * (motion[i] + motion[i + 1]);
            }
        }
        return motion[..^passes];
    }

    /// <summary>Splits a record into exponentials, by dynamic mode decomposition of delayed copies, and takes the largest at its end.</summary>
    /// <remarks>An envelope would need many cycles to average out an ellipse's ripple and the faster modes. This needs about one.</remarks>
    private static OrbitGrowth? LastingMode(Planar[] motion)
    {
        int stride = motion.Length < 12 * Delays ? 1 : 3, every = 1 + (motion.Length / 2000), count = ((motion.Length - (Delays * stride) - 1) / every) + 1;
        Matrix<double> Snapshots(int first) => Matrix<double>.Build.Dense(2 * Delays, count, (row, n) =>
            motion[first + (n * every) + (row / 2 * stride)] is var sample && row % 2 == 0 ? sample.X : sample.Y);
        (Matrix<double> before, Matrix<double> after) = (Snapshots(0), Snapshots(stride));

        var principal = before.TransposeAndMultiply(before).Evd(Symmetricity.Symmetric);
        double[] energies = [.. principal.EigenValues.Select(value => value.Real)];
        int[] kept = [.. Enumerable.Range(0, energies.Length).Where(i => energies[i] > 1e-10 * energies.Max())];
        if (kept.Length == 0)
        {
            return null;
        }
        Matrix<double> axes = Matrix<double>.Build.DenseOfRowVectors(kept.Select(principal.EigenVectors.Column));
        (before, after) = (axes * before, axes * after);
        Matrix<double> advance = after.TransposeAndMultiply(before).MapIndexed((_, column, value) => value / energies[kept[column]]);

        var modes = advance.ToComplex().Evd(Symmetricity.Asymmetric);
        double[] sizes = [.. modes.EigenVectors.Solve(after.Column(count - 1).ToComplex()).Select((share, i) => share.Magnitude * modes.EigenVectors.Column(i).L2Norm())];
        // A negative factor is what is left of the ringing. An odd stride keeps its sign.
        Complex factor = modes.EigenValues[Enumerable.Range(0, sizes.Length).MaxBy(i => modes.EigenValues[i].Real > 0 ? sizes[i] : 0)];
        return double.IsNormal(factor.Magnitude) ? new(Math.Log(factor.Magnitude) / stride, Math.Abs(factor.Phase) / stride) : null;
    }
}
