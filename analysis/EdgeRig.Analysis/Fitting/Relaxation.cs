using System.Numerics;

namespace EdgeRig.Analysis.Fitting;

/// <summary>A complex stiffness k + i w c, or a complex modulus, at one frequency.</summary>
public readonly record struct DynamicPoint(double FrequencyHz, double Storage, double Loss)
{
    /// <summary>What a miss in loss is measured against: the loss itself, until it is so small that phase noise rules it.</summary>
    internal double LossScale => double.Hypot(Loss, 0.03 * Storage);
}

/// <summary>A spring in series with a dashpot. Its strength is a stiffness or a modulus.</summary>
public sealed record PronyTerm(double Strength, double TimeS);

/// <summary>K(w) = Equilibrium + i w Dashpot + the sum of Strength (i w t) / (1 + i w t).</summary>
public sealed record PronySeries(double Equilibrium, double Dashpot, IReadOnlyList<PronyTerm> Terms)
{
    public Complex At(double hertz) => Terms.Aggregate(
        new Complex(Equilibrium, Math.Tau * hertz * Dashpot), (sum, term) => sum + (term.Strength * Relaxation.Arm(Math.Tau * hertz * term.TimeS)));
}

/// <summary>K(w) = (Equilibrium + Glassy (i w t)^Order) / (1 + (i w t)^Order), after Bagley and Torvik.</summary>
public sealed record FractionalZener(double Equilibrium, double Glassy, double TimeS, double Order)
{
    public Complex At(double hertz)
    {
        Complex power = Complex.FromPolarCoordinates(Math.Pow(Math.Tau * hertz * TimeS, Order), Order * Math.PI / 2);
        return (Equilibrium + (Glassy * power)) / (1 + power);
    }
}

/// <summary>What the viscoelastic fits share. Their residuals are relative: all those of storage, then all those of loss.</summary>
internal static class Relaxation
{
    /// <summary>The times that stand for a lone spring and a lone dashpot.</summary>
    public const double Spring = double.PositiveInfinity, Dashpot = 0;

    public static Complex Arm(double omegaTime) => new(1 / (1 + (1 / (omegaTime * omegaTime))), 1 / (omegaTime + (1 / omegaTime)));

    /// <summary>A model's values at the points, each over what its miss is measured against.</summary>
    public static double[] Weighted(DynamicPoint[] points, Func<double, Complex> model)
    {
        var rows = new double[2 * points.Length];
        for (int i = 0; i < points.Length; i++)
        {
            Complex value = model(points[i].FrequencyHz);
            (rows[i], rows[points.Length + i]) = (value.Real / points[i].Storage, value.Imaginary / points[i].LossScale);
        }
        return rows;
    }

    public static double[] Measured(DynamicPoint[] points) => [.. points.Select(_ => 1.0), .. points.Select(point => point.Loss / point.LossScale)];

    public static double[] Column(DynamicPoint[] points, double timeS) => Weighted(points, timeS switch
    {
        Spring => _ => 1,
        Dashpot => hertz => new Complex(0, Math.Tau * hertz),
        _ => hertz => Arm(Math.Tau * hertz * timeS),
    });

    /// <summary>The times that the points can tell from a spring or a dashpot: to a decade beyond each end of their band.</summary>
    public static (double Shortest, double Longest) Times(DynamicPoint[] points) =>
        (0.1 / (Math.Tau * points.Max(point => point.FrequencyHz)), 10 / (Math.Tau * points.Min(point => point.FrequencyHz)));

    /// <summary>A dashpot, arms in equal ratios of time, and a spring.</summary>
    public static double[] Grid(DynamicPoint[] points, int perDecade, int mostArms)
    {
        (double shortest, double longest) = Times(points);
        int steps = (int)Math.Min(Math.Ceiling(perDecade * Math.Log10(longest / shortest)), mostArms);
        return [Dashpot, .. Enumerable.Range(0, steps + 1).Select(i => shortest * Math.Pow(longest / shortest, (double)i / steps)), Spring];
    }

    /// <summary>The strengths, none negative, that fit the points best at the given times.</summary>
    public static (double[] Strengths, double[] Residuals) Spectrum(DynamicPoint[] points, double[] timesS, CancellationToken cancelled) =>
        NonNegativeLeastSquares.Solve(Array.ConvertAll(timesS, time => Column(points, time)), Measured(points), cancelled);
}
