using EdgeRig.Analysis.GasBearings;
using EdgeRig.Jobs.Fields;
using EdgeRig.Jobs.Plots;

namespace EdgeRig.Jobs.GasBearings;

internal sealed record LevitationResult
{
    [Field("The mean load that the film carries.")]
    public required double LoadN { get; init; }

    [Field("The shaft's offset over the clearance.")]
    public required double EccentricityRatio { get; init; }

    [Field("How far the shaft floats above a still, round bore: the clearance less its offset.", Unit = "um")]
    public required double FloatHeightM { get; init; }

    [Field("The thinnest film, at the tightest place and moment.", Unit = "um")]
    public required double MinFilmM { get; init; }

    [Field("12 mu w (r/C)^2 / pa, with the vibration's frequency.")]
    public required double SqueezeNumber { get; init; }

    [Field("The grid, and the error that it leaves.")]
    public required GridResult Grid { get; init; }
}

internal sealed class LevitationJob() : Job<PlacedBearing, LevitationResult>("gas.levitation", "The load that a vibrating bore carries on a shaft that does not turn.")
{
    public override string Remarks => "The mode shape sho is that of Sho et al. (2012). They give nothing between 16 and 46 mm of its 50 mm length, so that stretch is our assumption.";

    public override IReadOnlyList<JobFile> Files => new[] { JobFile.Plot("Plot float height against load, and the mean pressure over the bore.") };

    protected override LevitationResult Run(PlacedBearing request, JobContext context)
    {
        GasBearing bearing = request.Bearing(context);
        if (bearing.Vibration is null)
        {
            throw Missing(request.VibrationAmplitudeM is null ? "vibration_amplitude_m" : "vibration_frequency_hz", "gas.levitation");
        }
        FilmBalance balance = context.Take(GasFilm.Balance(bearing, 0, request.Loading(), request.Accuracy(), context.Cancelled));
        double FloatHeightM(FilmBalance point) => bearing.ClearanceM * (1 - point.EccentricityRatio);
        context.Plot(() =>
        {
            FilmBalance[] curve = [.. Sweeps.Solvable(Chart.Steps(0, 0.98, log: false, count: 49), ratio => GasFilm.Balance(bearing, 0, Loading.ByEccentricity(ratio), new(0.02), context.Cancelled).Value)
                .Select(point => point.Value).Where(point => point.MinFilmM >= 0.999 * GasBearing.ContactRatio * bearing.ClearanceM)];
            Chart heights = new Chart(request.Title(), Chart.Linear("Load, N"), Chart.Linear("Gap, um")).Level(0)
                .Line("float height", curve.Select(point => (point.LoadN, 1e6 * FloatHeightM(point))))
                .Line("thinnest film", curve.Select(point => (point.LoadN, 1e6 * point.MinFilmM)), style: 1)
                .Points($"at {Field.Rounded(balance.LoadN)} N", [(balance.LoadN, 1e6 * FloatHeightM(balance))], size: 5);
            return [heights, FilmPlots.Pressure(null, balance)[0]];
        });
        return new()
        {
            LoadN = balance.LoadN,
            EccentricityRatio = balance.EccentricityRatio,
            FloatHeightM = FloatHeightM(balance),
            MinFilmM = balance.MinFilmM,
            SqueezeNumber = bearing.SqueezeNumber,
            Grid = GridResult.Of(balance.Discretisation),
        };
    }
}
