namespace EdgeRig.Node.Core.Hardware;

/// <summary>Clocks words into one chip over shared clock and data lines, most significant bit first: about 2 ms a word.</summary>
public sealed class ToggledWordBus : IWordBus
{
    private readonly OutputLine _clock, _data, _select;
    private readonly bool _clockIdlesHigh;

    /// <param name="select">Active low.</param>
    /// <param name="clockIdlesHigh">True for a chip that takes data on the falling edge, false for the rising edge.</param>
    public ToggledWordBus(OutputLine clock, OutputLine data, OutputLine select, bool clockIdlesHigh)
    {
        _clock = clock;
        _data = data;
        _select = select;
        _clockIdlesHigh = clockIdlesHigh;
    }

    public void Write(int word)
    {
        _clock.Set(_clockIdlesHigh);   // before the select, or the chip would count this edge as a bit
        _select.Set(false);
        for (int mask = 0x8000; mask != 0; mask >>= 1)
        {
            _data.Set((word & mask) != 0);
            _clock.Set(!_clockIdlesHigh);
            _clock.Set(_clockIdlesHigh);
        }
        _select.Set(true);
    }
}
