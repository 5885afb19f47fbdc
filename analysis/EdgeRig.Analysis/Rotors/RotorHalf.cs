using System.Numerics;
using EdgeRig.Analysis.GasBearings;
using EdgeRig.Analysis.ORings;

namespace EdgeRig.Analysis.Rotors;

/// <summary>One bearing with the inertia that it feels, in the film solver's units.</summary>
/// <remarks>Midway between two like bearings, a rotor's cylindrical and conical motions are independent, and each is such a problem.</remarks>
/// <param name="Polar">The gyroscopic moment, as a mass at the bearing.</param>
internal sealed record RotorHalf(GasBearing Bearing, double Mass, double Polar, Bushing? Bushing, bool IsConical)
{
    // A mode that dies within a cycle has no frequency at which to take its support.
    private const double MostLogDecrement = 10;

    private readonly double _timeS = Bearing.FilmTimeS;

    public double BushingMass { get; } = (Bushing?.MassKg ?? double.PositiveInfinity) / Bearing.MassUnitKg;

    /// <summary>The cylindrical motion first.</summary>
    public static RotorHalf[] Of(Rotor rotor)
    {
        double unitKg = rotor.Bearing.MassUnitKg;
        var cylindrical = new RotorHalf(rotor.Bearing, rotor.MassKg / rotor.Bearings / unitKg, 0, rotor.Bushing, IsConical: false);
        if (rotor.Inertia is not (double transverse, double polar, double span))
        {
            return [cylindrical];
        }
        double perInertia = 2 / (span * span * unitKg);
        return [cylindrical, new(rotor.Bearing, perInertia * transverse, perInertia * polar, rotor.Bushing, IsConical: true)];
    }

    public static bool Whirls(Complex root) => root.Imaginary * MostLogDecrement > Math.Tau * Math.Abs(root.Real);

    /// <summary>Every mode that moves the rotor or its bushing, each with the support at its own frequency.</summary>
    public List<Complex> Roots(FilmStates film)
    {
        List<Complex> Frozen(double frequency) => Eigenvalues(film, frequency).FindAll(root => !film.IsOwnMode(root));
        double halfSpeed = film.Impedance.BearingNumber;
        List<Complex> seeds = Frozen(halfSpeed);
        if (Bushing is null or { IsConstant: true })
        {
            return seeds;
        }

        // Freeze the support near each mode's frequency in turn, until every mode has been seen from close by.
        (List<Complex> roots, List<double> tried) = (seeds.FindAll(root => !Whirls(root)), [halfSpeed]);
        for (var wanted = new Queue<double>(); ;)
        {
            foreach (Complex root in Polish(film.Impedance, seeds, tried[^1]))
            {
                if (!roots.Exists(known => Complex.Abs(known - root) < 1e-5 * root.Magnitude))
                {
                    roots.Add(root);
                }
            }
            seeds.FindAll(Whirls).ForEach(seed => wanted.Enqueue(seed.Imaginary));
            while (wanted.TryPeek(out double next) && tried.Exists(frequency => IsNear(frequency, next, 1.35)))
            {
                wanted.Dequeue();
            }
            if (wanted.Count == 0)
            {
                return roots;
            }
            tried.Add(wanted.Dequeue());
            seeds = Frozen(tried[^1]);
        }
    }

    /// <summary>Those of rotor, bushing and film together, with the support frozen at one frequency.</summary>
    public List<Complex> Eigenvalues(FilmStates film, double frequency)
    {
        // The states: the film's, then the rotor's place and speed, then the bushing's.
        int states = film.Rates.Length, rotor = states, bushing = states + 4, count = Bushing is null ? bushing : bushing + 4;
        var rows = new double[count][];
        for (int i = 0; i < count; i++)
        {
            rows[i] = new double[count];
            for (int j = 0; i < states && j < states; j++)
            {
                rows[i][j] = -film.Rates[i][j];
            }
        }
        (int First, double Sign, double Mass)[] bodies = Bushing is null ? [(rotor, 1, Mass)] : [(rotor, 1, Mass), (bushing, -1, BushingMass)];
        foreach ((int first, double sign, double mass) in bodies)
        {
            (double[] x, double[] y, PlanarMatrix k) = (rows[first + 2], rows[first + 3], film.Impedance.Stiffness);
            rows[first][first + 2] = rows[first + 1][first + 3] = 1;
            for (int j = 0; j < states; j++)
            {
                (x[j], y[j]) = (sign * film.Forces[j].X / mass, sign * film.Forces[j].Y / mass);
                (rows[j][first + 2], rows[j][first + 3]) = (-sign * film.Impedance.Drive(j, 0), -sign * film.Impedance.Drive(j, 1));
            }
            foreach ((int other, double otherSign, _) in bodies)
            {
                double share = -sign * otherSign / mass;
                (x[other], x[other + 1], y[other], y[other + 1]) = (share * k.Xx, share * k.Xy, share * k.Yx, share * k.Yy);
            }
        }
        double gyroscopic = 2 * film.Impedance.BearingNumber * Polar / Mass;
        (rows[rotor + 2][rotor + 3], rows[rotor + 3][rotor + 2]) = (-gyroscopic, gyroscopic);
        (double stiffness, double damping) = Support(frequency);
        for (int i = bushing; i < count - 2; i++)
        {
            rows[i + 2][i] -= stiffness / BushingMass;
            rows[i + 2][i + 2] -= damping / BushingMass;
        }
        return Spectrum.Of(rows);
    }

