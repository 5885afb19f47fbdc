using EdgeRig.Analysis.Dampers;
using EdgeRig.Jobs.Fields;
using EdgeRig.Jobs.Fits;

namespace EdgeRig.Jobs.Dampers;

internal sealed record RankRow
{
    [Field("The model.")]
    public required DamperModel Model { get; init; }

    [Field("With a full film, or a pi-film.")]
    public required Cavitation Cavitation { get; init; }

    [Field("The rms of |model - measured| / |measured|, for the force (Fr, Ft). Uncertain points weigh less.", Unit = "%")]
    public required double RmsMiss { get; init; }
}

internal sealed record IdentifyResult
{
    [Field("K in (Fr + i Ft) / e = K - M w^2 + i w C.")]
    public required double StiffnessNPerM { get; init; }

    [Field("Its standard uncertainty.")]
    public double? StiffnessUNPerM { get; init; }

    [Field("C.")]
    public required double DampingNsPerM { get; init; }

    [Field("Its standard uncertainty.")]
    public double? DampingUNsPerM { get; init; }

    [Field("M.", Unit = "kg")]
    public required double AddedMassKg { get; init; }

    [Field("Its standard uncertainty.", Unit = "kg")]
    public double? AddedMassUKg { get; init; }

    [Field("The rms of the force that the fit misses, as a share of each point's.", Unit = "%")]
    public required double RmsMiss { get; init; }

    [Field("The residuals' scatter over the stated uncertainties. Above 1, it has inflated the result's.")]
    public double? ScatterRatio { get; init; }

    [Field("Fitted less measured Fr, for each point that was used.")]
    public required double[] RadialResidualsN { get; init; }

    [Field("Fitted less measured Ft.")]
    public required double[] TangentialResidualsN { get; init; }

    [Field("From forward and backward orbits: [[xx, xy], [yx, yy]]. The film's force on the journal is -K q - C q' - M q''.")]
    public double[][]? StiffnessMatrixNPerM { get; init; }

    [Field("Its standard uncertainties.")]
    public double[][]? StiffnessMatrixUNPerM { get; init; }

    [Field("C as a matrix.")]
    public double[][]? DampingMatrixNsPerM { get; init; }

    [Field("Its standard uncertainties.")]
    public double[][]? DampingMatrixUNsPerM { get; init; }

    [Field("M as a matrix.", Unit = "kg")]
    public double[][]? AddedMassMatrixKg { get; init; }

    [Field("Its standard uncertainties.", Unit = "kg")]
    public double[][]? AddedMassMatrixUKg { get; init; }

    [Field("What the matrices miss of the forces.", Unit = "%")]
    public double? MatrixRmsMiss { get; init; }

    [Field("The band of the points. The fit says nothing outside it.")]
    public required FitRange ValidRange { get; init; }

    [Field("With the damper described: every model against the points, best first.")]
    public RankRow[]? Ranking { get; init; }
}
