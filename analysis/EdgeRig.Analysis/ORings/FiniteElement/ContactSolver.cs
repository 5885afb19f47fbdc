namespace EdgeRig.Analysis.ORings.FiniteElement;

/// <summary>The contact of a neo-Hookean O-ring with rigid walls, by adaptive finite elements. See docs/finite-elements.md.</summary>
public static class ContactSolver
{
    private const int MostMeshes = 8, MostFailures = 2, FrictionSteps = 6;

    // A mesh is kept if no element is more than this many times the size that its own solution asks for.
    private const double Slack = 2;

    // Beyond this the finest mesh is drawn out too far to be trusted.
    private const double MostSqueeze = 0.9;

    /// <summary>Deterministic, and safe to call from many threads at once.</summary>
    /// <exception cref="ModelException">The request is impossible, or the solver did not converge.</exception>
    public static ContactSolution Solve(ContactRequest request, CancellationToken cancellation = default)
    {
        var gland = new Gland(request);
        if (request.Squeeze > MostSqueeze)
        {
            throw new ModelException("squeeze", $"The finite elements cannot follow a squeeze above {100 * MostSqueeze} %. Lower squeeze.") { FailedToConverge = true };
        }
        var triangulation = new Triangulation(quadrant: gland.IsPlane);
        triangulation.Refine(MeshSizing.Pilot(gland));
        int fewSteps = 1 + (int)(8 * gland.Severity);

        // The stress on a lateral wall depends far more on the history of sliding than the rest does.
        int steps = request.Friction > 0 ? (int)Math.Ceiling(FrictionSteps * (request.Restrained ? 2 : 1) * gland.Refinement) : fewSteps;

        SectionState state = new LoadPath(gland, new SectionMesh(triangulation), cancellation).March(fewSteps + (request.Friction > 0 ? 2 : 0));
        for (int meshes = 1, failures = 0; meshes <= MostMeshes && failures <= MostFailures; meshes++)
        {
            MeshSizing sizing = MeshSizing.For(gland, state);
            if (meshes > 1 && triangulation.Meets(sizing, state.Progress == 1 ? Slack : 1))
            {
                return state.Progress == 1 ? new DeformedSection(gland, state).Measure() : throw NoConvergence(gland, state);
            }
            triangulation.Refine(sizing);
            var path = new LoadPath(gland, new SectionMesh(triangulation), cancellation);
            state = (request.Friction == 0 && state.Progress == 1 ? path.Resume(state) : null) ?? path.March(steps);
            failures += state.Progress < 1 ? 1 : 0;
        }
        throw NoConvergence(gland, state);
    }

    private static ModelException NoConvergence(Gland gland, SectionState state)
    {
        ContactRequest request = gland.Request;
        string reached = state.Progress < 1 ? $" beyond a squeeze of {100 * state.Progress * request.Squeeze:G3} %" : "";
        string remedy = "Lower squeeze" + (request.Friction > 0 ? " or friction" : "")
            + (gland.Fill > 0.9 ? $", or raise groove_width_m: the groove would be {100 * gland.Fill:F1} % full." : ".");
        return new ModelException("squeeze", $"The finite elements did not converge{reached}. {remedy}") { FailedToConverge = true };
    }
}
