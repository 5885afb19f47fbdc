using System.Numerics;
using System.Runtime.CompilerServices;
using EdgeRig.Analysis.GasBearings.Numerics;

namespace EdgeRig.Analysis.GasBearings;

/// <summary>A complex 2 x 2 matrix, by rows.</summary>
internal readonly record struct Impedance(Complex Xx, Complex Xy, Complex Yx, Complex Yy)
{
    public double Size => Math.Max(Math.Max(Xx.Magnitude, Xy.Magnitude), Math.Max(Yx.Magnitude, Yy.Magnitude));

    public Complex Determinant => (Xx * Yy) - (Xy * Yx);

    public static Impedance operator +(Impedance a, Impedance b) => new(a.Xx + b.Xx, a.Xy + b.Xy, a.Yx + b.Yx, a.Yy + b.Yy);

    public static Impedance operator *(Complex factor, Impedance a) => new(factor * a.Xx, factor * a.Xy, factor * a.Yx, factor * a.Yy);

    public static Impedance operator *(Impedance a, Impedance b) =>
        new((a.Xx * b.Xx) + (a.Xy * b.Yx), (a.Xx * b.Xy) + (a.Xy * b.Yy), (a.Yx * b.Xx) + (a.Yy * b.Yx), (a.Yx * b.Xy) + (a.Yy * b.Yy));

    public static Impedance Of(PlanarMatrix real) => new(real.Xx, real.Xy, real.Yx, real.Yy);
}

/// <summary>A frequency at which a reduced film must be right, within a share of its impedance or of <paramref name="Ceiling"/>, whichever is less.</summary>
internal readonly record struct Probe(double Frequency, double Tolerance, double Ceiling = double.MaxValue);

/// <summary>The film's force for a small motion exp(s t) of the shaft, at any s: -Z(s) q, with Z = K + s G (I + s H)^-1 R.</summary>
/// <remarks>Arnoldi's method reduces the film to a few dozen states, from the one real factorisation of its balance. K is the static stiffness, exactly.</remarks>
internal sealed class FilmImpedance
{
    private const int MostStates = 120;

    // H by columns, each of which reaches two rows below the diagonal, and G likewise.
    private readonly List<double[]> _lags = [];
    private readonly List<Planar> _forces = [];
    private readonly double[][] _drives;

    public FilmImpedance(FilmSolver solver, params Probe[] probes)
    {
        solver.Respond();
        (Film film, int size) = (solver.Film, solver.Film.Grid.Size);
        (Stiffness, BearingNumber, Shaft) = (solver.Stiffness, film.BearingNumber, film.Shaft);

        // In this inner product, the gas's stored energy, the film only dissipates, and so does its projection.
        double[] weights = [.. film.Grid.Areas.Select((area, n) => area / film.Gas[n])];
        List<(double[] Vector, double[] Weighted)> basis = [];
        _drives = Array.ConvertAll(solver.Responses, response => Extend(basis, response[..size], weights));

        (double[] stored, double[] change) = (new double[film.Gas.Length], new double[film.Gas.Length]);
        var last = new Impedance[probes.Length];
        for (bool settled = false; !settled;)
        {
            if (States >= Math.Min(MostStates, size - 2))
            {
                throw FilmSolver.Failed("the film's impedance");
            }
            for (int direction = 0; direction < 2; direction++)
            {
                Array.Clear(stored);
                Array.Clear(change);
                Lanes.AddWeighted(stored, 0, 1, film.Grid.Areas, basis[States].Vector, 0);
                solver.Solve(stored, change);
                _forces.Add(film.ForceOf(change));
                _lags.Add(Extend(basis, change[..size], weights));
            }
            settled = States > 2;
            for (int i = 0; i < probes.Length; i++)
            {
                Impedance now = At(new(0, probes[i].Frequency));
                settled &= (now + (-1 * last[i])).Size <= (probes[i].Tolerance * Math.Min(now.Size, probes[i].Ceiling)) + (1e-9 * now.Size);
                last[i] = now;
            }
        }
    }

    public PlanarMatrix Stiffness { get; }

    public double BearingNumber { get; }

