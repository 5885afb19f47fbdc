using System.Runtime.CompilerServices;

namespace EdgeRig.Analysis.ORings.FiniteElement;

/// <summary>Six-node triangles. Node n has the displacements 2n and 2n + 1; the vertices' pressures follow them all.</summary>
internal sealed class SectionMesh
{
    public SectionMesh(Triangulation triangulation)
    {
        int vertices = triangulation.X.Count;
        List<double> coordinates = [];
        for (int v = 0; v < vertices; v++)
        {
            coordinates.Add(triangulation.X[v]);
            coordinates.Add(triangulation.Y[v]);
        }

        Dictionary<long, int> middles = [];
        Dictionary<long, int> nextOnSurface = [];
        Elements = new int[triangulation.Triangles.Count][];
        for (int e = 0; e < Elements.Length; e++)
        {
            int[] nodes = Elements[e] = [.. triangulation.Triangles[e], 0, 0, 0];
            for (int i = 0; i < 3; i++)
            {
                int a = nodes[i], b = nodes[(i + 1) % 3];
                if (!middles.TryGetValue(Triangulation.EdgeKey(b, a), out int middle))
                {
                    middle = middles[Triangulation.EdgeKey(a, b)] = coordinates.Count / 2;
                    (double x, double y) = triangulation.Middle(a, b);
                    coordinates.Add(x);
                    coordinates.Add(y);
                    Edges.Add([a, middle, b]);
                }
                nodes[3 + i] = middle;
                if (triangulation.IsOnSurface(a, b))
                {
                    (nextOnSurface[a], nextOnSurface[middle]) = (middle, b);
                }
            }
        }
        Coordinates = [.. coordinates];
        UnknownCount = Coordinates.Length + vertices;

        List<int> surface = [triangulation.X.IndexOf(Gland.CordRadius)];
        while (nextOnSurface.TryGetValue(surface[^1], out int next))
        {
            surface.Add(next);
        }
        Surface = [.. surface];
        Unknowns = Array.ConvertAll(Elements, UnknownsOf);
    }

    /// <summary>The unsqueezed x and y of each node, indexed as the displacements are.</summary>
    public double[] Coordinates { get; }

    /// <summary>Three vertices, then the middles of the edges 01, 12 and 20.</summary>
    public int[][] Elements { get; }

    /// <summary>For each element: six x displacements, six y displacements and three pressures.</summary>
    public int[][] Unknowns { get; }

    public int UnknownCount { get; }

    /// <summary>End, middle, end.</summary>
    public List<int[]> Edges { get; } = [];

    /// <summary>The nodes on the cord's surface, anticlockwise from the x axis. Vertices and middles alternate.</summary>
    public int[] Surface { get; }

    /// <summary>Carries a solution on a coarser mesh over to this one.</summary>
    public double[] Interpolate(SectionMesh coarse, double[] solution)
    {
        var values = new double[UnknownCount];
        Span<double> shape = stackalloc double[6];
        for (int node = 0; node < Coordinates.Length / 2; node++)
        {
            int[] from = coarse.Unknowns[coarse.Locate(Coordinates[2 * node], Coordinates[2 * node + 1], out double xi, out double eta)];
            RubberElements.Shape(xi, eta, shape);
            for (int i = 0; i < 6; i++)
            {
                values[2 * node] += shape[i] * solution[from[i]];
                values[2 * node + 1] += shape[i] * solution[from[6 + i]];
            }
            if (Coordinates.Length + node < UnknownCount)
            {
                values[Coordinates.Length + node] = (1 - xi - eta) * solution[from[12]] + xi * solution[from[13]] + eta * solution[from[14]];
            }
        }
        return values;
    }

    /// <summary>The element that holds a point, or most nearly does, and the point's place in it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Locate(double x, double y, out double xi, out double eta)
    {
        int best = 0;
        double deepest = double.NegativeInfinity;
        for (int e = 0; e < Elements.Length && deepest < -1e-12; e++)
        {
            (xi, eta) = PlaceIn(e, x, y);
            double depth = Math.Min(1 - xi - eta, Math.Min(xi, eta));
            if (depth > deepest)
            {
                (best, deepest) = (e, depth);
            }
        }

        // That took the edges for straight, so take out the bulge of a curved one.
        (xi, eta) = PlaceIn(best, x, y);
        Span<double> shape = stackalloc double[6];
        RubberElements.Shape(xi, eta, shape);
        double missX = -x, missY = -y;
        for (int i = 0; i < 6; i++)
        {
            missX += shape[i] * Coordinates[2 * Elements[best][i]];
            missY += shape[i] * Coordinates[2 * Elements[best][i] + 1];
        }
        (xi, eta) = PlaceIn(best, x - missX, y - missY);
        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Xi, double Eta) PlaceIn(int element, double x, double y)
    {
        int[] v = Elements[element];
        double[] c = Coordinates;
        double x0 = c[2 * v[0]], y0 = c[2 * v[0] + 1];
        double x1 = c[2 * v[1]] - x0, y1 = c[2 * v[1] + 1] - y0, x2 = c[2 * v[2]] - x0, y2 = c[2 * v[2] + 1] - y0;
        double scale = 1 / (x1 * y2 - x2 * y1);
        return (((x - x0) * y2 - (y - y0) * x2) * scale, ((y - y0) * x1 - (x - x0) * y1) * scale);
    }

    private int[] UnknownsOf(int[] nodes)
    {
        var unknowns = new int[RubberElements.Size];
        for (int i = 0; i < 6; i++)
        {
            (unknowns[i], unknowns[6 + i]) = (2 * nodes[i], 2 * nodes[i] + 1);
        }
        for (int i = 0; i < 3; i++)
        {
            unknowns[12 + i] = Coordinates.Length + nodes[i];
        }
        return unknowns;
    }
}
