using System.Text.Json.Nodes;
using EdgeRig.Gateway.Rigs;

namespace EdgeRig.Gateway.Methods.Calibration;

/// <summary>Takes a calibration from station to station, and asks the operator whenever the set-up must change.</summary>
internal sealed class CalibrationSession(CalibrationProcedure plan)
{
    private const double QuietS = 0.5, RecordS = 0.5;
    private const double LargestAmplitudeM = 2.5e-6;   // small enough for the probe's curve to be its tangent, within 0.03 %
    private const double InertiaN = 20, ShakerAndCellsKg = 0.1;

    // The same channels, read as plain volts.
    private readonly Rig _voltmeter = plan.Rig with
    {
        Channels = [.. plan.Rig.Channels.Select(channel => new Channel(channel.Name, channel.Role, channel.Input, channel.Slot, Sensitivity: 1) { GainDb = channel.GainDb })],
    };

    private string? _mounted;
    private (NoiseSurvey Volts, AmplitudeLoop<Shaking> Loop)? _ready;
    private double? _slowestStiffness;
    private bool _isFrameNear;

    private string[] AllRoles => [.. plan.Rig.Channels.Select(channel => channel.Role)];

    public async Task<CalibrationPoint> MeasureAsync(IBench bench, Station station, int index)
    {
        var point = new CalibrationPoint { Index = index, FrequencyHz = station.FrequencyHz, Step = station.Step, Reference = station.Reference };
        (NoiseSurvey volts, AmplitudeLoop<Shaking> loop) = station.Prompt == _mounted && _ready is var (known, running) ? (known, running) : await MountAsync(bench, station);
        if (station.FrequencyHz == 0)
        {
            return point with { Burst = volts.Burst.Number, Channels = AllRoles.ToDictionary(role => role, role => new VoltReading(volts[role].Mean)) };
        }
        if (_isFrameNear)
        {
            return point;
        }

        double massKg = ShakerAndCellsKg + (station.Kind == "mass" ? station.Reference : 0);
        double amplitudeM = Math.Min(Math.Min(LargestAmplitudeM, plan.Rig.Limits.DisplacementM), InertiaN / (massKg * Math.Pow(Math.Tau * station.FrequencyHz, 2)));
        Shaking seen = (await loop.ReachAsync(bench, station.FrequencyHz, amplitudeM, isSound: _ => true)).Seen;
        if (station.Step == CalibrationSteps.Frame)
        {
            // Stop before the resonance: there the frame would take the force limit, and its one-mode law no longer holds.
            double stiffness = seen.Force.Amplitude / seen.Motion.Amplitude;
            _isFrameNear = stiffness > 2 * (_slowestStiffness ??= stiffness);
        }
        Tone[] tones = Tone.Find(seen.Burst, volts.Of(AllRoles)).Tones;
        return point with
        {
            Burst = seen.Burst.Number,
            ToneFrequencyHz = tones[0].Fit.Hertz,
            Channels = tones.ToDictionary(tone => tone.Channel.Role, tone => new VoltReading(
                seen.Burst.Signal(tone.Channel).Mean(), tone.Phasor.Real, tone.Phasor.Imaginary, double.Hypot(tone.Fit.NoiseU, tone.Hum / Math.Sqrt(2)))),
        };
    }

    private async Task<(NoiseSurvey, AmplitudeLoop<Shaking>)> MountAsync(IBench bench, Station station)
    {
        await bench.AskAsync(station.Prompt, new JsonObject { ["kind"] = station.Kind, [station.Key] = station.Reference });
        NoiseSurvey noise = await NoiseSurvey.MeasureAsync(bench, plan.Rig, QuietS, station.FrequencyHz == 0 ? 0 : LargestAmplitudeM, Roles.ProbeX);
        var loop = new AmplitudeLoop<Shaking>(plan.Rig, plan.RateHz, RecordS, burst => Shaking.Of(burst, noise), (seen, _, canRaise) => BenchChecks.ToneIsThere(seen.Burst, noise, seen.StrayHz, canRaise, seen.Motion));
        _mounted = station.Prompt;
        return (_ready = (new NoiseSurvey(noise.Burst, _voltmeter), loop)).Value;
    }

    /// <summary>Only the motion must be there: with nothing mounted, the load cell rightly feels nothing.</summary>
    private sealed record Shaking(Burst Burst, Tone Motion, Tone Force, double? StrayHz) : ISighting
    {
        public IReadOnlyList<Tone> Needed => [Motion];

        public Tone? Load => Force.IsSeen ? Force : null;

        public (double Metres, double RelativeU) Held => (Motion.Amplitude, Motion.RelativeU);

        public double? StiffnessNPerM => null;

        public static Shaking Of(Burst burst, NoiseSurvey noise)
        {
            (Tone[] tones, double? strayHz) = Tone.Find(burst, noise.Of(Roles.ProbeX, Roles.ForceX));
            return new Shaking(burst, tones[0], tones[1], strayHz);
        }
    }
}