    public Planar Shaft { get; }

    public int States => _lags.Count;

    /// <summary>An entry of H.</summary>
    public double Lag(int row, int column) => row < _lags[column].Length ? _lags[column][row] : 0;

    /// <summary>An entry of R.</summary>
    public double Drive(int row, int direction) => row < _drives[direction].Length ? _drives[direction][row] : 0;

    /// <summary>A column of G.</summary>
    public Planar Force(int column) => _forces[column];

    /// <remarks>
    /// Only the first two rows of R are filled, and H has two diagonals below its own. So the columns are eliminated from the last to the first,
    /// three at a time with pivoting, and the forces ride along as two more rows: States^2 operations.
    /// </remarks>
    [MethodImpl(Lanes.Hot)]
    public Impedance At(Complex s)
    {
        int count = States, length = count + 2;
        Span<Complex> columns = stackalloc Complex[3 * length];
        for (int column = count - 1; column >= 0; column--)
        {
            Span<Complex> fresh = columns.Slice(column % 3 * length, length);
            double[] lags = _lags[column];
            (fresh[0], fresh[1]) = (_forces[column].X, _forces[column].Y);
            for (int row = 0; row < Math.Min(count, lags.Length); row++)
            {
                fresh[row + 2] = (s * lags[row]) + (row == column ? 1 : 0);
            }
            if (column + 2 < count)
            {
                Eliminate(columns, length, column);
            }
        }
        // What is left is a 2 x 2 system in the first two columns.
        Complex determinant = (columns[2] * columns[length + 3]) - (columns[length + 2] * columns[3]);
        var inverse = new Impedance(columns[length + 3], -columns[length + 2], -columns[3], columns[2]);
        var forces = new Impedance(columns[0], columns[length], columns[1], columns[length + 1]);
        return Impedance.Of(Stiffness) + (s / determinant * (forces * inverse * new Impedance(Drive(0, 0), Drive(0, 1), Drive(1, 0), Drive(1, 1))));
    }

    /// <summary>Clears the lowest row of a column and of the next, with the one after them.</summary>
    [MethodImpl(Lanes.Hot)]
    private static void Eliminate(Span<Complex> columns, int length, int column)
    {
        int lowest = column + 4;
        Span<Complex> pivot = columns.Slice((column + 2) % 3 * length, lowest + 1);
        for (int next = column; next < column + 2; next++)
        {
            Span<Complex> other = columns.Slice(next % 3 * length, lowest + 1);
            bool swap = Math.Abs(other[lowest].Real) + Math.Abs(other[lowest].Imaginary) > Math.Abs(pivot[lowest].Real) + Math.Abs(pivot[lowest].Imaginary);
            Complex factor = other[lowest] == 0 ? 0 : swap ? pivot[lowest] / other[lowest] : other[lowest] / pivot[lowest];
            for (int row = 0; row <= lowest; row++)
            {
                (pivot[row], other[row]) = swap ? (other[row], pivot[row] - (factor * other[row])) : (pivot[row], other[row] - (factor * pivot[row]));
            }
        }
    }

    /// <summary>Adds what is new in a vector to the basis, and gives the vector's coordinates.</summary>
    private static double[] Extend(List<(double[] Vector, double[] Weighted)> basis, double[] vector, double[] weights)
    {
        (double[] shares, double[] weighted) = (new double[basis.Count + 1], new double[vector.Length]);
        // One pass loses orthogonality once the basis nearly holds the vector.
        for (int pass = 0; pass < 2; pass++)
        {
            for (int i = 0; i < basis.Count; i++)
            {
                double share = Lanes.Dot(basis[i].Weighted, vector);
                shares[i] += share;
                Lanes.AddScaled(vector, -share, basis[i].Vector);
            }
        }
        Lanes.AddWeighted(weighted, 0, 1, weights, vector, 0);
        shares[^1] = Math.Sqrt(Lanes.Dot(weighted, vector));
        Lanes.Scale(vector, 1 / shares[^1]);
        Lanes.Scale(weighted, 1 / shares[^1]);
        basis.Add((vector, weighted));
        return shares;
    }
}
