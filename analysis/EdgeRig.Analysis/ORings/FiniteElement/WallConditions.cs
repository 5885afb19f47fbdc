namespace EdgeRig.Analysis.ORings.FiniteElement;

/// <summary>Contact and Coulomb's law over one load step, as an active set: each surface node is free, sticks or slides.</summary>
/// <param name="state">The state being solved for, which this changes.</param>
/// <param name="last">The equilibrium at the step's start.</param>
/// <param name="guess">The motion carried on from the step before, which tells where a free node will land.</param>
internal sealed class WallConditions(Gland gland, SectionState state, SectionState last, SectionState guess)
{
    // Nodes at the edge of a zone may swing between two states, neither of which is quite right. After this many changes they are let be.
    private const int Patience = 6;

    // What is let be, as a share of the largest nodal force; and what counts as no force at all.
    private const double Forgiven = 0.05, Negligible = 1e-4;

    private readonly double _friction = gland.Request.Friction;

    /// <summary>Starts the step by holding every node that the guess has taken to a wall.</summary>
    public void Begin()
    {
        for (int i = 0; i < state.Surface.Length; i++)
        {
            Land(i);
            state.Surface[i].Changes = 0;
        }
    }

    /// <summary>The share of a correction that takes no free node deep into a wall. A large ring slides far on very little force.</summary>
    public double SafeShare(double[] correction)
    {
        double share = 1, depth = 0.1 * gland.Severity;
        for (int i = 0; i < state.Surface.Length; i++)
        {
            int node = state.Mesh.Surface[i];
            foreach (Wall wall in gland.Walls)
            {
                double advance = wall.Sign * correction[2 * node + wall.Axis], room = Math.Max(0, state.Gap(node, wall)) + depth;
                share = advance * share > room ? room / advance : share;
            }
        }
        return share;
    }

    /// <summary>For each held displacement, the correction that it must take. For each sliding one, its drag per unit of normal reaction.</summary>
    public void Prescribe(double[] held, double[] drag)
    {
        for (int i = 0; i < state.Surface.Length; i++)
        {
            if (state.Surface[i] is not { Wall: Wall wall } contact)
            {
                continue;
            }
            int node = state.Mesh.Surface[i], along = 2 * node + 1 - wall.Axis;
            held[2 * node + wall.Axis] = wall.Sign * state.Gap(node, wall);
            if (Rubs(i) && contact.Slip == 0)
            {
                held[along] = -Travel(i, wall);
            }
            else if (Rubs(i))
            {
                drag[along] = contact.Slip * _friction * wall.Sign;
            }
        }
    }

    /// <summary>Moves each node that breaks the law of its state to another. Returns how many were moved.</summary>
    public int Review(double[] reactions)
    {
        double largest = 0;
        for (int i = 0; i < state.Surface.Length; i++)
        {
            ref SurfaceNode contact = ref state.Surface[i];
            contact.Force = contact.Wall is Wall wall ? -wall.Sign * reactions[2 * state.Mesh.Surface[i] + wall.Axis] : 0;
            largest = Math.Max(largest, contact.Force);
        }

        int changed = 0;
        for (int i = 0; i < state.Surface.Length; i++)
        {
            ref SurfaceNode contact = ref state.Surface[i];
            if (contact.Wall is not Wall wall)
            {
                changed += Land(i) ? 1 : 0;
                continue;
            }
            double allowance = largest * (contact.Changes < Patience ? Negligible : Forgiven);
            double shear = reactions[2 * state.Mesh.Surface[i] + 1 - wall.Axis];
            if (Rubs(i) && contact.Slip != 0 && contact.Slip * Travel(i, wall) < -1e-5 * gland.Severity && contact.Force >= 0)
            {
                contact.Slip = 0;
            }
            else if (contact.Force < -allowance)
            {
                (contact.Wall, contact.Force) = (null, 0);
            }
            else if (Rubs(i) && contact.Slip == 0 && Math.Abs(shear) > _friction * Math.Max(0, contact.Force) + allowance)
            {
                contact.Slip = shear > 0 ? -1 : 1;
            }
            else
            {
                continue;
            }
            contact.Changes++;
            changed++;
        }
        return changed;
    }

    /// <summary>False if a node has slid along one wall into another: the mesh is too coarse for that corner.</summary>
    public bool IsInsideWalls()
    {
        foreach (int node in state.Mesh.Surface)
        {
            if (NearestWall(node).Gap < -1e-9)
            {
                return false;
            }
        }
        return true;
    }

    private bool Land(int i)
    {
        ref SurfaceNode contact = ref state.Surface[i];
        if (contact.Wall is not null || NearestWall(state.Mesh.Surface[i]) is not (Wall wall, <= 1e-14))
        {
            return false;
        }
        contact = new SurfaceNode { Wall = wall, Slip = NeighboursSlip(i, wall), Changes = contact.Changes + 1 };
        return true;
    }

    // The surface's two ends lie on lines of symmetry, which hold them already.
    private bool Rubs(int i) => _friction > 0 && i > 0 && i < state.Surface.Length - 1;

    private int NeighboursSlip(int i, Wall wall) =>
        !Rubs(i) ? 0 : state.Surface[i - 1].Wall == wall ? state.Surface[i - 1].Slip : state.Surface[i + 1].Wall == wall ? state.Surface[i + 1].Slip : 0;

    /// <summary>How far a node has slid in this step, or since it landed.</summary>
    private double Travel(int i, Wall wall)
    {
        int node = state.Mesh.Surface[i], axis = 1 - wall.Axis;
        double anchor = last.Position(node, axis), gap = last.Gap(node, wall);
        if (last.Surface[i].Wall is null && gap > 0)
        {
            anchor += (guess.Position(node, axis) - anchor) * gap / Math.Max(gap, gap - guess.Gap(node, wall));
        }
        return state.Position(node, axis) - anchor;
    }

    private (Wall? Wall, double Gap) NearestWall(int node)
    {
        (Wall? Wall, double Gap) nearest = (null, double.PositiveInfinity);
        foreach (Wall wall in gland.Walls)
        {
            double gap = state.Gap(node, wall);
            nearest = gap < nearest.Gap ? (wall, gap) : nearest;
        }
        return nearest;
    }
}
