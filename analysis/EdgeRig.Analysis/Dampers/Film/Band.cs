namespace EdgeRig.Analysis.Dampers.Film;

/// <summary>A land, or half the groove: the exact solution along z of p'' = K p + s, p being the pressures around the circle.</summary>
/// <remarks>
/// All follows from T(d) = tanh(d sqrt K) / sqrt K, for half-width d. A Pade approximant gives it for a thin strip, and
/// T(2d) = 2 T / (1 + K T^2) widens it. Unlike a transfer matrix, this stays bounded however long the band is.
/// </remarks>
internal sealed class Band
{
    private readonly Square _k;
    private readonly double[] _source, _sourceIntegral;
    private readonly List<Square> _tanh = [];
    private readonly double _width;

    /// <param name="axial">Turns axial flow into minus the pressure gradient.</param>
    /// <param name="around">Turns minus the gradient around the circle into flow.</param>
    /// <param name="opening">dh/dt.</param>
    /// <param name="halvings">How often <see cref="Profile"/> may halve the band.</param>
    public Band(Circle circle, double radius, double width, Square axial, Square? around, double[] opening, int halvings)
    {
        Square conductance = axial.Inverse();
        _k = -1 / (radius * radius) * (axial * (circle.Derivative * ((around ?? conductance) * circle.Derivative)));
        (_source, _width) = (axial * opening, width);

        int doublings = Math.Max(halvings, (int)Math.Clamp(Math.Ceiling(Math.Log2(Math.Sqrt(_k.Norm()) * width / 2)), 0, 60));
        double d = Math.ScaleB(width / 2, -doublings);
        Square x2 = d * d * _k, x4 = x2 * x2, over = Square.Sum(1, (4.0 / 9, x2), (1.0 / 63, x4)).Inverse();
        Square tanh = Square.Sum(d, (d / 9, x2), (d / 945, x4)) * over;
        // (T - d) s / K, written so that K, which is singular, is never inverted.
        double[] integral = over * (Square.Sum(-d * d * d / 3, (-14 * d * d * d / 945, x2)) * _source);
        _tanh.Add(tanh);
        for (; doublings > 0; doublings--, d *= 2)
        {
            Square squared = tanh * tanh;
            over = Square.Sum(0.5, (0.5, _k * squared)).Inverse();
            integral = over * Mix(1, integral, -d, squared * _source);
            _tanh.Insert(0, tanh = over * tanh);
        }
        _sourceIntegral = integral;
        Square flow = conductance * tanh;
        (Even, Odd, Source) = (flow * _k, conductance * tanh.Inverse(), flow * _source);
    }

    /// <summary>The flow in at an end is Even (mean of the ends' pressures) + Odd (this end's less that mean) + Source.</summary>
    public Square Even { get; }

    public Square Odd { get; }

    public double[] Source { get; }

    public static double[] Mix(double a, double[] x, double b, double[] y)
    {
        double[] sum = new double[x.Length];
        for (int i = 0; i < sum.Length; i++)
        {
            sum[i] = (a * x[i]) + (b * y[i]);
        }
        return sum;
    }

    /// <summary>The integral of the pressure across the band, given its ends'.</summary>
    public double[] Integral(double[] inner, double[] outer) => Mix(1, _tanh[0] * Mix(1, inner, 1, outer), 2, _sourceIntegral);

    /// <summary>The pressures at 2^halvings + 1 equally spaced stations, each with its weight in Simpson's rule.</summary>
    public IEnumerable<(double[] Pressure, double Weight)> Profile(double[] inner, double[] outer, int halvings)
    {
        int cells = 1 << halvings;
        double[][] stations = new double[cells + 1][];
        (stations[0], stations[cells]) = (inner, outer);
        for (int level = 0, step = cells; level < halvings; level++, step /= 2)
        {
            for (int from = 0; from < cells; from += step)
            {
                // In the middle, p = mean + (sech(d sqrt K) - 1) (mean + s / K), and (1 - sech) / K = T(d / 2) T(d).
                double[] mean = Mix(0.5, stations[from], 0.5, stations[from + step]);
                stations[from + (step / 2)] = Mix(1, mean, -1, _tanh[level + 1] * (_tanh[level] * Mix(1, _k * mean, 1, _source)));
            }
        }
        return stations.Select((pressure, i) => (pressure, _width / cells / 3 * (i % cells == 0 ? 1 : 2 + (2 * (i % 2)))));
    }
}
