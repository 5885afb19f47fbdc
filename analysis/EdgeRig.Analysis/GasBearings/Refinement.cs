namespace EdgeRig.Analysis.GasBearings;

/// <summary>Cells round the bore, and along its whole length.</summary>
public readonly record struct GridSize(int Around, int Along)
{
    public const int FewestAround = 16, MostAround = 192, FewestAlong = 8, MostAlong = 192;
}

/// <summary>How closely to solve. By default the solver refines its grid and extrapolates, until its error estimate is under the tolerance.</summary>
/// <param name="Tolerance">Relative: by default 0.25 % in a still bore, and 0.5 % in a vibrating one.</param>
/// <param name="Grid">A grid to use as it is, with no extrapolation. It is rounded up to multiples of 4 and 2.</param>
public readonly record struct Accuracy(double? Tolerance = null, GridSize? Grid = null)
{
    internal double ToleranceFor(Bore bore) => Tolerance ?? (bore.Vibrates ? 5e-3 : 2.5e-3);
}

/// <summary>The finest grid behind a result, and the estimate of its relative error.</summary>
public sealed record Discretisation(GridSize Grid, int Harmonics, double RelativeError);

/// <summary>One quantity, solved on ever finer grids and extrapolated by Richardson's rule for a second-order method.</summary>
/// <param name="solve">Solves a film that starts near its solution.</param>
/// <param name="values">The numbers to extrapolate from a solution. It is also given the finest so far, so that it can pick the matching ones.</param>
/// <param name="error">The relative error that a difference between two lists of such numbers amounts to.</param>
internal sealed class Refinement<T>(Func<FilmSolver, T> solve, Func<T, T, double[]> values, Func<double[], double[], double> error)
{
    private const int MostHarmonics = 6;
    private const double WorstError = 0.05;

    private static readonly double[] Factors = [1, 1.5, 2, 3, 4, 6, 8, 12];

    /// <param name="coarse">On the coarsest grid, from <see cref="Equilibrium.Find"/>.</param>
    public Refined<T> Run(FilmSolver coarse, Accuracy accuracy)
    {
        double tolerance = accuracy.ToleranceFor(coarse.Film.Bore);
        (FilmSolver solver, T first, double harmonicError) = AddHarmonics(coarse, tolerance);
        Refined<T> result = accuracy.Grid is GridSize size ? OnGrid(solver, size, harmonicError) : Refine(solver, first, tolerance, harmonicError);
        (result, double estimate) = (result with { Coarsest = coarse.Film.Grid.Plan }, result.Grid.RelativeError);
        if (!double.IsFinite(estimate) || (accuracy.Grid is null && estimate > Math.Max(WorstError, tolerance)))
        {
            throw FilmSolver.Failed($"its finest grid, {result.Grid.Grid.Around} x {result.Grid.Grid.Along} cells");
        }
        return estimate <= tolerance || (accuracy is { Grid: not null, Tolerance: null } && estimate < WorstError) ? result : result with
        {
            Warnings = [new("tolerance_not_met", $"The error is estimated at {100 * estimate:G2} %, above the tolerance of {100 * tolerance:G2} %, on {result.Grid.Grid.Around} x {result.Grid.Grid.Along} cells.")],
        };
    }

    /// <summary>Richardson's rule: the value on a grid of no spacing, from a fine one and one that is coarser by a ratio.</summary>
    private static double[] Extrapolate(double[] coarse, double[] fine, double ratio) => [.. fine.Zip(coarse, (f, c) => f + ((f - c) / ((ratio * ratio) - 1)))];

    private static FilmSolver On(FilmSolver from, GridPlan plan, int harmonics) => new(from.Film.On(plan, harmonics), from.Cancelled);

    private static Refined<T> Result(FilmSolver solver, T solution, double[] numbers, double estimate) =>
        new(solver, solution, numbers, new(new(solver.Film.Grid.Around, 2 * solver.Film.Grid.Plan.HalfAlong), solver.Film.Harmonics, estimate));

    private (FilmSolver Solver, T Solution, double Error) AddHarmonics(FilmSolver solver, double tolerance)
    {
        (T solution, double change) = (solve(solver), 0);
        while (solver.Film.Harmonics is > 0 and < MostHarmonics)
        {
            FilmSolver richer = On(solver, solver.Film.Grid.Plan, solver.Film.Harmonics + 1);
            T better = solve(richer);
            change = error(values(better, better), values(solution, better));
            if (change < tolerance / 3)
            {
                break;
            }
            (solver, solution) = (richer, better);
        }
        return (solver, solution, change);
    }

    private Refined<T> Refine(FilmSolver solver, T first, double tolerance, double harmonicError)
    {
        (GridPlan coarsest, List<T> solutions) = (solver.Film.Grid.Plan, [first]);
        for (int level = 1; ; level++)
        {
            solver = On(solver, coarsest.Times(Factors[level]), solver.Film.Harmonics);
            T finest = solve(solver);
            solutions.Add(finest);
            if (level < 2)
            {
                continue;
            }
            double[] Limit(int at) => Extrapolate(values(solutions[at - 1], finest), values(solutions[at], finest), Factors[at] / Factors[at - 1]);
            double[] limit = Limit(level);
            // The change from the last limit is that one's error, so it overstates this one's. Two limits can agree by chance, hence the floor.
            double estimate = Math.Max(error(limit, Limit(level - 1)), 0.02 * error(limit, values(finest, finest))) + harmonicError;
            GridPlan next = coarsest.Times(Factors[Math.Min(level + 1, Factors.Length - 1)]);
            if (estimate <= Math.Max(tolerance, 1.5 * harmonicError) || next == solver.Film.Grid.Plan || next.Around > GridSize.MostAround || 2 * next.HalfAlong > GridSize.MostAlong)
            {
                return Result(solver, finest, limit, estimate);
            }
        }
    }

    private Refined<T> OnGrid(FilmSolver solver, GridSize size, double harmonicError)
    {
        GridPlan plan = solver.Film.Grid.Plan.Sized(size);
        FilmSolver half = On(solver, plan.Times(0.5), solver.Film.Harmonics), whole = On(solver, plan, solver.Film.Harmonics);
        (T rough, T solution) = (solve(half), solve(whole));
        double[] numbers = values(solution, solution);
        return Result(whole, solution, numbers, error(Extrapolate(values(rough, solution), numbers, 2), numbers) + harmonicError);
    }
}

/// <param name="Solver">Holds the film on the finest grid.</param>
/// <param name="Finest">The solution there.</param>
/// <param name="Values">The extrapolated numbers.</param>
internal sealed record Refined<T>(FilmSolver Solver, T Finest, double[] Values, Discretisation Grid)
{
    public GridPlan Coarsest { get; init; }

    public ModelWarning[] Warnings { get; init; } = [];
}
