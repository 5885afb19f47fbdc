namespace EdgeRig.Analysis.ORings.FiniteElement;

/// <summary>How one node of the cord's surface meets the walls.</summary>
internal struct SurfaceNode
{
    /// <summary>The wall that it touches, if any.</summary>
    public Wall? Wall;

    /// <summary>The direction in which it slides along the wall; zero if it sticks.</summary>
    public int Slip;

    /// <summary>The normal force on it, per unit of the ring's mean circumference.</summary>
    public double Force;

    /// <summary>How often its state has changed in this load step.</summary>
    public int Changes;
}

/// <summary>The section at one stage of the squeeze.</summary>
/// <param name="Progress">How far the walls have gone, from 0 to 1.</param>
/// <param name="Surface">In the order of <see cref="SectionMesh.Surface"/>.</param>
internal sealed record SectionState(SectionMesh Mesh, double Progress, double[] Solution, SurfaceNode[] Surface)
{
    public double Position(int node, int axis) => Mesh.Coordinates[2 * node + axis] + Solution[2 * node + axis];

    public double Gap(int node, Wall wall) => wall.Distance(Progress) - wall.Sign * Position(node, wall.Axis);
}
