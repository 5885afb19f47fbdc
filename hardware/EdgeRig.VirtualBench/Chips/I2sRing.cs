using System.Buffers.Binary;

namespace EdgeRig.VirtualBench.Chips;

/// <summary>The ESP32's DMA ring: frames can be read only in whole blocks, and when it is full the oldest block goes with no sign.</summary>
internal sealed class I2sRing(int ringBytes)
{
    public const int FrameBytes = 8;
    private const int BlockFrames = 256;

    private readonly byte[] _bytes = new byte[Math.Clamp(ringBytes / (BlockFrames * FrameBytes), 2, 128) * BlockFrames * FrameBytes];
    private long _written, _read;

    /// <summary>How many more frames must arrive before the next one can be read.</summary>
    public int FramesUntilReadable => (int)Math.Max(0, (((_read / BlockFrames) + 1) * BlockFrames) - _written);

    private int Capacity => _bytes.Length / FrameBytes;

    public void Push(ReadOnlySpan<short> slots)
    {
        if (_written % BlockFrames == 0)
        {
            _read = Math.Max(_read, _written + BlockFrames - Capacity);
        }
        // A 32-bit word is stored little-endian, so its later slot comes first.
        Span<byte> frame = Frame(_written++);
        for (int slot = 0; slot < slots.Length; slot++)
        {
            BinaryPrimitives.WriteInt16LittleEndian(frame[(2 * (slot ^ 1))..], slots[slot]);
        }
    }

    public void Pop(Span<byte> frame) => Frame(_read++).CopyTo(frame);

    private Span<byte> Frame(long index) => _bytes.AsSpan((int)(index % Capacity) * FrameBytes, FrameBytes);
}
