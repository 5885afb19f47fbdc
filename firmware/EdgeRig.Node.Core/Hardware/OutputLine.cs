namespace EdgeRig.Node.Core.Hardware;

/// <summary>An output that remembers its level, so that it can be set by toggling.</summary>
public sealed class OutputLine
{
    private readonly IOutputPin _pin;
    private bool _isHigh;

    public OutputLine(IBoard board, Line line, bool startsHigh)
    {
        _pin = board.OpenOutput(line, startsHigh);
        _isHigh = startsHigh;
    }

    public void Set(bool high)
    {
        if (high != _isHigh)
        {
            _pin.Toggle();
            _isHigh = high;
        }
    }
}
