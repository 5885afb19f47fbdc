using EdgeRig.Analysis.GasBearings;
using EdgeRig.Analysis.Rotors;
using EdgeRig.Jobs.Fields;

namespace EdgeRig.Jobs.GasBearings;

internal sealed record OrbitInputs : LoadedRotor
{
    [Field("The shaft's speed.", Above = 0)]
    public required double SpeedRpm { get; init; }

    [Field("How many turns of the shaft to follow, up to 2000.", Above = 0, AtMost = Orbit.MostRevolutions)]
    public double Revolutions { get; init; } = 40;

    [Field("The start, along +x from the balance, as a share of the clearance.", AtLeast = 0, Below = 2)]
    public double StartOffsetRatio { get; init; } = 0.005;

    [Field("Mass times offset. It points along +x at the start.", AtLeast = 0, AtMost = 1000)]
    public double UnbalanceKgM { get; init; }

    [Field("fast averages over the vibration; march steps through every cycle of it.")]
    public OrbitMethod Method { get; init; } = OrbitMethod.Fast;

    [Field("The march's steps in each cycle of the vibration.", AtLeast = 8, AtMost = 512)]
    public int StepsPerCycle { get; init; } = 32;
}

internal sealed record OrbitResult
{
    [Field("Whether the whirl dies away, lasts, or ends in contact.")]
    public required OrbitVerdict Verdict { get; init; }

    [Field("Measured on the orbit while its whirl is small. Absent when there is too little of it.")]
    public double? GrowthRatePerS { get; init; }

    [Field("That whirl's frequency over the shaft's.")]
    public double? WhirlRatio { get; init; }

    [Field("The growth rate of an infinitely small motion, on an infinitely fine grid.")]
    public required double LinearGrowthRatePerS { get; init; }

    [Field("The thinnest film on the orbit.", Unit = "um")]
    public required double MinFilmM { get; init; }

    [Field("When the film thinned to 2 % of the clearance, which ends the orbit.")]
    public double? ContactTimeS { get; init; }

    [Field("The time of each sample.")]
    public required double[] TimeS { get; init; }

    [Field("The shaft's centre, from the bore's.", Unit = "um")]
    public required double[] XM { get; init; }

    [Field("The same along y. The load acts along -y.", Unit = "um")]
    public required double[] YM { get; init; }

    [Field("The grid, and the error that it leaves in the growth rate.")]
    public required GridResult Grid { get; init; }
}

internal sealed class OrbitJob() : Job<OrbitInputs, OrbitResult>("gas.orbit", "The non-linear orbit of a rigid rotor in one gas bearing.")
{
    public override string Remarks => """
        The orbit method of Sho et al. (2012), by Crank-Nicolson. The shaft starts at rest beside its balance.
        The march is the paper's, and takes at most 1e8 steps. In a still bore the two methods are the same.
        """;

    public override IReadOnlyList<JobFile> Files => new[] { JobFile.Plot("Plot the orbit, and its course in time.") };

    protected override OrbitResult Run(OrbitInputs request, JobContext context)
    {
        GasBearing bearing = request.Bearing(context);
        if (request.Tolerance is not null)
        {
            context.Warn("input_ignored", "tolerance has no effect on an orbit, which runs on one grid. Set cells_around and cells_along.");
        }
        var orbit = new OrbitRequest(bearing, request.RotorMassKg, request.LoadN, request.SpeedRpm, request.Revolutions, request.StartOffsetRatio, request.UnbalanceKgM)
        {
            Method = request.Method,
            Grid = request.Accuracy().Grid,
            StepsPerCycle = request.StepsPerCycle,
        };
        OrbitPath path = context.Take(Orbit.Trace(orbit, context.Report, context.Cancelled));
        context.Plot(() => FilmPlots.Orbit($"{request.Title()}, {request.SpeedRpm:G6} rpm: {Field.Choice(path.Verdict)}", path, bearing.ClearanceM));
        return new()
        {
            Verdict = path.Verdict,
            GrowthRatePerS = path.GrowthRatePerS,
            WhirlRatio = path.WhirlRatio,
            LinearGrowthRatePerS = path.Linear.GrowthRatePerS,
            MinFilmM = path.MinFilmM,
            ContactTimeS = path.Verdict == OrbitVerdict.Contact ? path.TimeS[^1] : null,
            TimeS = path.TimeS,
            XM = Array.ConvertAll(path.PlaceM, place => place.X),
            YM = Array.ConvertAll(path.PlaceM, place => place.Y),
            Grid = GridResult.Of(path.Discretisation),
        };
    }
}
