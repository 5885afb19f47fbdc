using EdgeRig.Node.Core.Chips;

namespace EdgeRig.Node.Core.Acquisition;

/// <summary>Reads the slow ADC's inputs in turn, and keeps the latest code of each.</summary>
public sealed class SlowSensors
{
    private const int GapX = 0, GapY = 1, Preload = 2, Temperature = 3;
    private const int IntervalMs = 10;   // a conversion takes 1.2 ms

    private readonly Ads1115 _adc;
    private readonly int[] _codes = new int[Ads1115.Inputs];
    private int _input;
    private bool _isConverting;
    private long _dueMs;

    public SlowSensors(Ads1115 adc) => _adc = adc;

    /// <summary>True once every input has been read.</summary>
    public bool HasReadings { get; private set; }

    /// <summary>True while the chip does not answer.</summary>
    public bool HasFault { get; private set; }

    public int GapXCode => _codes[GapX];

    public int GapYCode => _codes[GapY];

    public int PreloadCode => _codes[Preload];

    public int TemperatureCode => _codes[Temperature];

    public void Advance(long nowMs)
    {
        if (nowMs < _dueMs)
        {
            return;
        }
        _dueMs = nowMs + IntervalMs;
        if (_isConverting && _adc.TryRead(out int code))
        {
            _codes[_input] = code;
            _input = (_input + 1) % Ads1115.Inputs;
            HasReadings |= _input == 0;
        }
        _isConverting = _adc.TryStart(_input);
        HasFault = !_isConverting;
    }
}
