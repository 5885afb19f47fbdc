using EdgeRig.Node.Core.Hardware;

namespace EdgeRig.Node.Core.Chips;

/// <summary>ADS1115 slow ADC: single shots against ground, on the 4.096 V range, where one code is 125 uV.</summary>
/// <remarks>Starting and reading are separate, so that nothing waits. Each returns false when the chip does not answer.</remarks>
public sealed class Ads1115
{
    public const int Address = 0x48, Inputs = 4;

    private const byte ConversionRegister = 0, ConfigRegister = 1;
    private const int Start = 0x8000, AgainstGround = 0x4000, InputShift = 12, Range4096Mv = 0x0200, SingleShot = 0x0100, Rate860 = 0x00E0, ComparatorOff = 0x0003;

    private readonly II2cDevice _device;
    private readonly byte[] _config = new byte[3], _pointer = new byte[1], _result = new byte[2];

    public Ads1115(II2cDevice device)
    {
        _device = device;
        _config[0] = ConfigRegister;
        _pointer[0] = ConversionRegister;
    }

    public bool TryStart(int input)
    {
        int config = Start | AgainstGround | (input << InputShift) | Range4096Mv | SingleShot | Rate860 | ComparatorOff;
        _config[1] = (byte)(config >> 8);
        _config[2] = (byte)config;
        return _device.Write(_config);
    }

    public bool TryRead(out int code)
    {
        bool answered = _device.WriteRead(_pointer, _result);
        code = (short)((_result[0] << 8) | _result[1]);
        return answered;
    }
}
