using EdgeRig.Analysis.GasBearings;

namespace EdgeRig.Analysis.Rotors;

/// <summary>How fast an orbit's whirl grows, and how far it turns, from one sample to the next.</summary>
internal readonly record struct OrbitGrowth(double Growth, double TurnRad)
{
    // Beyond this motion the film is no longer linear, and the growth slows or ends on a limit cycle.
    private const double LargestLinear = 0.1;

    /// <summary>Null when the orbit is too short, or does not move.</summary>
    /// <param name="path">Evenly spaced in time, in clearances.</param>
    /// <param name="lag">In samples. Differences over it drop the balance point; over a whole turn they drop the unbalance's orbit too.</param>
    /// <param name="noise">The share of the largest motion below which the rest is lost in the integration's error.</param>
    public static OrbitGrowth? Of(IReadOnlyList<Planar> path, int lag, double noise)
    {
        Planar[] whirl = [.. path.Skip(lag).Select((place, i) => place - path[i])];
        if (whirl.Length < 12 || whirl.Max(motion => motion.Length) is not (> 1e-11 and double largest))
        {
            return null;
        }
        double ceiling = Math.Max(LargestLinear, 3 * whirl.Take(4 * lag).Max(motion => motion.Length));
        int outgrown = Array.FindIndex(whirl, motion => motion.Length > ceiling), faded = Array.FindLastIndex(whirl, motion => motion.Length > Math.Max(noise * largest, 1e-11));
        int end = Math.Max(12, outgrown < 0 ? faded + 1 : outgrown);
        // The start holds faster modes, which die away.
        Planar[] window = whirl[(end / 3)..end];
        return OneMode(window) ?? Envelope(window);
    }

    /// <summary>Fits u[n+k] = a u[n] + b u[n-k] to x and y, which one mode obeys exactly, whatever the shape of its ellipse and however short the record.</summary>
    private static OrbitGrowth? OneMode(Planar[] u)
    {
        int k = Math.Min(4, u.Length / 4);
        double Sum(int first, int second) => Enumerable.Range(k, u.Length - (2 * k)).Sum(n => u[n + first].Dot(u[n + second]));
        var normal = new PlanarMatrix(Sum(0, 0), Sum(0, -k), Sum(0, -k), Sum(-k, -k));
        var right = new Planar(Sum(k, 0), Sum(k, -k));
        (double a, double b) = normal.Solve(right);
        if (!(normal.Determinant > 1e-9 * normal.Xx * normal.Yy && (a * a) + (4 * b) < 0))
        {
            return null;
        }
        // What the fit misses passes for damping, so it must be small beside the growth.
        double growth = Math.Log(-b) / 2, bias = (Sum(k, k) - right.Dot(new(a, b))) * normal.Xx / normal.Determinant;
        return bias < 0.01 * Math.Abs(growth) ? new(growth / k, Math.Acos(a / (2 * Math.Sqrt(-b))) / k) : null;
    }

    /// <summary>Compares the energy in two smooth windows, which average out an ellipse's ripple and the beat of two modes.</summary>
    private static OrbitGrowth Envelope(Planar[] u)
    {
        int width = 2 * u.Length / 3, shift = u.Length - width;
        double Energy(int start) => Enumerable.Range(0, width).Sum(n => Math.Pow(double.SinPi((n + 0.5) / width), 4) * u[start + n].Dot(u[start + n]));
        double turned = u.Zip(u.Skip(1), (before, after) => Math.IEEERemainder(after.AngleRad - before.AngleRad, Math.Tau)).Average();
        return new(Math.Log(Energy(shift) / Energy(0)) / (2 * shift), Math.Abs(turned));
    }
}
