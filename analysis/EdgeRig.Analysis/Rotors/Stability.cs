using System.Numerics;
using EdgeRig.Analysis.GasBearings;

namespace EdgeRig.Analysis.Rotors;

/// <param name="Modes">From the highest growth rate down: the least stable mode, and every other that lasts beyond a cycle.</param>
/// <param name="GrowthRateErrorPerS">The estimated error of the first.</param>
public sealed record RotorModes(IReadOnlyList<WhirlMode> Modes, double GrowthRateErrorPerS, double EccentricityRatio, double MinFilmM, Discretisation Discretisation)
{
    public WhirlMode LeastStable => Modes[0];

    /// <summary>The lowest log decrement of any mode. A creep that grows counts as <c>-</c><see cref="Stability.CreepDecrement"/>.</summary>
    public double WorstLogDecrement => Modes.Min(mode => Stability.Decrement(new(mode.GrowthRatePerS, Math.Tau * mode.FrequencyHz)));
}

/// <summary>A rotor's roots on one grid, a list for each of its motions.</summary>
internal sealed record GridModes(FilmStates Film, List<Complex>[] Roots)
{
    public (int Half, Complex Root) LeastStable => Roots.SelectMany((roots, half) => roots.Select(root => (half, root))).MaxBy(mode => mode.root.Real);

    public Complex Nearest(int half, Complex to) => Roots[half].MinBy(root => Complex.Abs(root - to));
}

/// <summary>The small motions of a rigid rotor about its balance in gas bearings.</summary>
public static class Stability
{
    /// <summary>Where log decrements are compared, they are held within this of zero.</summary>
    public const double CreepDecrement = 10;

    public static Estimate<RotorModes> At(Rotor rotor, double speedRpm, Accuracy accuracy = default, CancellationToken cancelled = default)
    {
        RotorHalf[] halves = RotorHalf.Of(rotor);
        Refined<GridModes> refined = Refine(rotor, speedRpm, accuracy, cancelled);
        (Film film, double[] values) = (refined.Solver.Film, refined.Values);
        WhirlMode[] modes = [.. Listed(refined.Finest)
            .Select((mode, i) => halves[mode.Half].Describe(
                new(values[2 + (2 * i)], Math.Abs(values[3 + (2 * i)])), halves[mode.Half].IsForward(refined.Finest.Film.Impedance, mode.Root)))
            .OrderByDescending(mode => mode.GrowthRatePerS)];
        double minFilmM = rotor.Bearing.ClearanceM * film.Bore.Gap(Planar.Polar(values[0], values[1]));
        double errorPerS = refined.Grid.RelativeError * RateScale(values[2], values[3]) / rotor.Bearing.FilmTimeS;

        List<ModelWarning> warnings = [.. GasFilm.Doubts(refined, speedRpm, minFilmM, modes[0].FrequencyHz), .. Doubts(rotor)];
        if (modes[0].FrequencyHz > 0 && rotor.Bushing is not null)
        {
            warnings.AddRange(rotor.Bushing.Support.Doubts(modes[0].FrequencyHz)
                .Select(warning => warning with { Message = $"The support is taken at the whirl frequency: {warning.Message}" }));
        }
        if (Math.Abs(modes[0].GrowthRatePerS) <= errorPerS)
        {
            warnings.Add(new("marginal", "The growth rate is no larger than its own error: the rotor is at the edge of stability."));
        }
        return new(new(modes, errorPerS, values[0] < 1e-12 ? 0 : values[0], minFilmM, refined.Grid), warnings);
    }

    internal static double Decrement(Complex root) => Math.Clamp(-Math.Tau * root.Real / Math.Max(root.Imaginary, double.Epsilon), -CreepDecrement, CreepDecrement);

    /// <summary>The thinnest film on the linear orbit that an unbalance at the centre of mass drives. It is 0 at contact.</summary>
    internal static double MinFilmM(Rotor rotor, FilmImpedance film, Bore bore, double unbalanceKgM)
    {
        const int Phases = 24;
        double force = unbalanceKgM / rotor.Bearings / (rotor.Bearing.MassUnitKg * rotor.Bearing.ClearanceM) * Math.Pow(2 * film.BearingNumber, 2);
        (Complex x, Complex y) = RotorHalf.Of(rotor)[0].Synchronous(film);
        return rotor.Bearing.ClearanceM * Math.Max(0, Enumerable.Range(0, Phases)
            .Select(phase => Complex.FromPolarCoordinates(force, Math.Tau * phase / Phases))
            .Min(turn => bore.Gap(film.Shaft + new Planar((turn * x).Real, (turn * y).Real))));
    }

