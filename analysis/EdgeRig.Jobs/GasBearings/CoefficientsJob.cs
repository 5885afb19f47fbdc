using System.Diagnostics.CodeAnalysis;
using EdgeRig.Analysis;
using EdgeRig.Analysis.GasBearings;
using EdgeRig.Jobs.Fields;
using EdgeRig.Jobs.Plots;
using EdgeRig.Jobs.Ross;

namespace EdgeRig.Jobs.GasBearings;

internal sealed record CoefficientsRequest : StaticRequest
{
    [Field("The whirl's frequency over the shaft's: 1 for unbalance, about 0.5 for stability.", AtLeast = 0, AtMost = 100)]
    public double WhirlRatio { get; init; } = 1;

    [Field("The lowest and highest speed of --plot and --ross. By default, half the speed and one and a half times it.", Above = 0)]
    public double[]? SpeedRangeRpm { get; init; }
}

internal sealed record CoefficientsResult : StaticResult
{
    [SetsRequiredMembers]
    public CoefficientsResult(StaticResult balance, PlanarMatrix stiffness, PlanarMatrix damping)
        : base(balance) => (StiffnessMatrixNPerM, DampingMatrixNsPerM) = (Rows(stiffness), Rows(damping));

    [Field("K in the film's force on the shaft, -K q - C dq/dt: [[xx, xy], [yx, yy]].")]
    public required double[][] StiffnessMatrixNPerM { get; init; }

    [Field("C, likewise.")]
    public required double[][] DampingMatrixNsPerM { get; init; }

    private static double[][] Rows(PlanarMatrix matrix) => [[matrix.Xx, matrix.Xy], [matrix.Yx, matrix.Yy]];
}

internal sealed class CoefficientsJob() : Job<CoefficientsRequest, CoefficientsResult>("gas.coefficients", "A gas journal bearing's stiffness and damping matrices.")
{
    private const int TableRows = 21;

    public override string Remarks => "A gas film's coefficients depend strongly on the whirl frequency. To judge stability use rotor.stability, which takes each mode at its own.";

    public override IReadOnlyList<JobFile> Files => new[]
    {
        JobFile.Plot("Plot the coefficients against speed, at this load and whirl ratio."),
        RossBearing.File("Write the same as a ROSS bearing."),
    };

    protected override CoefficientsResult Run(CoefficientsRequest request, JobContext context)
    {
        if (request.SpeedRpm == 0)
        {
            throw new ModelException("speed_rpm", "speed_rpm is 0, so whirl_ratio gives no frequency. Give the shaft a speed.");
        }
        (double from, double to) = request.SpeedRangeRpm is null ? (0.5 * request.SpeedRpm, 1.5 * request.SpeedRpm) : Sweeps.Range("speed_range_rpm", request.SpeedRangeRpm);
        GasBearing bearing = request.Bearing(context);
        Estimate<FilmCoefficients> At(double speedRpm, Loading loading) =>
            GasFilm.Coefficients(bearing, speedRpm, loading, request.WhirlRatio * speedRpm / 60, request.Accuracy(), context.Cancelled);
        FilmCoefficients asked = context.Take(At(request.SpeedRpm, request.Loading()));

        // A rotor keeps its load as it speeds up, and not its eccentricity.
        var table = new Lazy<(double SpeedRpm, FilmCoefficients Film)[]>(() => Tabulate(from, to, speed => At(speed, Loading.ByLoad(asked.Balance.LoadN)), context));
        context.Plot(() =>
        [
            Panel($"{request.Title()}, {Field.Rounded(asked.Balance.LoadN)} N, whirl ratio {request.WhirlRatio:G3}", "Stiffness, MN/m", table.Value, film => film.StiffnessNPerM, 1e6),
            Panel(null, "Damping, N s/m", table.Value, film => film.DampingNsPerM, 1),
        ]);
        context.Offer(RossBearing.Flag, () => RossBearing.ToToml("gas_bearing", table.Value.Select(row => ToRoss(row.SpeedRpm, row.Film.StiffnessNPerM, row.Film.DampingNsPerM))));
        return new(StaticResult.Of(bearing, request.SpeedRpm, asked.Balance), asked.StiffnessNPerM, asked.DampingNsPerM);
    }

    private static (double, FilmCoefficients)[] Tabulate(double fromRpm, double toRpm, Func<double, Estimate<FilmCoefficients>> at, JobContext context)
    {
        try
        {
            (double Rpm, Estimate<FilmCoefficients> Film)[] rows = Array.ConvertAll(Chart.Steps(fromRpm, toRpm, log: false, TableRows - 1), speed => (speed, at(speed)));
            context.Warn([.. rows.SelectMany(row => row.Film.Warnings.Select(warning => warning with { Message = $"In the table, at {row.Rpm:G6} rpm: {warning.Message}" }))
                .DistinctBy(warning => warning.Code).ExceptBy(context.Warnings.Select(warning => warning.Code), warning => warning.Code)]);
            return Array.ConvertAll(rows, row => (row.Rpm, row.Film.Value));
        }
        catch (FilmException error)
        {
            throw new FilmException(error.Code, "speed_range_rpm", $"The table's speeds start too low: raise speed_range_rpm. {error.Message}");
        }
    }

    private static RossRow ToRoss(double speedRpm, PlanarMatrix k, PlanarMatrix c) =>
        new(speedRpm * Math.Tau / 60, k.Xx, c.Xx) { Kxy = k.Xy, Kyx = k.Yx, Kyy = k.Yy, Cxy = c.Xy, Cyx = c.Yx, Cyy = c.Yy };

    private static Chart Panel(string? title, string axis, (double SpeedRpm, FilmCoefficients Film)[] table, Func<FilmCoefficients, PlanarMatrix> matrix, double unit)
    {
        IEnumerable<(double, double)> Curve(Func<PlanarMatrix, double> entry) => table.Select(row => (row.SpeedRpm / 1e3, entry(matrix(row.Film)) / unit));
        return new Chart(title, Chart.Linear(Sweeps.SpeedAxis), Chart.Linear(axis)).Level(0)
            .Line("xx", Curve(m => m.Xx)).Line("xy", Curve(m => m.Xy), 1).Line("yx", Curve(m => m.Yx), 2).Line("yy", Curve(m => m.Yy), 3);
    }
}
