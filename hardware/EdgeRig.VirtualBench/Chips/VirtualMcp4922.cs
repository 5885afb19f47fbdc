namespace EdgeRig.VirtualBench.Chips;

/// <summary>The MCP4922 as two multipliers: each output is its reference times a factor. Both are shut down at power-up.</summary>
internal sealed class VirtualMcp4922
{
    private const int UnityGain = 1 << 13, Active = 1 << 12, CodeMask = 0x0FFF;

    private readonly double[] _waiting = new double[2];
    private bool _isLatchHigh;

    public double FactorA { get; private set; }

    public double FactorB { get; private set; }

    public void Write(int word)
    {
        _waiting[word >> 15] = (word & Active) == 0 ? 0 : (word & CodeMask) / 4096.0 * ((word & UnityGain) == 0 ? 2 : 1);
        OnLatch(_isLatchHigh);
    }

    /// <summary>The outputs follow the input registers while LDAC is low.</summary>
    public void OnLatch(bool isHigh)
    {
        _isLatchHigh = isHigh;
        if (!isHigh)
        {
            (FactorA, FactorB) = (_waiting[0], _waiting[1]);
        }
    }
}
