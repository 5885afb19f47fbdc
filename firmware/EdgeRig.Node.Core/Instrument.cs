using EdgeRig.Node.Core.Acquisition;
using EdgeRig.Node.Core.Chips;
using EdgeRig.Node.Core.Drive;
using EdgeRig.Node.Core.Hardware;
using EdgeRig.Node.Core.Mqtt;
using EdgeRig.Node.Core.Safety;

namespace EdgeRig.Node.Core;

/// <summary>The front end's parts, wired to a board's buses. Everything is allocated here, once.</summary>
internal sealed class Instrument
{
    public Instrument(IBoard board, MqttClient mqtt, NodeIdentity identity)
    {
        OutputLine clock = new(board, Line.SerialClock, startsHigh: true), data = new(board, Line.SerialData, startsHigh: false);
        Ad9833 dds = new(new ToggledWordBus(clock, data, new OutputLine(board, Line.SelectDdsX, startsHigh: true), clockIdlesHigh: true));
        Mcp4922 dac = new(
            new ToggledWordBus(clock, data, new OutputLine(board, Line.SelectDacX, startsHigh: true), clockIdlesHigh: false),
            new OutputLine(board, Line.LatchDacs, startsHigh: true));
        Shaker = new Shaker(dds, dac, new OutputLine(board, Line.AttenuateX, startsHigh: true));
        Sensors = new SlowSensors(new Ads1115(board.OpenI2c(Ads1115.Address)));
        Interlock = new Interlock(Sensors, board.OpenInput(Line.RelaySense), board.OpenOutput(Line.Heartbeat, startsHigh: false));
        Recorder = new BurstRecorder(new Tlv320Adc3140(board.OpenI2c(Tlv320Adc3140.Address), board.Clock), board.I2s, board.Clock);
        Measurement = new Measurement(Shaker, Recorder, new BurstUploader(Recorder, mqtt, board.Checksum, identity.Topic("burst"), identity.BootId));
    }

    public Shaker Shaker { get; }

    public SlowSensors Sensors { get; }

    public Interlock Interlock { get; }

    public BurstRecorder Recorder { get; }

    public Measurement Measurement { get; }

    public Lease Lease { get; } = new();

    /// <summary>The sequence number of the last command that was admitted in this boot.</summary>
    public int LastSequence { get; set; }
}
