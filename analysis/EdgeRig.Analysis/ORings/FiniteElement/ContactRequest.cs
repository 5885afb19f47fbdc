namespace EdgeRig.Analysis.ORings.FiniteElement;

/// <summary>Which walls squeeze the ring.</summary>
public enum SectionLoading
{
    /// <summary>Two plates close, and the ring is free to grow.</summary>
    Axial,

    /// <summary>The shaft stays at the ring's inner diameter and the bore closes in.</summary>
    Radial,

    /// <summary>Two plates close on a straight cord that keeps its length.</summary>
    PlaneStrain,
}

/// <summary>An unstretched ring between rigid walls. SI.</summary>
/// <param name="Squeeze">1 - gap / cord diameter.</param>
/// <param name="ModulusPa">The static Young's modulus.</param>
/// <param name="InnerDiameterM">Not read in plane strain.</param>
public sealed record ContactRequest(SectionLoading Loading, double Squeeze, double ModulusPa, double CordDiameterM, double InnerDiameterM)
{
    /// <summary>Whether there are lateral walls.</summary>
    public bool Restrained { get; init; }

    /// <summary>The distance between the lateral walls, which are centred on the cord. Null is the cord diameter. Read only if restrained.</summary>
    public double? GrooveWidthM { get; init; }

    /// <summary>Coulomb's coefficient, on every wall.</summary>
    public double Friction { get; init; }

    /// <summary>Divides the element sizes and the load steps: 0.5 to 4. At 1 the error is about 1 % or less.</summary>
    public double Refinement { get; init; } = 1;
}
