namespace EdgeRig.VirtualBench.Chips;

/// <summary>A chip's 16-bit shift register. It acts on its sixteenth clock edge; a word cut short, or clocked on the wrong edge, is lost.</summary>
internal sealed class SerialPort(bool takesRisingEdge, Action<int> onWord)
{
    private bool _isListening;
    private int _word, _bits;

    // The first edge after the select must be the one that takes data.
    public void OnSelect(bool isHigh, bool clockIsHigh) => (_isListening, _word, _bits) = (!isHigh && clockIsHigh != takesRisingEdge, 0, 0);

    public void OnClock(bool isHigh, bool dataIsHigh)
    {
        if (_isListening && isHigh == takesRisingEdge)
        {
            _word = (_word << 1) | (dataIsHigh ? 1 : 0);
            if (++_bits == 16)
            {
                onWord(_word);
            }
        }
    }
}
