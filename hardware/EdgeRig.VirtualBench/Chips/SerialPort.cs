namespace EdgeRig.VirtualBench.Chips;

/// <summary>A chip's 16-bit shift register. A word with too few or too many clock edges is lost, as is one clocked on the wrong edge.</summary>
internal sealed class SerialPort(bool takesRisingEdge, Action<int> onWord)
{
    private bool _isSelected, _isSpoilt;
    private int _word, _bits;

    public void OnSelect(bool isHigh, bool clockIsHigh)
    {
        if (isHigh && _isSelected && _bits == 16 && !_isSpoilt)
        {
            onWord(_word);
        }
        // The first edge after the select must be the one that takes data.
        (_isSelected, _isSpoilt, _word, _bits) = (!isHigh, clockIsHigh == takesRisingEdge, 0, 0);
    }

    public void OnClock(bool isHigh, bool dataIsHigh)
    {
        if (_isSelected && isHigh == takesRisingEdge)
        {
            _word = (_word << 1) | (dataIsHigh ? 1 : 0);
            _bits++;
        }
    }
}
