using System.Buffers.Binary;
using EdgeRig.Analysis.Signals;
using EdgeRig.Gateway.Rigs;
using EdgeRig.Protocol.Messages;

namespace EdgeRig.Gateway.Methods;

/// <summary>Raw frames as the node sent them, with what was asked of it and its slow readings at the end.</summary>
/// <param name="Number">Its place among the run's bursts, from 0.</param>
internal sealed record Burst(int Number, Capture Capture, int RateHz, DateTime TimeUtc, NodeTelemetry Telemetry, byte[] Frames, int? Point = null)
{
    public const int FrameBytes = 8, MaxFrames = 16_000;

    public double DriveLevel => (double)Math.Max(Capture.Level, Capture.LevelY) / NodeTelemetry.FullLevel;

    public short[] Codes(Channel channel)
    {
        var codes = new short[Frames.Length / FrameBytes];
        for (int frame = 0; frame < codes.Length; frame++)
        {
            codes[frame] = BinaryPrimitives.ReadInt16LittleEndian(Frames.AsSpan((frame * FrameBytes) + (2 * channel.Slot)));
        }
        return codes;
    }

    /// <summary>In newtons or metres, each sample taken back through the sensor's curve.</summary>
    public Signal Signal(Channel channel)
    {
        double codeV = channel.CodeV;
        return new Signal(Array.ConvertAll(Codes(channel), code => channel.ValueAt(code * codeV)), RateHz, codeV / Math.Abs(channel.Sensitivity));
    }

    /// <summary>The largest sample, as a share of the ADC's range.</summary>
    public double Peak(Channel channel) => Math.Min(1, Codes(channel).Max(code => Math.Abs((int)code)) / (double)short.MaxValue);

    public bool IsClipped(Channel channel) => Peak(channel) > 0.999;
}
