using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace EdgeRig.Analysis.ORings.FiniteElement;

/// <summary>Solves the sum of the elements' equations by multifrontal Gaussian elimination, in nested-dissection order.</summary>
/// <remarks>
/// Friction makes the equations unsymmetric. No pivoting is needed, because a pressure is eliminated after the displacements around it.
/// No sum is reordered for the processor's vector width.
/// </remarks>
internal sealed class FrontalSolver
{
    private const int Lanes = 4, LeafElements = 8, CutDirections = 4;

    private readonly SectionMesh _mesh;
    private readonly List<Front> _fronts = [];   // children before their parent
    private readonly int[] _sharers, _seen, _marks;
    private readonly double[] _matrices;
    private int _length, _mark;

    public FrontalSolver(SectionMesh mesh)
    {
        _mesh = mesh;
        (_sharers, _seen, _marks) = (new int[mesh.UnknownCount], new int[mesh.UnknownCount], new int[mesh.UnknownCount]);
        var elements = new int[mesh.Elements.Length];
        for (int e = 0; e < elements.Length; e++)
        {
            elements[e] = e;
            foreach (int unknown in mesh.Unknowns[e])
            {
                _sharers[unknown]++;
            }
        }
        Dissect(elements);
        _matrices = new double[_length];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(double[] equations, double[] solution)
    {
        foreach (Front front in _fronts)
        {
            Span<double> matrix = _matrices.AsSpan(front.Offset, front.Unknowns.Length * front.Stride);
            matrix.Clear();
            foreach (Part part in front.Parts)
            {
                Add(part, part.IsElement ? equations : _matrices, matrix, front.Stride);
            }
            Eliminate(matrix, front.Stride, front.Pivots);
        }
        for (int f = _fronts.Count - 1; f >= 0; f--)
        {
            Front front = _fronts[f];
            int[] unknowns = front.Unknowns;
            for (int i = front.Pivots - 1; i >= 0; i--)
            {
                ReadOnlySpan<double> row = _matrices.AsSpan(front.Offset + i * front.Stride, front.Stride);
                double sum = row[unknowns.Length];
                for (int j = i + 1; j < unknowns.Length; j++)
                {
                    sum -= row[j] * solution[unknowns[j]];
                }
                solution[unknowns[i]] = sum;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(Part part, double[] source, Span<double> matrix, int stride)
    {
        // Two rows at a time share the look-up of each column. The slices check the bounds once for a whole row.
        int[] places = part.Places;
        int rows = places.Length - 1;
        for (int i = 0; i < rows; i += 2)
        {
            int next = Math.Min(i + 1, rows - 1);
            ref double from = ref source.AsSpan(part.Offset + i * part.Stride, places.Length)[0], to = ref matrix.Slice(places[i] * stride, stride)[0];
            ref double nextFrom = ref source.AsSpan(part.Offset + next * part.Stride, places.Length)[0], nextTo = ref matrix.Slice(places[next] * stride, stride)[0];
            for (int j = 0; j < places.Length; j++)
            {
                // An odd last row is its own partner, and is written twice with the same sum.
                int column = places[j];
                double sum = Unsafe.Add(ref to, column) + Unsafe.Add(ref from, j), nextSum = Unsafe.Add(ref nextTo, column) + Unsafe.Add(ref nextFrom, j);
                Unsafe.Add(ref to, column) = sum;
                Unsafe.Add(ref nextTo, column) = nextSum;
            }
        }
    }

    /// <summary>Leaves the first rows unit upper triangular, and the Schur complement in the rest. Takes four pivots at a time where it can.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Eliminate(Span<double> matrix, int stride, int pivots)
    {
        int rows = matrix.Length / stride;
        for (int first = 0; first < pivots; first += Lanes)
        {
            int count = Math.Min(Lanes, pivots - first);
            nuint length = (nuint)(stride - first);

            // Gauss-Jordan within the group, so that the rows below can take their multipliers as they stand.
            for (int k = 0; k < count; k++)
            {
                ref double pivot = ref matrix[(first + k) * stride + first];
                var inverse = Vector256.Create(1 / Unsafe.Add(ref pivot, k));
                for (nuint j = 0; j < length; j += Lanes)
                {
                    (Vector256.LoadUnsafe(ref pivot, j) * inverse).StoreUnsafe(ref pivot, j);
                }
                for (int i = 0; i < count; i++)
                {
                    ref double row = ref matrix[(first + i) * stride + first];
                    var factor = Vector256.Create(Unsafe.Add(ref row, k));
                    for (nuint j = 0; i != k && j < length; j += Lanes)
                    {
                        (Vector256.LoadUnsafe(ref row, j) - Vector256.LoadUnsafe(ref pivot, j) * factor).StoreUnsafe(ref row, j);
                    }
                }
            }
            UpdateRows(ref matrix[first * stride + first], stride, count, rows - first, length);
        }
    }

    /// <summary>Takes a group's <paramref name="count"/> pivot rows, which start at <paramref name="p0"/>, out of the rows below them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void UpdateRows(ref double p0, int stride, int count, int rows, nuint length)
    {
        // A short group repeats its first row, with a multiplier of zero.
        ref double p1 = ref Unsafe.Add(ref p0, count > 1 ? stride : 0), p2 = ref Unsafe.Add(ref p0, count > 2 ? 2 * stride : 0);
        ref double p3 = ref Unsafe.Add(ref p0, count > 3 ? 3 * stride : 0);
        for (int i = count; i < rows; i++)
        {
            ref double row = ref Unsafe.Add(ref p0, i * stride);
            Vector256<double> m0 = Vector256.Create(row), m1 = Vector256.Create(count > 1 ? Unsafe.Add(ref row, 1) : 0);
            Vector256<double> m2 = Vector256.Create(count > 2 ? Unsafe.Add(ref row, 2) : 0), m3 = Vector256.Create(count > 3 ? Unsafe.Add(ref row, 3) : 0);
            for (nuint j = count == Lanes ? Lanes : 0u; j < length; j += Lanes)
            {
                Vector256<double> sum = Vector256.LoadUnsafe(ref p0, j) * m0 + Vector256.LoadUnsafe(ref p1, j) * m1
                    + (Vector256.LoadUnsafe(ref p2, j) * m2 + Vector256.LoadUnsafe(ref p3, j) * m3);
                (Vector256.LoadUnsafe(ref row, j) - sum).StoreUnsafe(ref row, j);
            }
        }
    }

    /// <summary>Plans the elimination of every unknown that only these elements share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Front Dissect(int[] elements)
    {
        List<Part> parts = [];
        if (elements.Length <= LeafElements)
        {
            foreach (int e in elements)
            {
                parts.Add(new Part(true, e * RubberElements.Block, RubberElements.Stride, _mesh.Unknowns[e]));
            }
        }
        else
        {
            int cut = Cut(ref elements);
            foreach (Front child in (Front[])[Dissect(elements[..cut]), Dissect(elements[cut..])])
            {
                parts.Add(new Part(false, child.Offset + child.Pivots * (child.Stride + 1), child.Stride, child.Unknowns[child.Pivots..]));
            }
        }

        List<int> inside = [], border = [];
        _mark++;
        foreach (int e in elements)
        {
            foreach (int unknown in _mesh.Unknowns[e])
            {
                _seen[unknown] = _marks[unknown] == _mark ? _seen[unknown] + 1 : 1;
                _marks[unknown] = _mark;
            }
        }
        foreach (Part part in parts)
        {
            foreach (int unknown in part.Unknowns)
            {
                if (_seen[unknown] > 0)
                {
                    (_seen[unknown] == _sharers[unknown] ? inside : border).Add(unknown);
                    _seen[unknown] = 0;
                }
            }
        }
        inside.Sort();   // pressures last
        int pivots = inside.Count;
        inside.AddRange(border);

        var front = new Front([.. inside], pivots, _length, (inside.Count + Lanes) / Lanes * Lanes, [.. parts]);
        foreach (Part part in parts)
        {
            for (int i = 0; i < part.Unknowns.Length; i++)
            {
                part.Places[i] = inside.IndexOf(part.Unknowns[i]);
            }
            part.Places[^1] = inside.Count;
        }
        _length += inside.Count * front.Stride;
        _fronts.Add(front);
        return front;
    }

    /// <summary>Orders the elements so that those before the returned index share few vertices with those after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Cut(ref int[] elements)
    {
        int count = elements.Length, bestCut = 0;
        double bestCost = double.PositiveInfinity;
        var keys = new double[count];
        for (int direction = 0; direction < CutDirections; direction++)
        {
            (double sin, double cos) = double.SinCosPi((double)direction / CutDirections);
            int[] order = [.. elements];
            for (int i = 0; i < count; i++)
            {
                keys[i] = 0;
                foreach (int v in _mesh.Elements[order[i]].AsSpan(0, 3))
                {
                    keys[i] += cos * _mesh.Coordinates[2 * v] + sin * _mesh.Coordinates[2 * v + 1];
                }
            }
            Array.Sort(keys, order);
            for (int i = 0; i < count; i++)
            {
                foreach (int v in _mesh.Elements[order[i]].AsSpan(0, 3))
                {
                    _seen[v] = i;   // the last element to use this vertex
                }
            }
            _mark++;
            for (int cut = 1, shared = 0; cut < count; cut++)
            {
                foreach (int v in _mesh.Elements[order[cut - 1]].AsSpan(0, 3))
                {
                    shared += (_marks[v] == _mark ? 0 : 1) - (_seen[v] == cut - 1 ? 1 : 0);
                    _marks[v] = _mark;
                }
                double cost = shared / ((double)cut * (count - cut));
                if (cost < bestCost)
                {
                    (bestCost, bestCut, elements) = (cost, cut, order);
                }
            }
        }
        return bestCut;
    }

    /// <summary>Dense equations in these unknowns, with the right-hand side after them. The first few are eliminated here.</summary>
    private sealed record Front(int[] Unknowns, int Pivots, int Offset, int Stride, Part[] Parts);

    /// <summary>An element's equations or a child's Schur complement, and where each of its columns goes in the front.</summary>
    private sealed record Part(bool IsElement, int Offset, int Stride, int[] Unknowns)
    {
        public int[] Places { get; } = new int[Unknowns.Length + 1];
    }
}
