using System;
using EdgeRig.Node.Core.Hardware;

namespace EdgeRig.Node.Core.Chips;

/// <summary>MCP4922 dual 12-bit DAC, used as two multipliers. It takes data on the rising clock edge.</summary>
/// <remarks>The references are left unbuffered, which lets them swing down to 0 V. The gain is 2.</remarks>
public sealed class Mcp4922
{
    public const int MaxCode = 4095;
    private const int SelectB = 0x8000, Active = 0x1000;   // BUF (0x4000) and GA (0x2000) stay clear
    private readonly IWordBus _bus;
    private readonly OutputLine _latch;

    /// <param name="latch">The LDAC pin, active low.</param>
    public Mcp4922(IWordBus bus, OutputLine latch)
    {
        _bus = bus;
        _latch = latch;
    }

    /// <summary>Both outputs change at one instant.</summary>
    public void Write(int codeA, int codeB)
    {
        _bus.Write(Active | Checked(codeA));
        _bus.Write(SelectB | Active | Checked(codeB));
        _latch.Set(false);
        _latch.Set(true);
    }

    private static int Checked(int code) => code >= 0 && code <= MaxCode ? code : throw new ArgumentOutOfRangeException(nameof(code));
}
