using System.Runtime.CompilerServices;

namespace EdgeRig.Analysis.ORings.FiniteElement;

/// <summary>The element size wanted at each point of the unsqueezed section: small on some arcs of the surface, and growing away from them.</summary>
internal sealed class MeshSizing(double largest, double growth)
{
    // Elements across a contact: where it is smooth, where friction must follow its history, and at its edges. Then along a free stretch.
    private const double Smooth = 7, Rubbing = 14, AtEdge = 40, Free = 5;

    private readonly List<Arc> _arcs = [];

    /// <summary>A coarse mesh that is good enough to find the contacts, from Wendt's estimate of their width.</summary>
    public static MeshSizing Pilot(Gland gland)
    {
        var sizing = new MeshSizing(largest: 0.4, growth: 1);
        foreach (Wall wall in gland.Walls)
        {
            double squeeze = wall.IsPrimary ? gland.Request.Squeeze : Math.Max(1 - gland.Width, gland.Request.Squeeze / 2);
            double halfWidth = 0.75 * Math.Pow(squeeze, 2 / 3.0), pole = (int)wall.Side * Math.PI / 2;
            if (wall.IsPrimary || gland.Width < 1 + gland.Severity)
            {
                sizing.Add(pole - halfWidth / Gland.CordRadius, pole + halfWidth / Gland.CordRadius, 0.6 * Math.Min(halfWidth, 0.2));
            }
        }
        return sizing;
    }

    /// <summary>A mesh that resolves each contact of a solution, its edges, and the free surface between two of them.</summary>
    public static MeshSizing For(Gland gland, SectionState state)
    {
        double refinement = gland.Refinement;
        var sizing = new MeshSizing(largest: 0.25 / refinement, growth: 0.7 / refinement);
        List<(double From, double To)> contacts = ContactArcs(state);
        double widest = 0;
        foreach ((double from, double to) in contacts)
        {
            widest = Math.Max(widest, to - from);
        }
        for (int i = 0; i < contacts.Count; i++)
        {
            // A wall that is only grazed would otherwise draw the mesh down without end.
            (double from, double to) = contacts[i];
            double length = Gland.CordRadius * Math.Max(to - from, 0.02 * widest) / refinement;
            sizing.Add(from, to, length / (gland.Request.Friction > 0 ? Rubbing : Smooth));
            double doubt = 0.05 * (to - from) / refinement;   // the edge will move a little on the new mesh
            sizing.Add(from - doubt, from + doubt, length / AtEdge);
            sizing.Add(to - doubt, to + doubt, length / AtEdge);
            if (i > 0)
            {
                sizing.Add(contacts[i - 1].To, from, Math.Max(Gland.CordRadius * (from - contacts[i - 1].To), 0.01) / Free / refinement);
            }
        }
        return sizing;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double At(double x, double y)
    {
        double size = largest, angle = Math.Atan2(y, x), radius = Math.Sqrt(x * x + y * y), depth = Gland.CordRadius - radius;
        foreach (Arc arc in _arcs)
        {
            double aside = Gland.CordRadius * Math.Max(0, Math.Max(arc.From - angle, angle - arc.To));
            size = Math.Min(size, arc.Size + growth * Math.Sqrt(depth * depth + aside * aside));
        }
        return size;
    }

    /// <summary>The angles that each wall's contact spans, with its mirror image if it lies on a line of symmetry.</summary>
    private static List<(double From, double To)> ContactArcs(SectionState state)
    {
        double Angle(int i) => Math.Atan2(Math.Abs(state.Mesh.Coordinates[2 * state.Mesh.Surface[i] + 1]), state.Mesh.Coordinates[2 * state.Mesh.Surface[i]]);

        List<(double, double)> arcs = [];
        int end = state.Surface.Length - 1;
        for (int first = 0; first <= end; first++)
        {
            if (state.Surface[first].Wall is Wall wall)
            {
                int last = Array.FindLastIndex(state.Surface, node => node.Wall == wall);
                double from = (Angle(Math.Max(first - 1, 0)) + Angle(first)) / 2, to = (Angle(last) + Angle(Math.Min(last + 1, end))) / 2;
                arcs.Add((first == 0 ? -to : from, last == end ? 2 * Angle(end) - from : to));
                first = last;
            }
        }
        return arcs;
    }

    private void Add(double from, double to, double size) => _arcs.Add(new Arc(from, to, size));

    private sealed record Arc(double From, double To, double Size);
}
