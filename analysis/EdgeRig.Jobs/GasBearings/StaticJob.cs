using EdgeRig.Analysis.GasBearings;
using EdgeRig.Jobs.Fields;

namespace EdgeRig.Jobs.GasBearings;

internal record StaticRequest : PlacedBearing
{
    [Field("The shaft's speed.", AtLeast = 0)]
    public required double SpeedRpm { get; init; }
}

internal record StaticResult
{
    [Field("The load that the film carries.")]
    public required double LoadN { get; init; }

    [Field("The shaft's offset over the clearance.")]
    public required double EccentricityRatio { get; init; }

    [Field("From the load to the shaft's offset, in the direction of turning.")]
    public required double AttitudeAngleRad { get; init; }

    [Field("6 mu w (r/C)^2 / pa, with the shaft's speed.")]
    public required double BearingNumber { get; init; }

    [Field("12 mu w (r/C)^2 / pa, with the vibration's frequency.")]
    public double? SqueezeNumber { get; init; }

    [Field("The thinnest film, at the tightest place and moment.", Unit = "um")]
    public required double MinFilmM { get; init; }

    [Field("The grid, and the error that it leaves.")]
    public required GridResult Grid { get; init; }

    public static StaticResult Of(GasBearing bearing, double speedRpm, FilmBalance balance) => new()
    {
        LoadN = balance.LoadN,
        EccentricityRatio = balance.EccentricityRatio,
        AttitudeAngleRad = balance.AttitudeAngleRad,
        BearingNumber = bearing.BearingNumber(speedRpm),
        SqueezeNumber = bearing.Vibration is null ? null : bearing.SqueezeNumber,
        MinFilmM = balance.MinFilmM,
        Grid = GridResult.Of(balance.Discretisation),
    };
}

internal sealed class StaticJob() : Job<StaticRequest, StaticResult>("gas.static", "The load that a gas journal bearing carries, or where its shaft rides.")
{
    public override string Remarks => """
        Solves the compressible Reynolds equation for a laminar, isothermal film with no slip. Tested to eccentricity 0.95 and bearing number 100.
        The load acts along -y, and the shaft turns from +x to +y. A film thinner than 2 % of the clearance counts as contact.
        """;

    public override IReadOnlyList<JobFile> Files => new[] { JobFile.Plot("Plot the pressure over the bore.") };

    protected override StaticResult Run(StaticRequest request, JobContext context)
    {
        GasBearing bearing = request.Bearing(context);
        FilmBalance balance = context.Take(GasFilm.Balance(bearing, request.SpeedRpm, request.Loading(), request.Accuracy(), context.Cancelled));
        context.Plot(() => FilmPlots.Pressure($"{request.Title()}, {request.SpeedRpm:G6} rpm, {Field.Rounded(balance.LoadN)} N", balance));
        return StaticResult.Of(bearing, request.SpeedRpm, balance);
    }
}
