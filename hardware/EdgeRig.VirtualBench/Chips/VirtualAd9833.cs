namespace EdgeRig.VirtualBench.Chips;

/// <summary>The AD9833's registers, phase accumulator and 10-bit output, which swings from 0.04 to 0.65 V.</summary>
internal sealed class VirtualAd9833(double clockHz)
{
    public const double MidV = 0.345;

    private const int B28 = 1 << 13, Hlb = 1 << 12, FSelect = 1 << 11, PSelect = 1 << 10, Reset = 1 << 8, Sleep = 3 << 6, HalfMask = 0x3FFF;
    private const double SwingV = 0.305, SecondHarmonic = 5e-4;   // -66 dB
    private const int PhaseSteps = 4096;

    private static readonly double[] SineRomV = [.. Enumerable.Range(0, PhaseSteps).Select(step => Math.Tau * step / PhaseSteps)
        .Select(phase => MidV + (SwingV * ((Math.Round(Math.Sin(phase) * 511) / 511) + (SecondHarmonic * Math.Sin(2 * phase)))))];

    private readonly int[] _frequencyWords = new int[2], _phaseWords = new int[2];
    private int _control = Reset;
    private int? _lowHalf;
    private double _turns;

    public double FrequencyHz { get; private set; }

    public void Write(int word)
    {
        int address = word >> 14, half = word & HalfMask;
        if (address == 0)
        {
            (_control, _lowHalf) = (word, null);
        }
        else if (address == 3)
        {
            _phaseWords[(word >> 13) & 1] = word & (PhaseSteps - 1);
        }
        else if ((_control & B28) == 0)
        {
            int old = _frequencyWords[address - 1];
            _frequencyWords[address - 1] = (_control & Hlb) == 0 ? (old & ~HalfMask) | half : (old & HalfMask) | (half << 14);
        }
        else if (_lowHalf is int low)
        {
            (_frequencyWords[address - 1], _lowHalf) = ((half << 14) | low, null);
        }
        else
        {
            _lowHalf = half;
        }
        FrequencyHz = (_control & (Reset | Sleep)) != 0 ? 0 : _frequencyWords[(_control & FSelect) == 0 ? 0 : 1] * clockHz / (1 << 28);
        _turns = (_control & Reset) != 0 ? 0 : _turns;
    }

    /// <summary>The output after this much more time.</summary>
    public double Step(double seconds)
    {
        _turns += FrequencyHz * seconds;
        _turns -= Math.Floor(_turns);
        return (_control & Reset) != 0 ? MidV : SineRomV[((int)(_turns * PhaseSteps) + _phaseWords[(_control & PSelect) == 0 ? 0 : 1]) % PhaseSteps];
    }
}
