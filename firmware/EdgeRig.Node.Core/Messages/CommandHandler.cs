using EdgeRig.Node.Core.Acquisition;
using EdgeRig.Node.Core.Chips;
using EdgeRig.Node.Core.Drive;
using EdgeRig.Node.Core.Mqtt;
using EdgeRig.Node.Core.Safety;

namespace EdgeRig.Node.Core.Messages;

/// <summary>Admits or refuses each command, starts its work, and answers when that is done. docs/mqtt.md lists the commands.</summary>
internal sealed class CommandHandler
{
    private const int LongestSettleMs = 5_000, MostWaitingStops = 8;

    private readonly Instrument _instrument;
    private readonly MqttClient _mqtt;
    private readonly Reporter _reporter;
    private readonly JsonFields _fields;
    private readonly int _bootId;
    private readonly string[] _gainKeys = { "gain_1_db", "gain_2_db", "gain_3_db", "gain_4_db" };
    private readonly int[] _gainsDb = new int[Tlv320Adc3140.Channels], _waitingStops = new int[MostWaitingStops];
    private int _waitingStopCount;

    public CommandHandler(Instrument instrument, MqttClient mqtt, Reporter reporter, int bootId)
    {
        _instrument = instrument;
        _mqtt = mqtt;
        _reporter = reporter;
        _bootId = bootId;
        _fields = new JsonFields(mqtt.Received);
    }

    /// <summary>Acts on the message that the MQTT client has just received.</summary>
    public void Handle(long nowMs)
    {
        _fields.TryParse(_mqtt.PayloadOffset, _mqtt.PayloadLength);
        int sequence = Has("sequence", int.MinValue, int.MaxValue) ? Value("sequence") : 0;
        if (Is("stop"))
        {
            // Anyone may stop, at any time. The answer waits until the drive is at zero.
            Halt(Reasons.Stopped);
            _waitingStops[_waitingStopCount < MostWaitingStops ? _waitingStopCount++ : 0] = sequence;
            return;
        }
        string? error = Admit(sequence, nowMs) ?? Perform(sequence, nowMs);
        if (error != null || !Is("measure"))
        {
            _reporter.Reply(sequence, error);
        }
    }

    /// <summary>Ends the lease and whatever is under way, and ramps the drive to zero.</summary>
    public void Halt(string reason)
    {
        _instrument.Lease.End(reason);
        _instrument.Shakers.RampToZero();
        if (_instrument.Measurement.IsActive)
        {
            _instrument.Measurement.Abandon();
            _reporter.Reply(_instrument.Measurement.Sequence, reason);
        }
    }

    /// <summary>Takes the work in hand one short piece further, and sends the answers that have become due.</summary>
    public void Advance()
    {
        if (_instrument.Measurement.Advance())
        {
            _reporter.Reply(_instrument.Measurement.Sequence, null);
        }
        while (_waitingStopCount > 0 && !_instrument.Shakers.IsOn)
        {
            _reporter.Reply(_waitingStops[--_waitingStopCount], null);
        }
    }

    private string? Admit(int sequence, long nowMs)
    {
        string? refusal =
            _mqtt.PayloadWasRetained ? Reasons.Retained
            : sequence <= 0 || !Has("owner", 1, long.MaxValue) || !Has("deadline_ms", 0, long.MaxValue) ? Reasons.Malformed
            : _fields.Number("boot_id") != _bootId ? Reasons.OtherBoot
            : _instrument.Lease.IsHeldByOtherThan(_fields.Number("owner")) ? Reasons.OtherOwner
            : sequence <= _instrument.LastSequence ? Reasons.Replayed
            : _fields.Number("deadline_ms") < nowMs ? Reasons.Late
            : null;
        if (refusal == null)
        {
            _instrument.LastSequence = sequence;
        }
        return refusal;
    }

    private string? Perform(int sequence, long nowMs)
    {
        if (Is("reset"))
        {
            _instrument.Interlock.Reset();
            return _instrument.Interlock.Trip;
        }
        string? error =
            _instrument.Interlock.Trip != null ? _instrument.Interlock.Trip
            : !Has("lease_ms", 1, Lease.LongestMs) ? Reasons.Malformed
            : _instrument.Measurement.IsActive || _waitingStopCount > 0 ? Reasons.Busy
            : Is("claim") ? Claim()
            : !Is("measure") ? Reasons.Malformed
            : _instrument.Lease.IsHeld ? Measure(sequence)
            : _instrument.Lease.EndedBy;
        if (error == null)
        {
            _instrument.Lease.Grant(_fields.Number("owner"), nowMs + Value("lease_ms"));
        }
        return error;
    }

    private string? Claim()
    {
        bool isValid = BurstRecorder.IsRate(_fields.Number("rate_hz")) && Has("max_level", 0, LevelStage.FullLevel)
            && HasCode("min_gap_x_code") && HasCode("min_gap_y_code") && HasCode("max_temperature_code");
        for (int channel = 0; isValid && channel < _gainsDb.Length; channel++)
        {
            isValid = Has(_gainKeys[channel], 0, Tlv320Adc3140.MaxGainDb);
            _gainsDb[channel] = Value(_gainKeys[channel]);
        }
        if (!isValid)
        {
            return Reasons.Malformed;
        }
        _instrument.Shakers.RampToZero();   // the new limits may be lower than the present level
        _instrument.Interlock.SetLimits(Value("max_level"), Value("min_gap_x_code"), Value("min_gap_y_code"), Value("max_temperature_code"));
        return _instrument.Interlock.Hazard ?? (_instrument.Recorder.TryConfigure(Value("rate_hz"), _gainsDb) ? null : Reasons.BusFault);
    }

    private string? Measure(int sequence)
    {
        if (!Has("settle_ms", 0, LongestSettleMs) || !Has("frames", 1, BurstRecorder.MaxFrames))
        {
            return Reasons.Malformed;
        }
        int maxLevel = _instrument.Interlock.MaxLevel;
        if (!Has("level", 0, maxLevel) || !MayHave("level_y", 0, maxLevel) || !MayHave("phase_y", 0, Ad9833.PhaseSteps - 1) || !MayHave("ramp_ms", 0, Shakers.LongestRampMs))
        {
            return Reasons.OverLimit;
        }
        DriveSetting drive = new() { Millihertz = Value("frequency_millihz"), LevelX = Value("level"), LevelY = Value("level_y"), PhaseY = Value("phase_y"), RampMs = Value("ramp_ms") };
        if (drive.LevelX + drive.LevelY > 0 && !Has("frequency_millihz", Shakers.MinMillihertz, Shakers.MaxMillihertz))
        {
            return Reasons.OverLimit;
        }
        _instrument.Measurement.Begin(sequence, drive, Value("settle_ms"), Value("frames"));
        return null;
    }

    private bool Is(string command) => _fields.TextIs("command", command);

    private bool Has(string key, long least, long most)
    {
        long value = _fields.Number(key);
        return value >= least && value <= most;
    }

    private bool MayHave(string key, long least, long most) => _fields.Number(key) == JsonFields.Absent || Has(key, least, most);

    private bool HasCode(string key) => Has(key, short.MinValue, short.MaxValue);

    // An absent key gives 0.
    private int Value(string key) => _fields.Number(key) == JsonFields.Absent ? 0 : (int)_fields.Number(key);
}
