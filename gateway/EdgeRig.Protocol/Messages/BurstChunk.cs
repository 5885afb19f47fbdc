using System.Buffers.Binary;
using System.IO.Hashing;

namespace EdgeRig.Protocol.Messages;

/// <summary>One piece of a burst, as a node sends it on <c>burst</c>. docs/mqtt.md gives the layout.</summary>
/// <param name="Sequence">Of the command that asked for the burst.</param>
/// <param name="MayHaveGap">The node fell behind its ADC, so frames may be missing.</param>
public sealed record BurstChunk(int BootId, int Sequence, int Index, int Count, int RateHz, int Frames, bool MayHaveGap, ReadOnlyMemory<byte> Samples)
{
    private const int HeaderWords = 9;
    private const uint Magic = 0x42524745, Format = 1, MayHaveGapFlag = 1 << 16, HasCrcFlag = 1 << 17;
    private const uint FnvBasis = 2166136261, FnvPrime = 16777619;

    /// <summary>Null for a damaged chunk.</summary>
    public static BurstChunk? TryRead(byte[] payload)
    {
        if (payload.Length < 4 * HeaderWords)
        {
            return null;
        }
        uint[] words = [.. Enumerable.Range(0, HeaderWords).Select(word => BinaryPrimitives.ReadUInt32LittleEndian(payload.AsSpan(4 * word)))];
        ReadOnlyMemory<byte> samples = payload.AsMemory(4 * HeaderWords);
        bool isWhole = words[0] == Magic && (words[1] & 0xFFFF) == Format
            && words[^1] == words[..^1].Aggregate(FnvBasis, (hash, word) => (hash ^ word) * FnvPrime)
            && ((words[1] & HasCrcFlag) == 0 || words[7] == Crc32.HashToUInt32(samples.Span));
        return isWhole
            ? new BurstChunk((int)words[2], (int)words[3], (int)(words[4] & 0xFFFF), (int)(words[4] >> 16), (int)words[5], (int)words[6], (words[1] & MayHaveGapFlag) != 0, samples)
            : null;
    }
}
