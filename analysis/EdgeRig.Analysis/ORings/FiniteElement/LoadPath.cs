namespace EdgeRig.Analysis.ORings.FiniteElement;

/// <summary>Takes one mesh from the unsqueezed ring to the full squeeze.</summary>
internal sealed class LoadPath(Gland gland, SectionMesh mesh, CancellationToken cancellation)
{
    private const int MostCutbacks = 12;
    private const double FirstStride = 0.15;

    private readonly Equilibrium _equilibrium = new(gland, mesh, cancellation);

    /// <summary>Returns the furthest equilibrium reached, which may fall short of the end.</summary>
    /// <param name="steps">The least number of steps. They are even in the root of the squeeze, as the contact's growth is.</param>
    public SectionState March(int steps)
    {
        SectionState last = new(mesh, 0, new double[mesh.UnknownCount], new SurfaceNode[mesh.Surface.Length]);
        SectionState? before = null;
        var onsets = new double[gland.Walls.Length];

        // The first contact spans several elements. One made node by node would freeze its errors in under the peak.
        double root = 0, stride = Math.Max(1.0 / steps, FirstStride);
        for (int cutbacks = 0; root < 1 && cutbacks <= MostCutbacks;)
        {
            double next = root + stride > 1 - 0.1 * stride ? 1 : root + stride;
            if (_equilibrium.Find(Extrapolate(before, last, next * next), last) is SectionState found)
            {
                (before, last, root) = (last, found, next);
                stride = Math.Min(Math.Min(1.5 * stride, 1.0 / steps), FillingStride(root, steps));
                for (int w = 0; w < onsets.Length && gland.Request.Friction > 0; w++)
                {
                    stride = Math.Min(stride, LandingStride(gland.Walls[w], ref onsets[w], before, last, steps));
                }
            }
            else
            {
                stride = (next - root) / 2.5;
                cutbacks++;
            }
        }
        return last;
    }

    /// <summary>Without friction the path does not matter, so a coarser mesh's answer is a guess at this one's. Null if that fails.</summary>
    public SectionState? Resume(SectionState coarse)
    {
        var guess = new SectionState(mesh, coarse.Progress, mesh.Interpolate(coarse.Mesh, coarse.Solution), new SurfaceNode[mesh.Surface.Length]);
        for (int i = 0, j = 0; i < mesh.Surface.Length; i++)
        {
            // Along the surface x only falls. A node between two that touch a wall touches it too.
            while (j < coarse.Surface.Length - 2 && coarse.Mesh.Coordinates[2 * coarse.Mesh.Surface[j + 1]] > mesh.Coordinates[2 * mesh.Surface[i]])
            {
                j++;
            }
            guess.Surface[i].Wall = coarse.Surface[j].Wall == coarse.Surface[j + 1].Wall ? coarse.Surface[j].Wall : null;
        }
        return _equilibrium.Find(guess, guess);
    }

    /// <summary>The contacts race into the corners as a groove fills, so a step may take up only a share of the room that is left.</summary>
    private double FillingStride(double root, int steps)
    {
        double fillPerProgress = gland.Fill * (gland.Request.Squeeze / (1 - gland.Request.Squeeze) + Math.Max(0, 1 / gland.Width - 1));
        double progressToFull = (1 - gland.Fill) / fillPerProgress + 1 - root * root;
        return Math.Sqrt(root * root + 2 * progressToFull / steps) - root;
    }

    /// <summary>A wall that is reached late has a history of its own, so it gets as many steps, even in the root of the progress since then.</summary>
    /// <param name="onset">The progress at which the ring met this wall, or is expected to.</param>
    private double LandingStride(Wall wall, ref double onset, SectionState before, SectionState last, int steps)
    {
        double gap = LeastGap(last, wall), closing = LeastGap(before, wall) - gap;
        onset = gap < 1e-12 ? Math.Min(onset, last.Progress) : closing > 0 ? last.Progress + (last.Progress - before.Progress) * gap / closing : 1;
        if (onset is 0 or >= 1)
        {
            return 1;
        }
        double root = Math.Sqrt(Math.Max(0, last.Progress - onset) / (1 - onset)) + 1.0 / steps;
        return Math.Max(1e-3, Math.Sqrt(onset + (1 - onset) * root * root) - Math.Sqrt(last.Progress));
    }

    private double LeastGap(SectionState state, Wall wall)
    {
        double least = double.PositiveInfinity;
        foreach (int node in mesh.Surface)
        {
            least = Math.Min(least, state.Gap(node, wall));
        }
        return least;
    }

    private static SectionState Extrapolate(SectionState? before, SectionState last, double progress)
    {
        double[] solution = [.. last.Solution];
        if (before is not null)
        {
            double ratio = (progress - last.Progress) / (last.Progress - before.Progress);
            for (int i = 0; i < solution.Length; i++)
            {
                solution[i] += ratio * (last.Solution[i] - before.Solution[i]);
            }
        }
        return last with { Progress = progress, Solution = solution };
    }
}
