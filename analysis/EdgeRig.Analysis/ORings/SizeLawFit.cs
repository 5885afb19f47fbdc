using EdgeRig.Analysis.Fitting;

namespace EdgeRig.Analysis.ORings;

/// <summary>A size law fitted as in Al-Bender et al. (2017), Appendix B: an unweighted straight line of y / (D d) on the squeeze in percent.</summary>
/// <param name="Residuals">fit / value - 1, for each ring.</param>
public sealed record SizeLawFit(Fitted Intercept, Fitted Slope, double[] Residuals)
{
    public SizeLaw Law => new(Intercept.Value, Slope.Value);

    public static SizeLawFit Through(IReadOnlyList<Ring> rings, IReadOnlyList<double> values)
    {
        double[] percent = [.. rings.Select(ring => 100 * ring.Squeeze)];
        if (percent.Max() - percent.Min() < 1e-6)
        {
            throw new ModelException("squeeze", "squeeze holds fewer than two distinct values. A size law needs at least two.");
        }
        LeastSquaresFit line = LeastSquares.Linear(
            [Array.ConvertAll(percent, _ => 1.0), percent], [.. rings.Zip(values, (ring, value) => value / (ring.InnerDiameterM * ring.CordDiameterM))]);
        var law = new SizeLaw(line.Parameters[0], line.Parameters[1]);
        return new(line[0], line[1], [.. rings.Zip(values, (ring, value) => (law.At(ring) / value) - 1)]);
    }
}
