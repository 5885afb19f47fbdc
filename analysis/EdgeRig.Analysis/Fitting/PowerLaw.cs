namespace EdgeRig.Analysis.Fitting;

/// <summary>y = coefficient * w^exponent, with w in rad/s.</summary>
public readonly record struct PowerLaw(double Coefficient, double Exponent)
{
    public double At(double hertz) => Coefficient * Math.Pow(Math.Tau * hertz, Exponent);
}

/// <summary>A fitted power law. Its uncertainties come from the scatter about the line, so two points have none.</summary>
/// <param name="Correlation">Between the coefficient and the exponent: near -1, so neither means much alone.</param>
/// <param name="LogResiduals">ln(y / fit) for each point, which is its relative miss.</param>
public sealed record PowerLawFit(PowerLaw Law, double? CoefficientU, double? ExponentU, double Correlation, IReadOnlyList<double> LogResiduals)
{
    /// <summary>Adds an error that all the points share, such as a calibration's.</summary>
    /// <param name="moved">The law through the points when each is moved by one standard uncertainty of that error.</param>
    public PowerLawFit WithCommonError(PowerLaw moved)
    {
        if (moved == Law || CoefficientU is not double coefficientU || ExponentU is not double exponentU)
        {
            return this;
        }
        double coefficientStep = moved.Coefficient - Law.Coefficient, exponentStep = moved.Exponent - Law.Exponent;
        double bothCoefficient = double.Hypot(coefficientU, coefficientStep), bothExponent = double.Hypot(exponentU, exponentStep);
        double correlation = ((Correlation * coefficientU * exponentU) + (coefficientStep * exponentStep)) / (bothCoefficient * bothExponent);
        return this with { CoefficientU = bothCoefficient, ExponentU = bothExponent, Correlation = double.IsFinite(correlation) ? correlation : 0 };
    }

    /// <summary>An unweighted straight line of ln y on ln w, as in Al-Bender et al. (2017), Appendix A.</summary>
    /// <param name="key">The name of <paramref name="values"/> in errors.</param>
    public static PowerLawFit Through(IReadOnlyList<double> hertz, IReadOnlyList<double> values, string key)
    {
        if (values.Count != hertz.Count)
        {
            throw new ModelException(key, $"{key} has {values.Count} values for {hertz.Count} frequencies. Give one for each.");
        }
        double[] x = Logarithms([.. hertz.Select(f => Math.Tau * f)], "frequency_hz"), y = Logarithms(values, key);
        if (x.Length < 2 || x.Max() - x.Min() < 1e-9)
        {
            throw new ModelException("frequency_hz", "frequency_hz holds fewer than two distinct frequencies. A power law needs at least two.");
        }

        int count = x.Length;
        double meanX = x.Average(), meanY = y.Average(), spread = x.Sum(each => (each - meanX) * (each - meanX));
        double slope = x.Zip(y, (a, b) => (a - meanX) * (b - meanY)).Sum() / spread;
        double coefficient = Math.Exp(meanY - (slope * meanX));
        if (!double.IsNormal(coefficient))
        {
            throw new ModelException("frequency_hz", $"{key} changes too fast over so narrow a range of frequency_hz. Give a wider range.");
        }
        double[] residuals = [.. x.Zip(y, (a, b) => b - meanY - (slope * (a - meanX)))];
        double? scatter = count > 2 ? Math.Sqrt(residuals.Sum(each => each * each) / (count - 2)) : null;
        double meanSquareX = (spread / count) + (meanX * meanX);
        return new PowerLawFit(
            new PowerLaw(coefficient, slope),
            CoefficientU: coefficient * scatter * Math.Sqrt(meanSquareX / spread),
            ExponentU: scatter / Math.Sqrt(spread),
            Correlation: -meanX / Math.Sqrt(meanSquareX),
            residuals);
    }

    private static double[] Logarithms(IReadOnlyList<double> values, string key) =>
        values.All(value => value > 0 && double.IsFinite(value))
            ? [.. values.Select(value => Math.Log(value))]
            : throw new ModelException(key, $"{key} holds a value that is not a positive number. A power law needs positive values: leave that point out.");
}
