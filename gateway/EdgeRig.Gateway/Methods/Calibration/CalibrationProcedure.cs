using System.Text.Json.Nodes;
using EdgeRig.Gateway.Rigs;
using EdgeRig.Inputs;
using EdgeRig.Inputs.Toml;
using EdgeRig.Inputs.Units;
using EdgeRig.Protocol;
using EdgeRig.Protocol.Messages;

namespace EdgeRig.Gateway.Methods.Calibration;

/// <summary>The measurements of <c>edgerig calibrate</c>. They are a run like any other, so their raw samples are kept too.</summary>
internal sealed record CalibrationProcedure(Rig Rig, IReadOnlyList<string> Chosen, References References) : IProcedure
{
    public const string Method = "calibration";

    // Every frequency is 10 Hz or more from any multiple of 50 Hz, and from most of 60 Hz.
    private static readonly double[] GapShares = [0.6, 0.7, 0.8, 0.9, 1.0, 1.15, 1.3, 1.5], ForceHz = [330, 470, 630], PhaseHz = [130, 330, 630, 1030, 1530, 2230, 2930, 3730];

    public JsonObject Settings => Json.ToObject(new { Steps = Chosen, References });

    public int PointCount => Stations().Count();

    public int RateHz => 32_000;

    public IReadOnlyList<string> Channels => [];

    public static CalibrationProcedure Read(TomlSection root, Rig rig)
    {
        root.Allow([.. Plan.CommonKeys, "steps", "references"]);
        string[] steps = root.OptionalText("steps")?.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? [.. CalibrationSteps.All];
        string? unknown = steps.DefaultIfEmpty("").Except(CalibrationSteps.All).FirstOrDefault();
        return unknown is null
            ? new CalibrationProcedure(rig, [.. CalibrationSteps.All.Intersect(steps)], References.Read(root.Section("references")))
            : throw root.Error("steps", $"\"{unknown}\" is not a step of the calibration.", Spelling.Suggest(unknown, CalibrationSteps.All));
    }

    public IEnumerable<Step> Steps(int firstPoint)
    {
        var session = new CalibrationSession(this);
        return Stations().Select((station, index) => new Step($"{station.Step}: {station.Prompt}", BenchTimeS: 3, index, async bench =>
        {
            CalibrationPoint point = await session.MeasureAsync(bench, station, index);
            if (index == PointCount - 1)
            {
                await bench.AskAsync($"The measurements are done. Mount your specimen again, with the probes {Gap(1)} from their targets.", new JsonObject { ["kind"] = "restore" });
            }
            return point;
        })).Skip(firstPoint);
    }

    public RunPoint Recompute(JsonObject point, Func<int, Burst> bursts) => Json.Read<CalibrationPoint>(point);

    public Summary Summarise(IReadOnlyList<JsonObject> points) => new([], []);

    private string Gap(double share) => Quantity.Motion.Show(share * Rig[Roles.ProbeX].NominalGapM);

    private IEnumerable<Station> Stations() => Chosen.SelectMany(step => step switch
    {
        CalibrationSteps.Probe => GapShares.Select(share => new Station(step, "gap", "gap_m", share * Rig[Roles.ProbeX].NominalGapM, FrequencyHz: 0, $"With the gauge, set each probe {Gap(share)} from its target.")),
        CalibrationSteps.Force => ((double[])[0, References.MassKg]).SelectMany(massKg => ForceHz.Select(hertz => OnCells(step, massKg, hertz))),
        CalibrationSteps.Phase => PhaseHz.Select(hertz => OnCells(step, References.MassKg, hertz)),
        CalibrationSteps.Mass => ForceHz.Select(hertz => InRig(step, springNPerM: 0, hertz)),
        _ => Enumerable.Range(1, 15).Select(hundreds => InRig(step, References.SpringNPerM, (100 * hundreds) + 30)),
    });

    private Station OnCells(string step, double massKg, double hertz) => new(
        step, "mass", "mass_kg", massKg, hertz,
        $"Mount the load cells on the shaker with {(massKg == 0 ? "nothing" : $"the {Quantity.Mass.Show(massKg, 6)} mass")} on them, and aim the probes at their top from {Gap(1)}.");

    private Station InRig(string step, double springNPerM, double hertz) => new(
        step, "spring", "stiffness_n_per_m", springNPerM, hertz,
        $"Assemble the direct rig with {(springNPerM == 0 ? "no ring" : $"the {Quantity.Stiffness.Show(springNPerM)} steel spring in place of the ring")}, and the probe {Gap(1)} from the bush.");
}

/// <summary>One standard at one frequency.</summary>
/// <param name="Kind">With <paramref name="Key"/> and <paramref name="Reference"/>, the prompt's setup.</param>
internal sealed record Station(string Step, string Kind, string Key, double Reference, double FrequencyHz, string Prompt);
