using System.Text.Json.Nodes;
using EdgeRig.Gateway.Rigs;
using EdgeRig.Inputs;
using EdgeRig.Inputs.Toml;
using EdgeRig.Inputs.Units;
using EdgeRig.Protocol;
using EdgeRig.Protocol.Messages;

namespace EdgeRig.Gateway.Methods.Calibration;

/// <summary>A rig file with a calibration run's results written into it. Its other keys and its comments are as they were.</summary>
/// <param name="Report">One line for each thing that was measured.</param>
public sealed record CalibratedRig(string Text, Rig Rig, IReadOnlyList<string> Report)
{
    /// <summary>Throws <see cref="EdgeRigException"/> when the calibration fails its own check.</summary>
    public static CalibratedRig From(TextFile before, RunResult calibration)
    {
        Rig old = RigFile.Read(before).Over(Rig.Nominal);
        var solver = new CalibrationSolver(old, Json.Read<References>(calibration.Settings["references"]), $"{calibration.StartedUtc:yyyy-MM-dd}");
        foreach (IGrouping<string, CalibrationPoint> step in calibration.Points.Select(Json.Read<CalibrationPoint>).GroupBy(point => point.Step))
        {
            solver.Solve(step.Key, [.. step]);
        }
        // A value is written when it was measured or has changed. Writing the rest would freeze today's defaults into the file.
        TextFile after = Entries(solver.Rig).Except(Entries(old).Where(entry => !entry.Key.StartsWith("fixture.usable", StringComparison.Ordinal)))
            .Aggregate(before, (file, entry) => TomlEditor.Set(file, entry.Key, entry.Value));
        try
        {
            return new CalibratedRig(after.Text, RigFile.Read(after).Over(Rig.Nominal), solver.Report);
        }
        catch (InputException error)
        {
            throw new EdgeRigException("calibration_failed", $"The calibration gives a rig that cannot be: {error.Message}");
        }
    }

    private static IEnumerable<(string Key, string Value)> Entries(Rig rig)
    {
        static string Show(double value, string unit, int digits = 6) => new Quantity("", unit).Show(value, digits);
        IEnumerable<(string, string?)> Of(Channel channel) => ((IEnumerable<(string Key, string? Value)>)
        [
            ("sensitivity", Show(channel.Sensitivity, channel.IsProbe ? "mV/um" : "mV/N")), ("sensitivity_u", Show(channel.SensitivityURatio, "%", 2)),
            ("nominal_gap", Show(channel.NominalGapM, "um")), ("stray_gap", Show(channel.StrayGapM, "um")), ("offset_u", Show(channel.OffsetUV, "mV", 2)),
            ("delay", Show(channel.DelayS, "us", 5)), ("delay_u", Show(channel.DelayUS, "us", 2)), ("phase", Show(channel.PhaseRad, "deg", 3)), ("phase_u", Show(channel.PhaseURad, "deg", 2)),
            ("calibrated_on", channel.CalibratedOn), ("calibrated_serial", channel.CalibratedSerial is null ? null : JsonValue.Create(channel.CalibratedSerial).ToJsonString(Json.Options)),
        ]).Select(entry => ($"channels.{channel.Name}.{entry.Key}", entry.Value));

        Fixture fixture = rig.Fixture;
        (string Key, string? Value)[] all =
        [
            .. rig.Channels.SelectMany(Of),
            ("fixture.moving_mass", Show(fixture.MovingMassKg, "g")), ("fixture.moving_mass_u", Show(fixture.MovingMassUKg, "g", 2)),
            ("fixture.resonance", Show(fixture.ResonanceHz, "Hz")), ("fixture.resonance_u", Show(fixture.ResonanceUHz, "Hz", 2)),
            ("fixture.usable_from", Show(fixture.UsableFromHz, "Hz")), ("fixture.usable_to", Show(fixture.UsableToHz, "Hz")), ("fixture.calibrated_on", fixture.CalibratedOn),
        ];
        return all.Where(entry => entry.Value is not null).Select(entry => (entry.Key, entry.Value ?? ""));
    }
}
