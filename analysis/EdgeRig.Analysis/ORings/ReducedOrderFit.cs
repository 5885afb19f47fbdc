using EdgeRig.Analysis.Fitting;

namespace EdgeRig.Analysis.ORings;

/// <summary>A <see cref="ReducedOrderModel"/> fitted to rings of one compound. A term that the campaign cannot settle is fixed, with no uncertainty.</summary>
/// <param name="Stiffness">A0 to A3.</param>
/// <param name="Loss">B0 to B2.</param>
public sealed record ReducedOrderFit(Fitted FrequencyExponent, Fitted[] Stiffness, Fitted[] Loss)
{
    private const string NotSettled = "not_determined";

    public ReducedOrderModel Model => new(
        FrequencyExponent.Value, Stiffness[0].Value, Stiffness[1].Value, Stiffness[2].Value, Stiffness[3].Value, Loss[0].Value, Loss[1].Value, Loss[2].Value);

    /// <summary>Least squares on ln k for the stiffness, so that soft and stiff rings count alike, and on the loss factor itself.</summary>
    public static Estimate<ReducedOrderFit> Through(IReadOnlyList<(Ring Ring, RingDynamics Measured)> points, double staticModulusPa, CancellationToken cancelled)
    {
        int frequencies = Levels(points.Select(point => point.Measured.FrequencyHz)), squeezes = Levels(points.Select(point => point.Ring.Squeeze));
        int shapes = Levels(points.Select(point => point.Ring.CordDiameterM / point.Ring.InnerDiameterM));
        if (frequencies < 2)
        {
            throw new ModelException("frequency_hz", "frequency_hz holds fewer than two distinct frequencies for a compound. The fit needs at least two.");
        }

        // The exponent of frequency, then A0 to A3.
        bool[] isFree = [true, true, squeezes > 1, squeezes > 2, shapes > 1];
        (Fitted[] stiffness, bool settled) = FitStiffness(points, staticModulusPa, isFree, cancelled);

        int lossTerms = Math.Min(3, frequencies);
        LeastSquaresFit loss = LeastSquares.Linear(
            [.. Enumerable.Range(0, lossTerms).Select(power => points.Select(point => Math.Pow(point.Measured.FrequencyHz, power)).ToArray())],
            [.. points.Select(point => point.Measured.LossFactor)]);

        (bool Applies, string Message)[] gaps =
        [
            (squeezes < 3, squeezes < 2 ? "squeeze has one value, so a1 is fixed at 0 and a2 at 1." : "squeeze has two values, so a2 is fixed at 1."),
            (shapes < 2, "cord_diameter_m over inner_diameter_m has one value, so a3 is fixed at 0."),
            (frequencies < 3, "frequency_hz has two values, so b2 is fixed at 0."),
            (!settled, "The points do not settle every coefficient: those without an uncertainty trade off against each other. Vary size and squeeze independently."),
        ];
        return new(
            new ReducedOrderFit(stiffness[0], stiffness[1..], [.. Enumerable.Range(0, 3).Select(i => i < lossTerms ? loss[i] : new Fitted(0, null))]),
            [.. gaps.Where(gap => gap.Applies).Select(gap => new ModelWarning(NotSettled, gap.Message))]);
    }

    private static (Fitted[] Values, bool Settled) FitStiffness(IReadOnlyList<(Ring Ring, RingDynamics Measured)> points, double modulusPa, bool[] isFree, CancellationToken cancelled)
    {
        double[] logScaled = [.. points.Select(point => Math.Log(point.Measured.StiffnessNPerM / (point.Ring.InnerDiameterM * modulusPa)))];
        double[] logHertz = [.. points.Select(point => Math.Log(point.Measured.FrequencyHz))];
        double meanLogHertz = logHertz.Average(), meanLogScaled = logScaled.Average();
        int[] free = [.. Enumerable.Range(0, isFree.Length).Where(i => isFree[i])];
        double[] start = [0.25, 1, 0, 1, 0];
        double[] All(double[] p) => [.. start.Select((value, i) => isFree[i] ? p[Array.IndexOf(free, i)] : value)];

        // Fitted about the mean point, where the parameters are of order 1 and the exponent is nearly independent of the rest.
        double[] Residuals(double[] p)
        {
            double[] all = All(p);
            var model = new ReducedOrderModel(all[0], all[1], all[2], all[3], all[4], 0, 0, 0);
            return [.. points.Select((point, i) => logScaled[i] - meanLogScaled - (all[0] * (logHertz[i] - meanLogHertz)) - Math.Log(model.DimensionlessStiffness(point.Ring)))];
        }
        const int SqueezeExponent = 3;
        LeastSquaresFit fit = LeastSquares.Minimise(
            Residuals, [.. free.Select(i => start[i])], [.. free.Select(i => i == SqueezeExponent ? (0.1, 5) : (-1e6, 1e6))], cancelled, mostSteps: 5000);
        if (!fit.Converged)
        {
            throw new ModelException("stiffness_n_per_m", "The fit of stiffness_n_per_m did not converge. Check the points, and that they are of one compound.") { FailedToConverge = true };
        }

        double[] values = All(fit.Parameters);
        double scale = Math.Exp(meanLogScaled - (values[0] * meanLogHertz));
        Fitted Unscaled(int i) => !isFree[i] ? new(values[i], null)
            : i is 0 or SqueezeExponent ? fit[Array.IndexOf(free, i)]
            : new(scale * values[i], fit.UncertaintyOf((Array.IndexOf(free, i), scale), (0, -meanLogHertz * scale * values[i])));
        Fitted[] fitted = [.. Enumerable.Range(0, values.Length).Select(Unscaled)];
        return (fitted, free.All(i => fitted[i].U is not null));
    }

    private static int Levels(IEnumerable<double> values) => values.Select(value => Math.Round(1e3 * Math.Log(value))).Distinct().Count();
}
