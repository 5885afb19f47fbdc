using System.Numerics;
using System.Runtime.CompilerServices;
using EdgeRig.Analysis.GasBearings.Numerics;

namespace EdgeRig.Analysis.GasBearings;

/// <summary>Settles a film round a fixed shaft, and finds how it answers a small motion of the shaft.</summary>
/// <remarks>
/// The mean and each harmonic have a factorisation of their own, and Anderson's method supplies the weak coupling between them.
/// In a still bore that is Newton's method, with the Jacobian kept for as long as it serves.
/// </remarks>
internal sealed class FilmSolver(Film film, CancellationToken cancelled)
{
    private const int MostIterations = 200;

    private readonly ShiftedSolver[] _parts = [.. Enumerable.Range(0, film.Harmonics + 1).Select(_ => new ShiftedSolver(film.Grid.Around, film.Grid.Rings, film.Grid.Areas))];
    private readonly Anderson _mixer = new(film.Gas.Length);
    private readonly double[] _step = new double[film.Gas.Length], _right = new double[film.Gas.Length];
    private double? _shift;

    public Film Film => film;

    public CancellationToken Cancelled => cancelled;

    /// <summary>The change of the gas for a unit motion of the shaft along x, and along y, as <see cref="Respond"/> last found it.</summary>
    public double[][] Responses { get; } = [new double[film.Gas.Length], new double[film.Gas.Length]];

    /// <summary>The stiffness that goes with <see cref="Responses"/>.</summary>
    public PlanarMatrix Stiffness { get; private set; }

    public bool FactorsCheaply => _parts[0].SolvesLinesAlone;

    public static ModelException Failed(string what) => new(
        "tolerance", $"The film solver did not converge on {what}. Check the inputs' sizes and units, move away from contact, or change tolerance or the grid.")
    { FailedToConverge = true };

    /// <param name="shift">The rate of a slow motion exp(shift t), or what a time step makes of it. It acts on the mean alone.</param>
    public void Factor(double shift = 0)
    {
        film.Linearise();
        _shift = shift;
        for (int k = 0; k < _parts.Length; k++)
        {
            _parts[k].Factor(film.MeanStencil, k == 0 ? shift : new Complex(0, k * film.Bore.SqueezeNumber), cancelled);
        }
    }

    /// <summary>Turns an inflow into the change of the gas that roughly cancels it.</summary>
    public void Precondition(double[] inflow)
    {
        cancelled.ThrowIfCancellationRequested();
        _parts[0].Solve(inflow);
        for (int k = 1; k < _parts.Length; k++)
        {
            _parts[k].Solve(inflow, real: 2 * k * film.Grid.Size, imaginary: ((2 * k) - 1) * film.Grid.Size);
        }
    }

    /// <summary>Finds the steady or periodic film. On failure the gas is left unusable.</summary>
    public bool Settle()
    {
        (double last, int age, bool stale) = (double.MaxValue, 1, _shift != 0);
        double tolerance = 1e-13 + (1e-8 * Math.Min(1, Lanes.Largest(film.GaugePressure()) + (film.Bore.Swing * film.Bore.Swing)));
        _mixer.Restart();
        for (int iteration = 0; iteration < (film.Harmonics == 0 ? 40 : MostIterations); iteration++, age++)
        {
            if (stale)
            {
                Factor();
                _mixer.Restart();
                age = 0;
            }
            film.Inflow(film.Shaft, _step);
            Precondition(_step);
            double size = Lanes.Largest(_step), share = SafeShare(_step);
            if (!double.IsFinite(size))
            {
                break;
            }
            if (share < 1 || size < tolerance)
            {
                Lanes.AddScaled(film.Gas, share, _step);
                if (size < tolerance)
                {
                    return true;
                }
            }
            else
            {
                _mixer.Advance(film.Gas, _step);
            }
            stale = share < 1 || (size > 0.25 * last && age >= (film.Harmonics == 0 ? 1 : 12));
            last = size;
        }
        _shift = null;
        return false;
    }

    /// <summary>The largest share of a change, up to all of it, that leaves each cell a quarter of its gas.</summary>
    [MethodImpl(Lanes.Hot)]
    public double SafeShare(double[] change)
    {
        (double share, double[] gas) = (1, film.Gas);
        for (int n = 0, size = film.Grid.Size; n < size; n++)
        {
            share = (share * change[n]) + (0.75 * gas[n]) < 0 ? -0.75 * gas[n] / change[n] : share;
        }
        return share > 0 ? share : double.NaN;
    }

    /// <summary>Linearises about the present state, and finds <see cref="Responses"/> and <see cref="Stiffness"/>.</summary>
    /// <param name="roughly">Whether they only have to steer an iteration.</param>
    public void Respond(double shift = 0, bool roughly = false)
    {
        Factor(shift);
        Planar Column(Planar direction, double[] response)
        {
            // The inflow is a cubic in the shaft's place, so this difference is exact however long its step.
            Array.Clear(_right);
            foreach ((double step, double weight) in (ReadOnlySpan<(double, double)>)[(0.25, 8 / 3.0), (-0.25, -8 / 3.0), (0.5, -1 / 3.0), (-0.5, 1 / 3.0)])
            {
                film.Inflow(film.Shaft + (step * direction), _step);
                Lanes.AddScaled(_right, weight, _step);
            }
            Solve(_right, response, roughly);
            return -1 * (film.TrappedForce(direction) + film.ForceOf(response));
        }
        (Planar x, Planar y) = (Column(new(1, 0), Responses[0]), Column(new(0, 1), Responses[1]));
        Stiffness = new(x.X, y.X, x.Y, y.Y);
    }

    /// <summary>Finds the change of the gas whose outflow, at the last factorisation, is given.</summary>
    /// <param name="change">Holds a first guess.</param>
    public void Solve(double[] outflow, double[] change, bool roughly = false)
    {
        if (film.Harmonics == 0 && !FactorsCheaply)
        {
            outflow.CopyTo(change, 0);
            Precondition(change);
            return;
        }
        // The vibration's own stiffness is of the order of its amplitude squared, and is what is left of terms of order 1.
        double tolerance = Math.Clamp(2e-4 * film.Bore.Swing * film.Bore.Swing, 1e-11, 3e-6) * (roughly ? 100 : 1);
        _mixer.Restart();
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            outflow.CopyTo(_step, 0);
            if (iteration > 0 || Lanes.Largest(change) > 0)
            {
                film.Outflow(change, _step);
                Lanes.AddWeighted(_step, 0, _shift ?? 0, film.Grid.Areas, change, 0);
                Lanes.Scale(_step, -1);
                Lanes.AddScaled(_step, 1, outflow);
            }
            Precondition(_step);
            _mixer.Advance(change, _step);
            if (Lanes.Largest(_step) <= tolerance * Lanes.Largest(change))
            {
                return;
            }
        }
        throw Failed("the film's response to a small motion");
    }
}
