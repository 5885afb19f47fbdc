using System.Numerics;
using EdgeRig.Gateway.Rigs;
using EdgeRig.Protocol.Messages;

namespace EdgeRig.Gateway.Methods.Calibration;

/// <summary>What the four channels showed of one standard. It is in volts, so it owes nothing to the calibration that it will replace.</summary>
internal sealed record CalibrationPoint : RunPoint
{
    public required string Step { get; init; }

    /// <summary>The gap in metres, the mass in kilograms or the spring's stiffness in N/m.</summary>
    public required double Reference { get; init; }

    /// <summary>By role. Empty for a frequency that was skipped because the frame's resonance was near.</summary>
    public IReadOnlyDictionary<string, VoltReading> Channels { get; init; } = new Dictionary<string, VoltReading>();

    public double ToneFrequencyHz { get; init; }

    public int? Burst { get; init; }

    /// <summary>The tone in newtons or metres, as this channel's calibration has it.</summary>
    public Complex Phasor(Channel channel)
    {
        const double StepV = 1e-3;
        VoltReading reading = Channels[channel.Role];
        double perVolt = (channel.ValueAt(reading.MeanV + StepV) - channel.ValueAt(reading.MeanV - StepV)) / (2 * StepV);
        return new Complex(reading.RealV, reading.ImagV) * perVolt / channel.ResponseAt(ToneFrequencyHz);
    }

    /// <summary>The relative uncertainty, from noise and hum, of the ratio of two channels.</summary>
    public double RatioU(Channel first, Channel second) => double.Hypot(Channels[first.Role].RelativeU(), Channels[second.Role].RelativeU());
}

internal sealed record VoltReading(double MeanV, double RealV = 0, double ImagV = 0, double UV = 0)
{
    public double RelativeU() => UV / double.Hypot(RealV, ImagV);
}
