using EdgeRig.Node.Core.Chips;
using EdgeRig.Node.Core.Hardware;

namespace EdgeRig.Node.Core.Drive;

/// <summary>Sets the size of one shaker's sine.</summary>
/// <remarks>
/// The DAC's half A scales the DDS, and half B scales the DDS's mean, which is then subtracted. Otherwise each change of level would
/// push the shaker with a force as large as the sine's, until the coupling capacitor forgot it.
/// A soft ring near its resonance with the moving mass needs only ten or so DAC codes, too few to set an amplitude within 2 %.
/// So the lowest sixteenth of the range goes through an attenuator, and a level counts in sixteenths of a code.
/// </remarks>
public sealed class LevelStage
{
    public const int FullLevel = Mcp4922.MaxCode * Attenuation;
    private const int Attenuation = 16;

    private readonly Mcp4922 _dac;
    private readonly OutputLine _attenuator;

    public LevelStage(Mcp4922 dac, OutputLine attenuator)
    {
        _dac = dac;
        _attenuator = attenuator;
        _dac.Write(0, 0);
    }

    public int Level { get; private set; }

    // Across the change of range, the order of the two writes makes the output dip for a moment and never jump.
    public void Set(int level)
    {
        if (level == Level)
        {
            return;
        }
        bool isFine = level <= Mcp4922.MaxCode;
        if (isFine)
        {
            _attenuator.Set(true);
        }
        int code = isFine ? level : level / Attenuation;
        _dac.Write(code, code);
        _attenuator.Set(isFine);
        Level = level;
    }
}
