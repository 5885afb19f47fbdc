using EdgeRig.Jobs.Fields;

namespace EdgeRig.Jobs.Points;

/// <summary>A request whose arrays of numbers are columns of points, which may come from a file or from stored runs instead.</summary>
internal record PointsRequest
{
    [Field("A CSV of points, with a column for each array; or the JSON export of a campaign.", Flag = "points")]
    public string? PointsFile { get; init; }

    [Field("Stored runs whose points to use.", Flag = "run")]
    public string[]? Runs { get; init; }

    [Field("Use only the points that meet every condition, such as hardness=70 or squeeze=15%.")]
    public string[]? Where { get; init; }

    [Field("Also use the points that carry a flag.")]
    public bool KeepFlagged { get; init; }
}
