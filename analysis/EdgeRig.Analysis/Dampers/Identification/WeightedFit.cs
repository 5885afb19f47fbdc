using EdgeRig.Analysis.Fitting;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace EdgeRig.Analysis.Dampers.Identification;

/// <summary>One measured value, which the model gives as a sum of parameters times <paramref name="Terms"/>.</summary>
/// <param name="U">Its standard uncertainty, or 0 if unknown.</param>
/// <param name="Size">Stands in for the uncertainty where any is unknown, so that relative misses weigh alike.</param>
/// <param name="Shared">How errors that all the values share, such as a gain's, would move this one, in units of its uncertainty.</param>
internal sealed record Observed(double[] Terms, double Value, double U, double Size, (double First, double Second) Shared);

/// <summary>Weighted linear least squares whose uncertainties heed both the stated ones and the scatter.</summary>
/// <param name="ScatterRatio">Birge's ratio: the residuals' scatter over the stated uncertainties.</param>
/// <param name="Misfit">Chance would leave such residuals less than once in a thousand fits.</param>
internal sealed record WeightedFit(Fitted[] Parameters, double[] Residuals, double? ScatterRatio, bool Misfit)
{
    /// <remarks>
    /// Scatter beyond the stated uncertainties inflates the result's. Scatter clearly below them shows that the rest is
    /// common to all the values, as a calibration is, and that share is carried through without averaging down.
    /// </remarks>
    public static WeightedFit Of(IReadOnlyList<Observed> rows)
    {
        bool stated = rows.All(row => row.U > 0);
        int count = rows[0].Terms.Length, spare = rows.Count - count;
        double[] sigma = [.. rows.Select(row => stated ? row.U : row.Size > 0 ? row.Size : Math.Max(rows.Max(other => other.Size), 1e-30))];
        Matrix<double> design = Matrix<double>.Build.Dense(rows.Count, count, (i, j) => rows[i].Terms[j] / sigma[i]);
        Vector<double> lengths = design.ColumnNorms(2);
        QR<double> qr = design.NormalizeColumns(2).QR(QRMethod.Thin);
        if (!qr.R.Diagonal().All(pivot => Math.Abs(pivot) > 1e-9))
        {
            throw new ModelException("frequency_hz", "These points do not settle the coefficients. Add points at other frequencies, and check their values and uncertainties.");
        }
        // Row j holds how parameter j moves with each value, per unit of that value's uncertainty.
        Matrix<double> gains = Matrix<double>.Build.DenseOfDiagonalVector(1 / lengths) * qr.R.Inverse().TransposeAndMultiply(qr.Q);
        Vector<double> values = Vector<double>.Build.Dense(rows.Count, i => rows[i].Value / sigma[i]), solution = gains * values, misses = values - (design * solution);
        double chiSquare = misses * misses;
        double? scatter = spare > 0 ? Math.Sqrt(chiSquare / spare) : null;
        double independent = spare > 0 ? Math.Min(1, chiSquare / ChiSquared.InvCDF(spare, 0.05)) : 1;
        Vector<double> first = gains * Vector<double>.Build.Dense(rows.Count, i => rows[i].Shared.First), second = gains * Vector<double>.Build.Dense(rows.Count, i => rows[i].Shared.Second);

        double? Uncertainty(int j)
        {
            double averaged = gains.Row(j).L2Norm(), common = Math.Max(averaged, Math.Max(Math.Abs(first[j]), Math.Abs(second[j])));
            return !stated || scatter > 1 ? averaged * scatter : Math.Sqrt((independent * averaged * averaged) + ((1 - independent) * common * common));
        }
        return new(
            [.. solution.Select((value, j) => new Fitted(value, Uncertainty(j)))],
            [.. misses.Select((miss, i) => miss * sigma[i])],
            stated ? scatter : null,
            stated && spare > 0 && ChiSquared.CDF(spare, chiSquare) > 0.999);
    }
}
