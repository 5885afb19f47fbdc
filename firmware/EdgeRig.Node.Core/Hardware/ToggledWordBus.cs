namespace EdgeRig.Node.Core.Hardware;

/// <summary>Clocks words into a chip, or several at once, over shared clock and data lines, most significant bit first: about 2 ms a word.</summary>
public sealed class ToggledWordBus : IWordBus
{
    private readonly OutputLine _clock, _data;
    private readonly OutputLine[] _selects;
    private readonly bool _clockIdlesHigh;

    /// <param name="selects">Active low.</param>
    /// <param name="clockIdlesHigh">True for a chip that takes data on the falling edge, false for the rising edge.</param>
    public ToggledWordBus(OutputLine clock, OutputLine data, bool clockIdlesHigh, params OutputLine[] selects)
    {
        _clock = clock;
        _data = data;
        _selects = selects;
        _clockIdlesHigh = clockIdlesHigh;
    }

    public void Write(int word)
    {
        _clock.Set(_clockIdlesHigh);   // before the select, or the chip would count this edge as a bit
        SetSelects(false);
        for (int mask = 0x8000; mask != 0; mask >>= 1)
        {
            _data.Set((word & mask) != 0);
            _clock.Set(!_clockIdlesHigh);
            _clock.Set(_clockIdlesHigh);
        }
        SetSelects(true);
    }

    private void SetSelects(bool high)
    {
        foreach (OutputLine select in _selects)
        {
            select.Set(high);
        }
    }
}
