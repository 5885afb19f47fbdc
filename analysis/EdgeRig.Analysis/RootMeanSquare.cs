namespace EdgeRig.Analysis;

public static class RootMeanSquare
{
    public static double Of(IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));
}
