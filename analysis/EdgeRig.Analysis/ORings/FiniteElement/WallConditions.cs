namespace EdgeRig.Analysis.ORings.FiniteElement;

/// <summary>Contact and Coulomb's law over one load step, as an active set: each surface node is free, sticks or slides.</summary>
/// <param name="state">The state being solved for, which this changes.</param>
/// <param name="last">The equilibrium at the step's start.</param>
/// <param name="guess">The motion carried on from the step before, which tells where a free node will land.</param>
internal sealed class WallConditions(Gland gland, SectionState state, SectionState last, SectionState guess)
{
    // Nodes at the edge of a zone may swing between two states, neither of which is quite right. After this many changes they are let be.
    private const int Patience = 6;

    // What is let be, as a share of the peak pressure; and what counts as no stress at all.
    private const double Forgiven = 0.05, Negligible = 1e-4;

    // How deep the guess must take a node, as a share of the gap that it had, for it to start the step in contact.
    private const double SureOverlap = 0.7;

    private readonly double _friction = gland.Request.Friction;

    // How far a sliding node may go backwards before it sticks.
    private readonly double _backlash = 1e-5 * gland.Severity;

    /// <summary>Starts the step by holding the nodes that the guess takes well into a wall. The rest of its overlap will be pushed clear by them.</summary>
    public void Begin()
    {
        for (int i = 0; i < state.Surface.Length; i++)
        {
            int node = state.Mesh.Surface[i];
            if (NearestWall(node) is (Wall wall, double gap) && -gap >= SureOverlap * last.Gap(node, wall))
            {
                Land(i);
            }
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

    /// <summary>The share of a correction that just turns one sliding node back, if nothing else keeps the ring from growing or shrinking freely.</summary>
    public double ShareToFirstHalt(double[] correction)
    {
        if (_friction == 0 || gland.Request.Loading != SectionLoading.Axial)
        {
            return 1;
        }
        double share = 1;
        for (int i = 0; i < state.Surface.Length; i++)
        {
            if (state.Surface[i] is not { Wall: Wall wall, Slip: int slip })
            {
                continue;
            }
            if (slip == 0 || wall.Axis == 0)
            {
                return 1;
            }
            double back = -slip * correction[2 * state.Mesh.Surface[i]], room = Math.Max(0, slip * Travel(i, wall)) + 2 * _backlash;
            share = back * share > room ? room / back : share;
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
    /// <param name="forcesHold">False if the correction was cut short, so that the reactions belong to a state that was never reached.</param>
    public int Review(double[] reactions, bool forcesHold)
    {
        double peak = 0;
        for (int i = 0; i < state.Surface.Length; i++)
        {
            ref SurfaceNode contact = ref state.Surface[i];
            contact.Force = contact.Wall is Wall wall ? -wall.Sign * reactions[2 * state.Mesh.Surface[i] + wall.Axis] : 0;
            peak = Math.Max(peak, contact.Force / Reach(i));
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
            double allowance = !forcesHold ? double.PositiveInfinity : peak * Reach(i) * (contact.Changes < Patience ? Negligible : Forgiven);
            double shear = reactions[2 * state.Mesh.Surface[i] + 1 - wall.Axis];
            if (Rubs(i) && contact.Slip != 0 && contact.Slip * Travel(i, wall) < -_backlash && (contact.Force >= 0 || !forcesHold))
            {
                contact.Slip = 0;
            }
            else if (contact.Force < -allowance)
            {
                (contact.Wall, contact.Force) = (null, 0);
            }
            else if (Rubs(i) && contact.Slip == 0 && Math.Abs(shear) > _friction * Math.Max(0, contact.Force) + Math.Min(1, _friction) * allowance)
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
        for (int i = 0; i < state.Surface.Length; i++)
        {
            if (NearestWall(state.Mesh.Surface[i]) is (Wall entered, < -1e-9) && state.Surface[i].Wall is Wall touched && touched != entered)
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

    /// <summary>The length of unsqueezed surface that a node stands for, by Simpson's weights.</summary>
    private double Reach(int i)
    {
        double[] at = state.Mesh.Coordinates;
        int before = 2 * state.Mesh.Surface[Math.Max(i - 1, 0)], after = 2 * state.Mesh.Surface[Math.Min(i + 1, state.Surface.Length - 1)];
        double dx = at[after] - at[before], dy = at[after + 1] - at[before + 1];
        return Math.Sqrt(dx * dx + dy * dy) * (1 + i % 2) / 3;
    }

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
