using EdgeRig.Node.Core.Chips;
using EdgeRig.Node.Core.Hardware;

namespace EdgeRig.Node.Core.Drive;

/// <summary>One shaker's sine. Every change of level is ramped, and the frequency changes only at zero level.</summary>
/// <remarks>
/// The DAC's half A scales the DDS, and half B scales the DDS's mean, which is then subtracted. Otherwise each change of level would
/// push the shaker with a force as large as the sine's, until the coupling capacitor forgot it.
/// A soft ring near its resonance with the moving mass needs only ten or so DAC codes, too few to set an amplitude within 2 %.
/// So the lowest sixteenth of the range goes through an attenuator, and a level counts in sixteenths of a code.
/// </remarks>
public sealed class Shaker
{
    public const int FullLevel = Mcp4922.MaxCode * Attenuation;
    public const int MinMillihertz = 1_000, MaxMillihertz = 5_000_000;

    private const int Attenuation = 16;
    private const int StepMs = 4, FewestSteps = 10, LargestStep = FullLevel / 60;   // 40 ms at least, 240 ms over the whole range

    private readonly Ad9833 _dds;
    private readonly Mcp4922 _dac;
    private readonly OutputLine _attenuator;
    private int _wantedLevel, _wantedMillihertz, _rampTarget, _stepsLeft;
    private long _nextStepMs;

    public Shaker(Ad9833 dds, Mcp4922 dac, OutputLine attenuator)
    {
        _dds = dds;
        _dac = dac;
        _attenuator = attenuator;
        Apply(0);
        _dds.Reset();
    }

    public int Level { get; private set; }

    public int Millihertz { get; private set; }

    public bool IsSteady => Level == _wantedLevel && Millihertz == _wantedMillihertz;

    public void RampTo(int level, int millihertz)
    {
        _wantedLevel = level;
        _wantedMillihertz = level == 0 ? Millihertz : millihertz;
    }

    /// <summary>Takes one step, when it is due. A late call never takes a larger one.</summary>
    public void Advance(long nowMs)
    {
        if (IsSteady || nowMs < _nextStepMs)
        {
            return;
        }
        _nextStepMs = nowMs + StepMs;
        if (Millihertz != _wantedMillihertz && Level == 0)
        {
            _dds.Play(_wantedMillihertz);
            Millihertz = _wantedMillihertz;
            return;
        }

        int target = Millihertz == _wantedMillihertz ? _wantedLevel : 0;
        if (target != _rampTarget || _stepsLeft == 0)
        {
            int distance = target > Level ? target - Level : Level - target;
            _rampTarget = target;
            _stepsLeft = distance > FewestSteps * LargestStep ? (distance + LargestStep - 1) / LargestStep : FewestSteps;
        }
        Apply(Level + ((target - Level) / _stepsLeft));
        _stepsLeft--;
    }

    // Across the change of range, the order of the two writes makes the output dip for a moment and never jump.
    private void Apply(int level)
    {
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