    public WhirlMode Describe(Complex root, bool isForward) =>
        new(root.Real / _timeS, root.Imaginary / Math.Tau / _timeS, IsConical, isForward);

    public bool IsForward(FilmImpedance film, Complex root)
    {
        Impedance e = Dynamics(film, root, Support(root.Imaginary));
        (Complex x, Complex y) = e.Xx.Magnitude + e.Xy.Magnitude > e.Yx.Magnitude + e.Yy.Magnitude ? (e.Xy, -e.Xx) : (e.Yy, -e.Yx);
        return root.Imaginary > 0 && (x * Complex.Conjugate(y)).Imaginary > 0;
    }

    /// <summary>The shaft's orbit in the bore, as the amplitudes of x and y, under a force of size 1 that turns with it.</summary>
    public (Complex X, Complex Y) Synchronous(FilmImpedance film)
    {
        var s = new Complex(0, 2 * film.BearingNumber);
        Impedance e = Dynamics(film, s, Support(s.Imaginary));
        Complex scale = (Bushing is null ? 1 : BushingImpedance(s, Support(s.Imaginary))) / e.Determinant;
        return (scale * (e.Yy + (Complex.ImaginaryOne * e.Xy)), -scale * (e.Yx + (Complex.ImaginaryOne * e.Xx)));
    }

    private static bool IsNear(double a, double b, double ratio) => a < ratio * b && b < ratio * a;

    /// <summary>Newton's method on the seeds near a frequency, all at once. Aberth's repulsion keeps a close pair from finding the same root.</summary>
    private IEnumerable<Complex> Polish(FilmImpedance film, List<Complex> seeds, double frequency)
    {
        Complex[] roots = [.. seeds];
        int[] moving = [.. Enumerable.Range(0, roots.Length).Where(i => Whirls(seeds[i]) && IsNear(seeds[i].Imaginary, frequency, 1.6))];
        var settled = new bool[roots.Length];
        for (int iteration = 0; iteration < 60 && !Array.TrueForAll(moving, i => settled[i]); iteration++)
        {
            foreach (int i in moving.Where(i => !settled[i]))
            {
                // The support eases from where it was frozen, so that the root is followed and not lost.
                (Complex s, double ease) = (roots[i], Math.Min(1, (iteration + 1) / 2.0));
                (var at, double nudge) = (Support(double.Lerp(frequency, Math.Abs(s.Imaginary), ease)), 1e-7 * s.Magnitude);
                Complex value = Dynamics(film, s, at).Determinant, slope = (Dynamics(film, s + nudge, at).Determinant - value) / nudge;
                for (int other = 0; other < roots.Length; other++)
                {
                    slope -= other != i && Complex.Abs(roots[other] - s) is > 0 and double apart && apart < 0.3 * s.Magnitude ? value / (s - roots[other]) : 0;
                }
                Complex step = -value / slope;
                roots[i] += step * Math.Min(1, 0.1 * s.Magnitude / step.Magnitude);
                settled[i] = !Complex.IsFinite(roots[i]) || (ease == 1 && step.Magnitude < 1e-6 * s.Magnitude);
            }
        }
        // A root that Newton's method loses stays as it was seen with the frozen support: no mode may go missing.
        return moving.Select(i => settled[i] && roots[i].Imaginary > 0 && Complex.IsFinite(roots[i]) ? roots[i] : seeds[i]);
    }

    /// <summary>The equations of motion in the shaft's place in the bore, multiplied through by the bushing's impedance.</summary>
    private Impedance Dynamics(FilmImpedance film, Complex s, (double Stiffness, double Damping) support)
    {
        Complex inertia = Mass * s * s, gyroscopic = 2 * film.BearingNumber * Polar * s;
        (Impedance rotor, Impedance z) = (new(inertia, gyroscopic, -gyroscopic, inertia), film.At(s));
        return Bushing is null ? rotor + z : (rotor * z) + (BushingImpedance(s, support) * (rotor + z));
    }

    private Complex BushingImpedance(Complex s, (double Stiffness, double Damping) support) => support.Stiffness + (s * (support.Damping + (s * BushingMass)));

    private (double Stiffness, double Damping) Support(double frequency) =>
        Bushing?.Support.At(Math.Max(frequency / Math.Tau / _timeS, 1e-3)) is RingDynamics support
            ? (support.StiffnessNPerM / Bearing.StiffnessUnitNPerM, support.DampingNsPerM / Bearing.StiffnessUnitNPerM / _timeS)
            : default;
}
