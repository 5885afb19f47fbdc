using System.Runtime.CompilerServices;

namespace EdgeRig.Analysis.ORings.FiniteElement;

/// <summary>Newton's method on one mesh, with the active set revised at each iteration.</summary>
internal sealed class Equilibrium
{
    private const int MostIterations = 40;

    // Limits on the largest strain in one correction. The last two, times the root of the squeeze, end the iteration: about their square is left.
    private const double LargestStride = 0.5, OnTheWay = 0.25, AtTheEnd = 0.003;

    private readonly Gland _gland;
    private readonly SectionMesh _mesh;
    private readonly CancellationToken _cancellation;
    private readonly RubberElements _elements;
    private readonly FrontalSolver _solver;
    private readonly double[] _equations, _correction;

    // One for each displacement. NaN in the first two stands for one that is not held.
    private readonly double[] _symmetry, _held, _drag, _reactions;

    // The rows that the walls replaced, and which unknown of which element each belongs to.
    private readonly List<double> _replaced = [];
    private readonly List<int> _replacedRows = [];

    public Equilibrium(Gland gland, SectionMesh mesh, CancellationToken cancellation)
    {
        (_gland, _mesh, _cancellation) = (gland, mesh, cancellation);
        _elements = new RubberElements(mesh, gland.Curvature);
        _solver = new FrontalSolver(mesh);
        _equations = new double[mesh.Elements.Length * RubberElements.Block];
        _correction = new double[mesh.UnknownCount];
        int count = mesh.Coordinates.Length;
        (_symmetry, _held, _drag, _reactions) = (new double[count], new double[count], new double[count], new double[count]);
        for (int i = 0; i < count; i++)
        {
            _symmetry[i] = mesh.Coordinates[i] == 0 && (i % 2 == 1 || gland.IsPlane) ? 0 : double.NaN;
        }
    }

    /// <summary>The equilibrium near a guess, or null if none is found.</summary>
    public SectionState? Find(SectionState guess, SectionState last)
    {
        SectionState state = guess with { Solution = [.. guess.Solution], Surface = [.. guess.Surface] };
        var walls = new WallConditions(_gland, state, last, guess);
        walls.Begin();

        double tolerance = (state.Progress < 1 ? OnTheWay : AtTheEnd) * Math.Sqrt(_gland.Severity);
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            _cancellation.ThrowIfCancellationRequested();
            if (!_elements.Linearise(state.Solution, _equations))
            {
                return null;
            }
            _symmetry.CopyTo(_held, 0);
            Array.Clear(_drag);
            walls.Prescribe(_held, _drag);
            ApplyConditions();
            _solver.Solve(_equations, _correction);

            double strain = LargestStrain();
            if (!double.IsFinite(strain))
            {
                return null;
            }
            double halt = walls.ShareToFirstHalt(_correction);
            double share = Math.Min(Math.Min(halt, walls.SafeShare(_correction)), LargestStride / strain);
            for (int i = 0; i < _correction.Length; i++)
            {
                state.Solution[i] += share * _correction[i];
            }
            FindReactions();
            int changes = walls.Review(_reactions, forcesHold: halt == 1);
            if (changes == 0 && share == 1 && strain < tolerance)
            {
                return walls.IsInsideWalls() ? state : null;
            }
        }
        return null;
    }

    /// <summary>Turns the row of a held displacement into its prescription, and that of a sliding one into Coulomb's law.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ApplyConditions()
    {
        _replaced.Clear();
        _replacedRows.Clear();
        for (int e = 0; e < _mesh.Elements.Length; e++)
        {
            int[] unknowns = _mesh.Unknowns[e];
            for (int i = 0; i < 12; i++)
            {
                double held = _held[unknowns[i]];
                if (double.IsNaN(held))
                {
                    continue;
                }
                int across = (i + 6) % 12;
                Span<double> row = Row(e, i), other = Row(e, across);
                _replaced.AddRange(row);
                _replacedRows.Add(e * RubberElements.Size + i);
                if (_drag[unknowns[across]] is double drag and not 0)
                {
                    for (int j = 0; j < row.Length; j++)
                    {
                        other[j] -= drag * row[j];
                    }
                }
                row.Clear();
                (row[i], row[^1]) = (1, held);
            }
        }
    }

    /// <summary>The forces that hold the held displacements after the correction, to first order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindReactions()
    {
        Array.Clear(_reactions);
        for (int r = 0; r < _replacedRows.Count; r++)
        {
            int[] unknowns = _mesh.Unknowns[_replacedRows[r] / RubberElements.Size];
            double force = -_replaced[r * RubberElements.Stride + RubberElements.Size];
            for (int j = 0; j < unknowns.Length; j++)
            {
                force += _replaced[r * RubberElements.Stride + j] * _correction[unknowns[j]];
            }
            _reactions[unknowns[_replacedRows[r] % RubberElements.Size]] += force;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LargestStrain()
    {
        double largest = 0;
        foreach (int[] edge in _mesh.Edges)
        {
            double squaredHalfLength = SquaredDistance(_mesh.Coordinates, edge[0], edge[1]);
            largest = Math.Max(largest, Math.Max(SquaredDistance(_correction, edge[0], edge[1]), SquaredDistance(_correction, edge[1], edge[2])) / squaredHalfLength);
            double hoop = _gland.Curvature * _correction[2 * edge[1]];
            largest = Math.Max(largest, hoop * hoop);
        }
        return Math.Sqrt(largest);

        static double SquaredDistance(double[] v, int a, int b) =>
            (v[2 * a] - v[2 * b]) * (v[2 * a] - v[2 * b]) + (v[2 * a + 1] - v[2 * b + 1]) * (v[2 * a + 1] - v[2 * b + 1]);
    }

    private Span<double> Row(int element, int row) => _equations.AsSpan(element * RubberElements.Block + row * RubberElements.Stride, RubberElements.Stride);
}
