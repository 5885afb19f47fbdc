using EdgeRig.Gateway.Methods;
using EdgeRig.Protocol.Messages;

namespace EdgeRig.Gateway.Nodes;

/// <summary>Gathers the chunks of one burst, in any order and with repeats.</summary>
internal sealed class BurstAssembly(int rateHz, int frames)
{
    private readonly SortedDictionary<int, BurstChunk> _chunks = [];

    public void Add(BurstChunk chunk)
    {
        if (chunk.RateHz == rateHz && chunk.Frames == frames && chunk.Index < chunk.Count)
        {
            _chunks[chunk.Index] = chunk;
        }
    }

    /// <summary>Null when a chunk is missing, or the node may have dropped frames.</summary>
    public byte[]? TryFinish()
    {
        bool isWhole = _chunks.Values.All(chunk => chunk.Count == _chunks.Count && !chunk.MayHaveGap)
            && _chunks.Values.Sum(chunk => chunk.Samples.Length) == frames * Burst.FrameBytes;
        return isWhole ? [.. _chunks.Values.SelectMany(chunk => chunk.Samples.ToArray())] : null;
    }
}
