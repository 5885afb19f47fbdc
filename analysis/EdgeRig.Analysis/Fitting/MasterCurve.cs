using MathNet.Numerics;

namespace EdgeRig.Analysis.Fitting;

/// <summary>A frequency sweep at one nominal temperature. Each point keeps the temperature that was read with it.</summary>
public sealed record Isotherm(DynamicPoint[] Points, double[] TemperaturesK)
{
    private const double MostDecades = 60;

    public double TemperatureK { get; } = TemperaturesK.Average();

    internal DynamicPoint[] Shifted(Func<double, double> logShiftAt) => [.. Points.Zip(TemperaturesK, (point, kelvin) =>
        point with { FrequencyHz = point.FrequencyHz * Math.Pow(10, Math.Clamp(logShiftAt(kelvin), -MostDecades, MostDecades)) })];
}

/// <summary>Sweeps at several temperatures, shifted in frequency onto one curve. Values are not shifted vertically.</summary>
/// <param name="FreeLogShifts">For each sweep, the log10 shift that lays it best on the others, with no law assumed.</param>
/// <param name="LogShifts">Those in use: the law's where it holds, and the free ones elsewhere.</param>
/// <param name="Wlf">Null for two temperatures, which cannot settle two constants.</param>
/// <param name="FirstOnWlf">The coldest sweep for which the law holds. It fails in the glass.</param>
/// <param name="Shifted">The sweeps' points at their reduced frequencies.</param>
public sealed record MasterCurve(double ReferenceK, double[] FreeLogShifts, double[] LogShifts, WlfFit? Wlf, int FirstOnWlf, DynamicPoint[][] Shifted)
{
    private const double WidestGapDecades = 3;

    // In rms decades: a miss that shows the law to fail somewhere, and one that shows it to hold.
    private const double LawFails = 0.3, LawHolds = 0.1;
    private const int FewestToJudgeLaw = 5;

    /// <param name="sweeps">By rising temperature.</param>
    /// <param name="referenceK">By default, that of the middle sweep among those for which the law holds.</param>
    public static MasterCurve Through(Isotherm[] sweeps, double? referenceK, CancellationToken cancelled)
    {
        double[] kelvin = Array.ConvertAll(sweeps, sweep => sweep.TemperatureK), free = ChainedShifts(sweeps, cancelled);
        int first = FirstThatFollowsWlf(sweeps, free, cancelled);
        Isotherm[] warm = sweeps[first..];
        double reference = referenceK ?? warm[(warm.Length - 1) / 2].TemperatureK;

        // Chained shifts pile up their errors, so both the law and they are then tuned on the whole curve.
        WlfFit? wlf = warm.Length > 2 ? WlfFit.OnCurve(warm, free[first..], first > 0 ? Math.Max(reference, kelvin[first]) : reference, cancelled) : null;
        double[] byLaw = wlf is null ? free : [.. warm.Select(sweep => wlf.Law.LogShift(sweep.TemperatureK))];
        double[] tuned = Tuned(warm, byLaw, cancelled);
        wlf = wlf?.WithScatterOf(warm, tuned, cancelled);

        double[] Joined(double[] warmShifts) => [.. free[..first].Select(shift => shift - free[first] + warmShifts[0]), .. warmShifts];
        double[] used = Joined(wlf is null ? tuned : byLaw);
        double atReference = wlf?.Law.ReferenceK == reference ? 0 : Interpolate.Linear(kelvin, used).Interpolate(reference);
        used = Array.ConvertAll(used, shift => shift - atReference);
        return new(reference, Array.ConvertAll(Joined(tuned), shift => shift - atReference), used, wlf, first, [.. sweeps.Select((sweep, i) =>
            sweep.Shifted(each => wlf is not null && i >= first ? wlf.Law.LogShift(each) - atReference : used[i]))]);
    }

    private static double[] ChainedShifts(Isotherm[] sweeps, CancellationToken cancelled)
    {
        double[] shifts = new double[sweeps.Length];
        for (int i = 1; i < sweeps.Length; i++)
        {
            cancelled.ThrowIfCancellationRequested();
            shifts[i] = shifts[i - 1] + NeighbourShift(sweeps[i - 1].Points, sweeps[i].Points);
        }
        return shifts[^1] < -0.01 ? shifts
            : throw new ModelException("temperature_k", "The warmer sweeps are no softer than the colder ones, so no WLF shift joins them. Check temperature_k, or fit each sweep alone.");
    }

    private static int FirstThatFollowsWlf(Isotherm[] sweeps, double[] shifts, CancellationToken cancelled)
    {
        double Miss(int first) => RootMeanSquare.Of(WlfFit.OnShifts(sweeps[first..], shifts[first..], sweeps[first].TemperatureK, cancelled).Residuals);
        return sweeps.Length <= FewestToJudgeLaw || Miss(0) < LawFails ? 0
            : Enumerable.Range(1, sweeps.Length - FewestToJudgeLaw).MinBy(first => Math.Max(Miss(first), LawHolds));
    }

    /// <summary>The shifts near <paramref name="start"/>, and with the same mean, for which one causal material fits all the sweeps best.</summary>
    private static double[] Tuned(Isotherm[] sweeps, double[] start, CancellationToken cancelled)
    {
        DynamicPoint[] Curve(double[] later) => [.. sweeps.SelectMany((sweep, i) => sweep.Shifted(_ => i == 0 ? start[0] : later[i - 1]))];
        double[] grid = Relaxation.Grid(Curve(start[1..]), perDecade: 8, mostArms: 100);
        double[] shifts = [start[0], .. LeastSquares.Minimise(
            later => Relaxation.Spectrum(Curve(later), grid, cancelled).Residuals, start[1..], [.. start[1..].Select(shift => (shift - 2, shift + 2))],
            cancelled, tolerance: 1e-2, mostSteps: 20).Parameters];
        double drift = shifts.Average() - start.Average();
        return Array.ConvertAll(shifts, shift => shift - drift);
    }

    /// <summary>The log10 shift of the warmer sweep for which one smooth curve passes best through both. They need not overlap.</summary>
    private static double NeighbourShift(DynamicPoint[] colder, DynamicPoint[] warmer)
    {
        DynamicPoint[] both = [.. colder, .. warmer];
        double[] decades = Array.ConvertAll(both, point => Math.Log10(point.FrequencyHz));
        double[] storage = Array.ConvertAll(both, point => Math.Log(point.Storage)), loss = Array.ConvertAll(both, point => Math.Log(point.LossScale));
        double Miss(double shift)
        {
            double[] x = [.. decades.Select((decade, i) => i < colder.Length ? decade : decade + shift)];
            double middle = x.Average();
            double[][] powers = [.. Enumerable.Range(0, 3).Select(power => Array.ConvertAll(x, value => Math.Pow(value - middle, power)))];
            // Loss is the noisier of the two, and flat over much of a curve.
            return LeastSquares.Linear(powers, storage).SumOfSquares + (0.05 * LeastSquares.Linear(powers, loss).SumOfSquares);
        }

        const int Steps = 60;
        double from = decades[..colder.Length].Min() - decades[colder.Length..].Max() - WidestGapDecades, to = 1, step = (to - from) / Steps;
        double coarse = Generate.LinearSpaced(Steps + 1, from, to).MinBy(Miss);
        return Generate.LinearSpaced(41, coarse - step, coarse + step).MinBy(Miss);
    }
}
