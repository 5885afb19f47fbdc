namespace EdgeRig.Analysis.ORings.FiniteElement;

/// <summary>A deformed surface node, the wall that it touches and the normal force on it.</summary>
internal sealed record RimNode(double X, double Y, WallSide? Side, double Force);

/// <summary>The pressure on one wall, recovered from the nodal forces.</summary>
internal sealed class ContactPatch
{
    private const int EdgeNodes = 6;   // three elements

    // The elements that touch the wall, by ascending position along it. The even nodes are vertices.
    private readonly double[] _x = [], _forces = [];

    public ContactPatch(List<RimNode> rim, Wall wall, Gland gland)
    {
        List<RimNode> nodes = ElementsTouching(rim, wall);
        if (nodes.Count == 0)
        {
            return;
        }
        (_x, _forces) = (new double[nodes.Count], new double[nodes.Count]);
        for (int i = 0; i < nodes.Count; i++)
        {
            double force = nodes[i].Side == wall.Side ? nodes[i].Force : 0;
            Force += force;
            _x[i] = wall.Axis == 0 ? nodes[i].Y : nodes[i].X;
            _forces[i] = force / (1 + gland.Curvature * nodes[i].X);   // per unit of the circumference where the node now is
        }

        double from = Edge(0, 1), to = Edge(_x.Length - 1, -1);

        // Nodes that stick keep the small errors of their landing, which ripple the pressure. The smoothing's reach is the same on any mesh.
        double[] nodal = NodalPressures(sweeps: gland.Request.Friction > 0 ? (int)Math.Ceiling(3 * gland.Refinement * gland.Refinement) : 1);
        List<double> positions = [from], pressures = [0];
        for (int i = 0; i < _x.Length; i++)
        {
            if (_x[i] > from && _x[i] < to && nodes[i].Side == wall.Side)
            {
                positions.Add(_x[i]);
                pressures.Add(Math.Max(0, nodal[i]));
                Peak = Math.Max(Peak, nodal[i]);
            }
        }
        positions.Add(to);
        pressures.Add(0);
        (Positions, Pressures, Width) = (positions.ToArray(), pressures.ToArray(), to - from);
    }

    public double[] Positions { get; } = [];

    public double[] Pressures { get; } = [];

    public double Peak { get; }

    public double Width { get; }

    public double Force { get; }

    private static List<RimNode> ElementsTouching(List<RimNode> rim, Wall wall)
    {
        // Only the outer wall's contact spans the rim's start, and no contact holds both that and the inner pole.
        int start = wall.Side == WallSide.Outer ? rim.Count / 2 : 0;
        List<RimNode> nodes = [.. rim.GetRange(start, rim.Count - start), .. rim.GetRange(0, start + 1)];
        int first = nodes.FindIndex(node => node.Side == wall.Side), last = nodes.FindLastIndex(node => node.Side == wall.Side);
        if (first < 0)
        {
            return [];
        }
        (first, last) = ((first - 1) / 2 * 2, last / 2 * 2 + 2);
        nodes = nodes.GetRange(first, last - first + 1);
        if (wall.Side is WallSide.Top or WallSide.Inner)
        {
            nodes.Reverse();
        }
        return nodes;
    }

    /// <summary>Where the contact ends, between nodes.</summary>
    /// <remarks>
    /// Near its edge the pressure falls as the root of the distance. Over the last stretch of length L, the second moment of such a pressure
    /// is 4L/7 times the first. Moments of the nodal forces are far more accurate than any one force.
    /// </remarks>
    private double Edge(int end, int inwards)
    {
        int span = Math.Min(EdgeNodes, _x.Length / 4 * 2);
        double origin = _x[end + inwards * span], first = 0, second = 0;
        for (int k = 0; k < span; k++)
        {
            double arm = _x[end + inwards * k] - origin, force = Math.Max(0, _forces[end + inwards * k]);
            first += force * arm;
            second += force * arm * arm;
        }
        return first == 0 ? (origin + _x[end + inwards]) / 2 : origin + 1.75 * second / first;
    }

    /// <summary>Force over tributary length, less its swing between vertices and middles. The second pass restores the curvature that the first took out.</summary>
    private double[] NodalPressures(int sweeps)
    {
        var lengths = new double[_x.Length];
        for (int i = 0; i + 2 < _x.Length; i += 2)
        {
            double a = _x[i], middle = _x[i + 1], b = _x[i + 2];
            lengths[i] += (4 * middle - 3 * a - b) / 6;
            lengths[i + 1] += 4 * (b - a) / 6;
            lengths[i + 2] += (3 * b + a - 4 * middle) / 6;
        }
        var pressures = new double[_x.Length];
        for (int pass = 0; pass < 2; pass++)
        {
            var left = new double[_x.Length];
            for (int i = 0; i < _x.Length; i++)
            {
                left[i] = _forces[i] - pressures[i] * lengths[i];
            }
            for (int sweep = 0; sweep < sweeps; sweep++)
            {
                left = Spread(left, lengths);
            }
            for (int i = 0; i < _x.Length; i++)
            {
                pressures[i] += left[i] / lengths[i];
            }
        }
        return pressures;
    }

    /// <summary>Gives each inner node the force of the mean pressure on it and its neighbours.</summary>
    private static double[] Spread(double[] forces, double[] lengths)
    {
        var spread = new double[forces.Length];
        for (int i = 1; i < forces.Length - 1; i++)
        {
            spread[i] = lengths[i] * (forces[i - 1] + 2 * forces[i] + forces[i + 1]) / (lengths[i - 1] + 2 * lengths[i] + lengths[i + 1]);
        }
        return spread;
    }
}
