using System.Numerics;
using EdgeRig.Analysis.Fitting;

namespace EdgeRig.Analysis.Dampers.Identification;

/// <summary>What moves with the journal when there is no oil, the same in x and y.</summary>
public sealed record DryFixture(double MassKg, double StiffnessNPerM, double DampingNsPerM = 0)
{
    public Complex At(double frequencyHz) => new(StiffnessNPerM - (MassKg * Math.Pow(Math.Tau * frequencyHz, 2)), DampingNsPerM * Math.Tau * frequencyHz);
}

/// <summary>One orbit as phasors, x = Re(X exp(i w t)), with the forces that drive it.</summary>
/// <param name="ForceUN">The standard uncertainty of each part of each force, or 0 if unknown.</param>
public sealed record OrbitPhasors(double FrequencyHz, Complex XM, Complex YM, Complex ForceXN, Complex ForceYN, double ForceUN = 0)
{
    /// <summary>Whether the orbit turns from +x to +y.</summary>
    public bool IsForward => (XM * Complex.Conjugate(YM)).Imaginary > 0;

    /// <summary>The circle that turns the orbit's way, and the force's: (X + iY) / 2 forward, (X - iY) / 2 backward.</summary>
    public (Complex MotionM, Complex ForceN) Circular()
    {
        var turn = new Complex(0, IsForward ? 1 : -1);
        return ((XM + (turn * YM)) / 2, (ForceXN + (turn * ForceYN)) / 2);
    }

    public OrbitPhasors Less(DryFixture fixture) => this with { ForceXN = ForceXN - (fixture.At(FrequencyHz) * XM), ForceYN = ForceYN - (fixture.At(FrequencyHz) * YM) };
}

/// <summary>F = (K - M w^2 + i w C) q, each matrix being [[xx, xy], [yx, yy]]. The film's force on the journal is -F.</summary>
/// <param name="RmsMiss">The rms of the force that the fit misses, as a share of each orbit's force.</param>
public sealed record MatrixFit(Fitted[][] StiffnessNPerM, Fitted[][] DampingNsPerM, Fitted[][] AddedMassKg, double RmsMiss, double? ScatterRatio)
{
    /// <summary>Whether the orbits turn both ways, each at two frequencies or more.</summary>
    public static bool CanFit(IReadOnlyList<OrbitPhasors> orbits) =>
        orbits.GroupBy(orbit => orbit.IsForward).Count(way => DamperFit.SpansBand(way.Select(orbit => orbit.FrequencyHz))) == 2;

    /// <summary>Fits all the orbits at once, so they need be neither round nor paired by frequency.</summary>
    /// <param name="fixture">Taken off the forces first, unless they are the film's already.</param>
    public static Estimate<MatrixFit> Of(IReadOnlyList<OrbitPhasors> orbits, DryFixture? fixture = null)
    {
        if (!CanFit(orbits))
        {
            throw new ModelException("direction", "Orbits that turn one way cannot tell damping from cross stiffness. Give forward and backward orbits, each at two frequencies or more.");
        }
        OrbitPhasors[] film = [.. orbits.Select(orbit => fixture is null ? orbit : orbit.Less(fixture))];
        WeightedFit[] rows = [FitRow(film, orbit => orbit.ForceXN), FitRow(film, orbit => orbit.ForceYN)];
        Fitted[][] Matrix(int first) => Array.ConvertAll(rows, row => row.Parameters[first..(first + 2)]);
        double miss = RootMeanSquare.Of(film.Select((orbit, i) =>
            DamperFit.RelativeMiss(Math.Sqrt(rows.Sum(row => Math.Pow(row.Residuals[2 * i], 2) + Math.Pow(row.Residuals[(2 * i) + 1], 2))), Size(orbit))));
        double? scatter = rows.Max(row => row.ScatterRatio);
        return new(new(Matrix(0), Matrix(2), Matrix(4), miss, scatter), DamperFit.Misfit(scatter is null || rows.Any(row => row.Misfit), miss, scatter));
    }

    private static double Size(OrbitPhasors orbit) => double.Hypot(orbit.ForceXN.Magnitude, orbit.ForceYN.Magnitude);

    private static WeightedFit FitRow(OrbitPhasors[] orbits, Func<OrbitPhasors, Complex> forceOf) => WeightedFit.Of([.. orbits.SelectMany(orbit =>
    {
        var rate = new Complex(0, Math.Tau * orbit.FrequencyHz);
        Complex[] terms = [orbit.XM, orbit.YM, rate * orbit.XM, rate * orbit.YM, rate * rate * orbit.XM, rate * rate * orbit.YM];
        // An error of gain moves the force along itself, and one of phase across.
        Complex force = forceOf(orbit), along = Complex.FromPolarCoordinates(1, force.Phase);
        return new Observed[]
        {
            new(Array.ConvertAll(terms, term => term.Real), force.Real, orbit.ForceUN, Size(orbit), (along.Real, -along.Imaginary)),
            new(Array.ConvertAll(terms, term => term.Imaginary), force.Imaginary, orbit.ForceUN, Size(orbit), (along.Imaginary, along.Real)),
        };
    })]);
}
