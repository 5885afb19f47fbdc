using EdgeRig.Node.Core.Hardware;
using EdgeRig.VirtualBench.FrontEnd;

namespace EdgeRig.VirtualBench.Chips;

/// <summary>The TLV320ADC3140's registers and converters. A register left at its default does what it would on the chip.</summary>
internal sealed class VirtualTlv320Adc3140 : II2cDevice
{
    public const int DelaySamples = 17;

    private const int SleepConfig = 0x02, SerialConfig = 0x07, FirstSlot = 0x0B, FirstInputConfig = 0x3C, FirstGain = 0x3D, Stride = 5;
    private const int FilterConfig = 0x6B, InputsOn = 0x73, OutputsOn = 0x74, PowerConfig = 0x75;
    private const double CodeV = 2.8284271247461903 / 32768;   // 2 V rms full scale
    private const double NoiseCodes = 0.116;                   // 106 dB below it
    private const double OffsetSpreadV = 2e-3, WakeS = 1e-3;

    private readonly byte[] _registers = new byte[128];
    private readonly AnalogInput[] _inputs;
    private readonly double[] _offsetsV, _gains = new double[4], _meansV = new double[4];
    private readonly Func<double> _nowS;
    private readonly Random _noise;
    private double _awakeS = double.PositiveInfinity;

    public VirtualTlv320Adc3140(AnalogInput[] inputs, Func<double> nowS, Random parts, Random noise)
    {
        (_inputs, _nowS, _noise) = (inputs, nowS, noise);
        _offsetsV = [.. inputs.Select(_ => parts.Within(OffsetSpreadV))];
        (_registers[SerialConfig], _registers[FilterConfig], _registers[InputsOn]) = (0x30, 0x01, 0xF0);
        for (int channel = 0; channel < inputs.Length; channel++)
        {
            _registers[FirstSlot + channel] = (byte)channel;
        }
    }

    private bool IsConverting => (_registers[PowerConfig] & 0x60) == 0x60;

    public bool Write(byte[] bytes)
    {
        int register = bytes[0] & 0x7F;
        if (register == SleepConfig)
        {
            _awakeS = (bytes[1] & 1) == 0 ? double.PositiveInfinity : Math.Min(_awakeS, _nowS() + WakeS);
        }
        else if (_nowS() < _awakeS)
        {
            return true;   // acknowledged, and ignored
        }
        bool wasConverting = IsConverting;
        _registers[register] = bytes[1];
        for (int channel = 0; !wasConverting && channel < _gains.Length; channel++)
        {
            _gains[channel] = Math.Pow(10, (_registers[FirstGain + (Stride * channel)] >> 2) / 20.0);
        }
        return true;
    }

    public bool WriteRead(byte[] request, byte[] answer)
    {
        answer[0] = _registers[request[0] & 0x7F];
        return true;
    }

    /// <summary>Fills one frame's four 16-bit slots in their order on the wire: two on the left, then two on the right.</summary>
    public void Convert(double timeS, int rateHz, double toneHz, Span<short> slots)
    {
        slots.Clear();
        bool isI2s16Bit = (_registers[SerialConfig] & 0xF0) == 0x40;
        for (int channel = 0; IsConverting && isI2s16Bit && channel < _inputs.Length; channel++)
        {
            int slot = _registers[FirstSlot + channel];
            if ((_registers[InputsOn] & _registers[OutputsOn] & (0x80 >> channel)) == 0 || slot % 32 > 1)
            {
                continue;
            }
            double volts = _inputs[channel].Sample(timeS - ((double)DelaySamples / rateHz), rateHz, toneHz) + _offsetsV[channel];
            if ((_registers[FilterConfig] & 3) != 0 || (_registers[FirstInputConfig + (Stride * channel)] & 0x10) == 0)
            {
                _meansV[channel] += (volts - _meansV[channel]) * Math.Tau / 4000;   // high-pass at a 4000th of the rate
                volts -= _meansV[channel];
            }
            double code = Math.Round((volts * _gains[channel] / CodeV) + (NoiseCodes * _noise.Gaussian()));
            slots[(slot / 32 % 2 * 2) + (slot % 32)] = (short)Math.Clamp(code, short.MinValue, short.MaxValue);
        }
    }
}