    private static ModelWarning[] Doubts(Rotor rotor) =>
        rotor is { Bearings: 2, Inertia: null } ? [new("cylindrical_only", "Without span_m and the inertias, the conical modes are left out. They are often the less stable.")]
        : rotor.Inertia?.SpanM < 2 * rotor.Bearing.LengthM
            ? [new(Validity.OutOfRange, "span_m is under twice length_m. Each film's own resistance to tilt is left out, and it then matters to the conical modes.")]
        : [];

    /// <summary>Its values are the shaft's offset and angle, then the real and imaginary part of each mode, the least stable first.</summary>
    internal static Refined<GridModes> Refine(Rotor rotor, double speedRpm, Accuracy accuracy, CancellationToken cancelled)
    {
        RotorHalf[] halves = RotorHalf.Of(rotor);
        static double[] Values(GridModes level, GridModes finest)
        {
            (Planar shaft, double angle) = (level.Film.Impedance.Shaft, finest.Film.Impedance.Shaft.AngleRad);
            IEnumerable<Complex> roots = Listed(finest).Select((mode, i) =>
            {
                // A lesser mode that a coarser grid did not show is left as the finest has it.
                Complex match = level.Nearest(mode.Half, mode.Root);
                return i == 0 || Complex.Abs(match - mode.Root) < 0.1 * mode.Root.Magnitude ? match : mode.Root;
            });
            return [shaft.Length, angle + Math.IEEERemainder(shaft.AngleRad - angle, Math.Tau), .. roots.SelectMany(root => new[] { root.Real, root.Imaginary })];
        }
        static double Error(double[] a, double[] b) => Math.Max(Math.Abs(a[2] - b[2]) / RateScale(a[2], a[3]), Math.Abs(a[3] - b[3]) / double.Hypot(a[2], a[3]));
        (Bore bore, double bearingNumber) = (new(rotor.Bearing), rotor.Bearing.BearingNumber(speedRpm));
        return new Refinement<GridModes>(solver => Solve(solver, rotor.Loading, halves), Values, Error)
            .Run(Equilibrium.Find(bore, bearingNumber, rotor.Loading, cancelled, rate: Math.Max(2 * bearingNumber, Bounce(bore, halves))), accuracy);
    }

    internal static GridModes Solve(FilmSolver solver, Loading loading, RotorHalf[] halves)
    {
        Equilibrium.Restore(solver, loading);
        FilmStates film = Reduce(solver, halves);
        return new(film, Array.ConvertAll(halves, half => half.Roots(film)));
    }

    /// <summary>Reduces a balanced film, for every frequency at which this rotor can move.</summary>
    internal static FilmStates Reduce(FilmSolver solver, RotorHalf[] halves)
    {
        double halfSpeed = solver.Film.BearingNumber, bounce = Bounce(solver.Film.Bore, halves) / Math.Sqrt(solver.Film.Bore.Gap(solver.Film.Shaft));
        return new(new FilmImpedance(solver, HalfSpeed(halfSpeed, halves.Min(half => half.Mass)), new(2 * halfSpeed, 3e-4), new(bounce / 3, 3e-4), new(bounce, 3e-4)));
    }

    /// <summary>At half the shaft's speed a light load's film all but gives way, so there it is judged against the rotor's inertia.</summary>
    internal static Probe HalfSpeed(double bearingNumber, double mass) => new(bearingNumber, 1e-3, 0.2 * mass * bearingNumber * bearingNumber);

    /// <summary>About the highest natural frequency: that of the lightest body, on gas that has no time to escape.</summary>
    private static double Bounce(Bore bore, RotorHalf[] halves) => Math.Sqrt(Math.Tau * bore.HalfLength * halves.Max(half => (1 / half.Mass) + (1 / half.BushingMass)));

    /// <summary>What an error in a growth rate is measured against: itself, but near onset a log decrement of 0.01.</summary>
    private static double RateScale(double growth, double frequency) => Math.Max(Math.Abs(growth), 0.01 * Math.Abs(frequency) / Math.Tau);

    private static IEnumerable<(int Half, Complex Root)> Listed(GridModes modes) => modes.Roots
        .SelectMany((roots, half) => roots.Select(root => (Half: half, Root: root)))
        .OrderByDescending(mode => mode.Root.Real)
        .Where((mode, rank) => rank == 0 || RotorHalf.Whirls(mode.Root));
}
