namespace EdgeRig.Analysis.ORings.FiniteElement;

/// <summary>Triangles on the upper half of the cord, or on its first quadrant, refined by longest-edge bisection (Rivara).</summary>
internal sealed class Triangulation
{
    // Keyed by directed edge, so the triangle across (a, b) is the owner of (b, a), and a boundary edge has none.
    private readonly Dictionary<long, int> _owners = [];

    public Triangulation(bool quadrant)
    {
        const double InnerRadius = 0.29;
        int sectors = quadrant ? 2 : 4;
        AddVertex(0, 0);
        for (int i = 0; i <= sectors; i++)
        {
            AddVertex(InnerRadius * double.CosPi(i / 4.0), InnerRadius * double.SinPi(i / 4.0));
        }
        for (int i = 0; i <= 2 * sectors; i++)
        {
            AddVertex(Gland.CordRadius * double.CosPi(i / 8.0), Gland.CordRadius * double.SinPi(i / 8.0));
        }
        for (int i = 0; i < sectors; i++)
        {
            int inner = 1 + i, outer = sectors + 2 + 2 * i;
            Put(Triangles.Count, [0, inner, inner + 1]);
            Put(Triangles.Count, [inner, outer, outer + 1]);
            Put(Triangles.Count, [inner, outer + 1, inner + 1]);
            Put(Triangles.Count, [inner + 1, outer + 1, outer + 2]);
        }
    }

    public List<double> X { get; } = [];

    public List<double> Y { get; } = [];

    /// <summary>Three vertices each, anticlockwise.</summary>
    public List<int[]> Triangles { get; } = [];

    public static long EdgeKey(int from, int to) => from * 1_000_003L + to;

    public bool IsOnSurface(int a, int b) => IsOnCircle(a) && IsOnCircle(b) && Across(a, b) < 0;

    /// <summary>The middle of an edge, which follows the cord's surface.</summary>
    public (double X, double Y) Middle(int a, int b)
    {
        double x = (X[a] + X[b]) / 2, y = (Y[a] + Y[b]) / 2;
        double scale = IsOnSurface(a, b) ? Gland.CordRadius / Math.Sqrt(x * x + y * y) : 1;
        return (x * scale, y * scale);
    }

    public bool Meets(MeshSizing sizing, double slack)
    {
        for (int t = 0; t < Triangles.Count; t++)
        {
            if (Oversize(t, sizing) > slack)
            {
                return false;
            }
        }
        return true;
    }

    public void Refine(MeshSizing sizing)
    {
        for (int t = 0; t < Triangles.Count; t++)
        {
            while (Oversize(t, sizing) > 1)
            {
                Bisect(t);
            }
        }
    }

    private double Oversize(int triangle, MeshSizing sizing)
    {
        int[] v = Triangles[triangle];
        (int a, int b) = LongestEdge(triangle);
        return Math.Sqrt(SquaredLength(a, b)) / sizing.At((X[v[0]] + X[v[1]] + X[v[2]]) / 3, (Y[v[0]] + Y[v[1]] + Y[v[2]]) / 3);
    }

    private void Bisect(int triangle)
    {
        (int a, int b) = LongestEdge(triangle);
        int neighbour;
        while ((neighbour = Across(a, b)) >= 0 && LongestEdge(neighbour) != (b, a))
        {
            Bisect(neighbour);
        }
        (double x, double y) = Middle(a, b);
        int middle = AddVertex(x, y);
        Split(triangle, a, b, middle);
        if (neighbour >= 0)
        {
            Split(neighbour, b, a, middle);
        }
    }

    private void Split(int triangle, int a, int b, int middle)
    {
        int[] v = Triangles[triangle];
        int apex = v[0] + v[1] + v[2] - a - b;
        _owners.Remove(EdgeKey(a, b));
        Put(triangle, [a, middle, apex]);
        Put(Triangles.Count, [middle, b, apex]);
    }

    private (int From, int To) LongestEdge(int triangle)
    {
        int[] v = Triangles[triangle];
        int from = v[2], to = v[0];
        for (int i = 0; i < 2; i++)
        {
            // Ties are broken alike from both sides of an edge, or two neighbours could wait for each other.
            double excess = SquaredLength(v[i], v[i + 1]) - SquaredLength(from, to);
            if (excess > 0 || (excess == 0 && v[i] + v[i + 1] > from + to))
            {
                (from, to) = (v[i], v[i + 1]);
            }
        }
        return (from, to);
    }

    private int Across(int a, int b) => _owners.TryGetValue(EdgeKey(b, a), out int owner) ? owner : -1;

    private bool IsOnCircle(int v) => X[v] * X[v] + Y[v] * Y[v] > Gland.CordRadius * Gland.CordRadius - 1e-13;

    private double SquaredLength(int a, int b) => (X[a] - X[b]) * (X[a] - X[b]) + (Y[a] - Y[b]) * (Y[a] - Y[b]);

    private int AddVertex(double x, double y)
    {
        X.Add(x);
        Y.Add(y);
        return X.Count - 1;
    }

    private void Put(int index, int[] triangle)
    {
        if (index == Triangles.Count)
        {
            Triangles.Add(triangle);
        }
        Triangles[index] = triangle;
        for (int i = 0; i < 3; i++)
        {
            _owners[EdgeKey(triangle[i], triangle[(i + 1) % 3])] = index;
        }
    }
}
