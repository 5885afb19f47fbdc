using System;
using EdgeRig.Node.Core.Hardware;

namespace EdgeRig.Node.Core.Chips;

/// <summary>AD9833 sine generator. Its 25 MHz clock gives steps of 0.093 Hz. It takes data on the falling clock edge.</summary>
public sealed class Ad9833
{
    public const int PhaseSteps = 4096;

    private const long ClockMillihertz = 25_000_000_000;
    private const int BothHalves = 0x2000, HoldInReset = 0x0100;   // control bits B28 and RESET
    private const int Frequency0 = 0x4000, Phase0 = 0xC000, HalfMask = 0x3FFF;
    private readonly IWordBus _bus;

    public Ad9833(IWordBus bus) => _bus = bus;

    /// <summary>Holds the output at mid-scale. The registers are undefined at power-up, so this comes first.</summary>
    public void Reset()
    {
        _bus.Write(BothHalves | HoldInReset);
        SetPhase(0);
    }

    /// <summary>Advances the sine by that many 4096ths of a turn.</summary>
    public void SetPhase(int steps) => _bus.Write(Phase0 | (steps & (PhaseSteps - 1)));

    /// <summary>Starts the sine, or changes its frequency.</summary>
    public void Play(int millihertz)
    {
        if (millihertz < 0)
        {
            throw new ArgumentOutOfRangeException(nameof(millihertz));
        }
        int word = (int)((((long)millihertz << 28) + (ClockMillihertz / 2)) / ClockMillihertz);   // f 2^28 / clock, rounded
        _bus.Write(Frequency0 | (word & HalfMask));   // with B28 set, the chip waits for both halves
        _bus.Write(Frequency0 | (word >> 14));
        _bus.Write(BothHalves);
    }
}
