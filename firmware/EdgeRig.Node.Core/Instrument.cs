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
        Shakers = WireShakers(board);
        Sensors = new SlowSensors(new Ads1115(board.OpenI2c(Ads1115.Address)));
        Interlock = new Interlock(Sensors, board.OpenInput(Line.RelaySense), board.OpenOutput(Line.Heartbeat, startsHigh: false));
        Recorder = new BurstRecorder(new Tlv320Adc3140(board.OpenI2c(Tlv320Adc3140.Address), board.Clock), board.I2s, board.Clock);
        Measurement = new Measurement(Shakers, Recorder, new BurstUploader(Recorder, mqtt, board.Checksum, identity.Topic("burst"), identity.BootId));
    }

    public Shakers Shakers { get; }

    public SlowSensors Sensors { get; }

    public Interlock Interlock { get; }

    public BurstRecorder Recorder { get; }

    public Measurement Measurement { get; }

    public Lease Lease { get; } = new();

    /// <summary>The sequence number of the last command that was admitted in this boot.</summary>
    public int LastSequence { get; set; }

    private static Shakers WireShakers(IBoard board)
    {
        OutputLine High(Line line) => new(board, line, startsHigh: true);
        OutputLine clock = High(Line.SerialClock), data = new(board, Line.SerialData, startsHigh: false);
        OutputLine ddsX = High(Line.SelectDdsX), ddsY = High(Line.SelectDdsY), dacX = High(Line.SelectDacX), dacY = High(Line.SelectDacY), latch = High(Line.LatchDacs);
        LevelStage Stage(OutputLine select, Line attenuator) => new(new Mcp4922(new ToggledWordBus(clock, data, clockIdlesHigh: false, select), latch), High(attenuator));
        return new Shakers(
            new Ad9833(new ToggledWordBus(clock, data, clockIdlesHigh: true, ddsX, ddsY)),
            new Ad9833(new ToggledWordBus(clock, data, clockIdlesHigh: true, ddsY)),
            Stage(dacX, Line.AttenuateX),
            Stage(dacY, Line.AttenuateY));
    }
}
