using System.Numerics;
using EdgeRig.Analysis.Fitting;

namespace EdgeRig.Analysis.Dampers.Identification;

/// <summary>The film on one circular orbit, forward or backward.</summary>
/// <param name="StiffnessNPerM">H = (Fr + i Ft) / e, the fixture's share removed.</param>
/// <param name="RealUNPerM">The standard uncertainty of Re H, or 0 if unknown.</param>
/// <param name="OrbitSize">The orbit's radius in any unit, to see whether it was held.</param>
public sealed record StiffnessPoint(double FrequencyHz, Complex StiffnessNPerM, double RealUNPerM, double ImaginaryUNPerM, double? OrbitSize = null);

/// <summary>H = K - M w^2 + i w C, fitted over a band.</summary>
/// <param name="ResidualsNPerM">Each point's H less the fit's, in the points' order.</param>
/// <param name="RmsMiss">The residuals' rms, each as a share of its point's |H|.</param>
/// <param name="ScatterRatio">Scatter over stated uncertainty, for the worse of the real and imaginary parts. Above 1, it has inflated that part's uncertainties.</param>
public sealed record DamperFit(
    Fitted StiffnessNPerM, Fitted DampingNsPerM, Fitted AddedMassKg, double FromHz, double ToHz, IReadOnlyList<Complex> ResidualsNPerM, double RmsMiss, double? ScatterRatio)
{
    public const string PoorFit = "poor_fit", OrbitVaries = "orbit_varies";

    public Complex At(double frequencyHz) => new DryFixture(AddedMassKg.Value, StiffnessNPerM.Value, DampingNsPerM.Value).At(frequencyHz);

    /// <summary>Fits Re H against w^2, and Im H against w. It needs two frequencies or more.</summary>
    public static Estimate<DamperFit> Of(IReadOnlyList<StiffnessPoint> points)
    {
        foreach (StiffnessPoint point in points)
        {
            Require.Positive("frequency_hz", point.FrequencyHz);
            Require.NotNegative("radial_force_u_n", point.RealUNPerM);
            Require.NotNegative("tangential_force_u_n", point.ImaginaryUNPerM);
            if (!Complex.IsFinite(point.StiffnessNPerM))
            {
                throw new ModelException("amplitude_m", $"The point at {point.FrequencyHz:G6} Hz has no finite stiffness. Check its forces and its orbit, or leave it out.");
            }
        }
        if (!SpansBand(points.Select(point => point.FrequencyHz)))
        {
            throw new ModelException("frequency_hz", "One frequency cannot part stiffness from added mass. Give points at two frequencies or more.");
        }
        static Observed Row(StiffnessPoint point, double[] terms, double value, double u) => new(terms, value, u, point.StiffnessNPerM.Magnitude, (1, Math.Sign(value)));
        WeightedFit real = WeightedFit.Of([.. points.Select(point => Row(point, [1, -Math.Pow(Math.Tau * point.FrequencyHz, 2)], point.StiffnessNPerM.Real, point.RealUNPerM))]);
        WeightedFit imaginary = WeightedFit.Of([.. points.Select(point => Row(point, [Math.Tau * point.FrequencyHz], point.StiffnessNPerM.Imaginary, point.ImaginaryUNPerM))]);
        Complex[] residuals = [.. real.Residuals.Zip(imaginary.Residuals, (x, y) => new Complex(x, y))];
        double miss = RootMeanSquare.Of(residuals.Zip(points, (residual, point) => RelativeMiss(residual, point.StiffnessNPerM)));
        var fit = new DamperFit(real.Parameters[0], imaginary.Parameters[0], real.Parameters[1],
            points.Min(point => point.FrequencyHz), points.Max(point => point.FrequencyHz), residuals, miss, new[] { real.ScatterRatio, imaginary.ScatterRatio }.Max());
        return new(fit, Validity.All(Misfit(fit.ScatterRatio is null || real.Misfit || imaginary.Misfit, miss, fit.ScatterRatio), Unsteady([.. points.Select(point => point.OrbitSize).OfType<double>()])));
    }

    internal static bool SpansBand(IEnumerable<double> frequenciesHz) => frequenciesHz.ToArray() is { Length: > 1 } all && all.Max() > 1.001 * all.Min();

    internal static double RelativeMiss(Complex residual, Complex measured) => measured == 0 ? Math.Sign(residual.Magnitude) : residual.Magnitude / measured.Magnitude;

    /// <summary>A miss that is real but tiny is not worth a warning. Without stated uncertainties, only a large one is.</summary>
    internal static ModelWarning[] Misfit(bool beyondChance, double miss, double? scatterRatio) => beyondChance && miss > (scatterRatio is null ? 0.05 : 0.02)
        ? [new(PoorFit, $"Constant K, C and M miss the points by {100 * miss:G2} % rms{(scatterRatio is null ? "" : $", {scatterRatio:0.0} times their uncertainty")}. "
            + "They are averages over this band, and their uncertainties include that scatter. A groove makes them depend on frequency: try a narrower band.")]
        : [];

    private static ModelWarning[] Unsteady(double[] sizes) => sizes.Length > 0 && sizes.Max() > 1.15 * sizes.Min()
        ? [new(OrbitVaries, $"The largest orbit is {sizes.Max() / sizes.Min():G3} times the smallest. A film's coefficients depend on the orbit's size, so this fit mixes that with frequency. Sweep at a constant orbit.")]
        : [];
}
