namespace EdgeRig.Analysis.ORings.FiniteElement;

/// <summary>Takes one mesh from the unsqueezed ring to the full squeeze.</summary>
internal sealed class LoadPath(Gland gland, SectionMesh mesh, CancellationToken cancellation)
{
    private const int MostCutbacks = 12;

    private readonly Equilibrium _equilibrium = new(gland, mesh, cancellation);

    /// <summary>Returns the furthest equilibrium reached, which may fall short of the end.</summary>
    /// <param name="steps">The least number of steps. They are even in the root of the squeeze, as the contact's growth is.</param>
    public SectionState March(int steps)
    {
        SectionState last = new(mesh, 0, new double[mesh.UnknownCount], new SurfaceNode[mesh.Surface.Length]);
        SectionState? before = null;
        double root = 0, stride = 1.0 / steps;
        for (int cutbacks = 0; root < 1 && cutbacks <= MostCutbacks;)
        {
            double next = root + stride > 1 - 0.1 * stride ? 1 : root + stride;
            if (_equilibrium.Find(Extrapolate(before, last, next * next), last) is SectionState found)
            {
                (before, last, root) = (last, found, next);
                stride = Math.Min(1.5 * stride, 1.0 / steps);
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
