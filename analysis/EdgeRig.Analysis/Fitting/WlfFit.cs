namespace EdgeRig.Analysis.Fitting;

/// <summary>Williams, Landel and Ferry: log10 a = -C1 (T - Tref) / (C2 + T - Tref). The reduced frequency is a f.</summary>
public sealed record Wlf(double C1, double C2K, double ReferenceK)
{
    public double LogShift(double temperatureK) => -C1 * (temperatureK - ReferenceK) / (C2K + temperatureK - ReferenceK);
}

/// <summary>A fitted WLF law and the standard uncertainties of its constants.</summary>
/// <remarks>The parameters are ln(C1 / C2), the slope at the reference, which the points fix well; and ln C2, which they often do not.</remarks>
public sealed record WlfFit(Wlf Law, double? C1U, double? C2UK)
{
    private const double LargestC2K = 1e4, NearestPoleK = 2;

    /// <summary>The law through the sweeps' shifts. A third parameter is the shifts' offset.</summary>
    internal static LeastSquaresFit OnShifts(Isotherm[] sweeps, double[] logShifts, double referenceK, CancellationToken cancelled)
    {
        double slope = Math.Max(1e-5, (logShifts[0] - logShifts[^1]) / (sweeps[^1].TemperatureK - sweeps[0].TemperatureK));
        return LeastSquares.Minimise(
            p => [.. sweeps.Select((sweep, i) => Unpack(p, referenceK).LogShift(sweep.TemperatureK) + p[2] - logShifts[i])],
            [Math.Log(slope), Math.Log(Math.Max(0, referenceK - sweeps[0].TemperatureK) + 100), logShifts.Average()],
            [.. Bounds(sweeps, referenceK), (-1e3, 1e3)], cancelled, tolerance: 1e-8);
    }

    /// <summary>The law for which one causal material fits all the shifted sweeps best.</summary>
    internal static WlfFit OnCurve(Isotherm[] sweeps, double[] roughLogShifts, double referenceK, CancellationToken cancelled)
    {
        DynamicPoint[] Curve(double[] p) => [.. sweeps.SelectMany(sweep => sweep.Shifted(Unpack(p, referenceK).LogShift))];
        double[] start = OnShifts(sweeps, roughLogShifts, referenceK, cancelled).Parameters[..2], grid = Relaxation.Grid(Curve(start), perDecade: 8, mostArms: 100);
        LeastSquaresFit fit = LeastSquares.Minimise(
            p => Relaxation.Spectrum(Curve(p), grid, cancelled).Residuals, start, Bounds(sweeps, referenceK), cancelled, tolerance: 1e-4, mostSteps: 100);
        return fit.Converged
            ? new WlfFit(Unpack(fit.Parameters, referenceK), null, null).AtLeastAsUncertainAs(fit)
            : throw new ModelException("temperature_k", "The WLF constants did not converge. Check temperature_k, or leave out the coldest sweeps.") { FailedToConverge = true };
    }

    /// <summary>A sweep's points share one error of shift, so the scatter of the free shifts often says more than that of the points.</summary>
    internal WlfFit WithScatterOf(Isotherm[] sweeps, double[] freeLogShifts, CancellationToken cancelled) =>
        AtLeastAsUncertainAs(OnShifts(sweeps, freeLogShifts, Law.ReferenceK, cancelled));

    private WlfFit AtLeastAsUncertainAs(LeastSquaresFit fit) =>
        new(Law, new[] { C1U, fit.UncertaintyOf((0, Law.C1), (1, Law.C1)) }.Max(), new[] { C2UK, fit.UncertaintyOf((1, Law.C2K)) }.Max());

    private static Wlf Unpack(double[] p, double referenceK) => new(Math.Exp(p[0] + p[1]), Math.Exp(p[1]), referenceK);

    /// <summary>The law's pole stays below the coldest point.</summary>
    private static (double, double)[] Bounds(Isotherm[] sweeps, double referenceK)
    {
        double belowReference = Math.Max(0, referenceK - sweeps.Min(sweep => sweep.TemperaturesK.Min()));
        return [(-12, 4), (Math.Log(belowReference + NearestPoleK), Math.Log(belowReference + LargestC2K))];
    }
}
