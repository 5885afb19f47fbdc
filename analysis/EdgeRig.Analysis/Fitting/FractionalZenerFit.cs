namespace EdgeRig.Analysis.Fitting;

/// <summary>A fractional Zener model fitted to storage and loss together. Its bounds keep it passive.</summary>
public sealed record FractionalZenerFit(Fitted Equilibrium, Fitted Glassy, Fitted TimeS, Fitted Order)
{
    // A pure power law is the limit of ever shorter times, which the search nears without end.
    private const double ExactEnough = 1e-3;

    public FractionalZener Model => new(Equilibrium.Value, Glassy.Value, TimeS.Value, Order.Value);

    public static FractionalZenerFit Through(DynamicPoint[] points, CancellationToken cancelled)
    {
        // The parameters: the logarithms of the equilibrium, of the rise to the glassy value and of the time; and the order.
        static FractionalZener Unpack(double[] p) => new(Math.Exp(p[0]), Math.Exp(p[0]) + Math.Exp(p[1]), Math.Exp(p[2]), p[3]);

        // Logarithms, since a master curve spans decades and four parameters may miss it by a large factor.
        double[] measured = Relaxation.Measured(points);
        double[] Residuals(double[] p) => [.. Relaxation.Weighted(points, Unpack(p).At)
            .Select((value, row) => Math.Log(value + (1 - measured[row])))];

        double softest = Math.Log(points.Min(point => point.Storage)), stiffest = Math.Log(points.Max(point => double.Hypot(point.Storage, point.Loss)));
        (double shortest, double longest) = Relaxation.Times(points);
        (double, double)[] bounds = [(softest - 14, stiffest + 1), (softest - 14, stiffest + 14), (Math.Log(shortest) - 30, Math.Log(longest) + 30), (0.01, 1)];
        double[][] starts = [.. Enumerable.Range(0, 5).Select(i => new[] { softest - 0.5, stiffest + 0.5, double.Lerp(Math.Log(shortest), Math.Log(longest), i / 4.0), 0.5 })];
        LeastSquaresFit? best = starts.Select(start => LeastSquares.Minimise(Residuals, start, bounds, cancelled, tolerance: 1e-7, mostSteps: 2000))
            .Where(fit => fit.Converged || RootMeanSquare.Of(fit.Residuals) < ExactEnough).MinBy(fit => fit.SumOfSquares);
        if (best is null)
        {
            throw new ModelException("frequency_hz", "The fractional Zener fit did not converge. Check the points, or give a wider range of frequency_hz.") { FailedToConverge = true };
        }
        double equilibrium = Math.Exp(best.Parameters[0]), rise = Math.Exp(best.Parameters[1]);
        return new(best.Exp(0), new(equilibrium + rise, best.UncertaintyOf((0, equilibrium), (1, rise))), best.Exp(2), best[3]);
    }
}
