using EdgeRig.Node.Core.Hardware;
using EdgeRig.Node.Core.Mqtt;

namespace EdgeRig.Node.Core.Acquisition;

/// <summary>Sends the recorder's array in numbered chunks, without copying it. docs/mqtt.md gives the chunk's layout.</summary>
public sealed class BurstUploader
{
    private const int ChunkBytes = 4096, HeaderWords = 9;
    private const uint Magic = 0x42524745, Format = 1;   // "EGRB" in little-endian order
    private const uint MayHaveGapFlag = 1 << 16, HasCrcFlag = 1 << 17;
    private const uint FnvBasis = 2166136261, FnvPrime = 16777619;

    private readonly BurstRecorder _recorder;
    private readonly MqttClient _mqtt;
    private readonly IChecksum? _checksum;
    private readonly byte[] _topic, _header = new byte[HeaderWords * 4];
    private readonly int _bootId;
    private int _sequence, _nextChunk, _headerLength;
    private uint _headerHash;

    public BurstUploader(BurstRecorder recorder, MqttClient mqtt, IChecksum? checksum, byte[] topic, int bootId)
    {
        _recorder = recorder;
        _mqtt = mqtt;
        _checksum = checksum;
        _topic = topic;
        _bootId = bootId;
    }

    public bool IsComplete => _nextChunk == Chunks && _mqtt.HasSentAll;

    private int TotalBytes => _recorder.Frames * BurstRecorder.FrameBytes;

    private int Chunks => (TotalBytes + ChunkBytes - 1) / ChunkBytes;

    public void Begin(int sequence)
    {
        _sequence = sequence;
        _nextChunk = 0;
    }

    public void Advance()
    {
        if (_nextChunk == Chunks || !_mqtt.HasSentAll)
        {
            return;
        }
        int offset = _nextChunk * ChunkBytes, count = TotalBytes - offset < ChunkBytes ? TotalBytes - offset : ChunkBytes;
        _headerLength = 0;
        _headerHash = FnvBasis;
        Put(Magic);
        Put(Format | (_recorder.MayHaveGap ? MayHaveGapFlag : 0) | (_checksum == null ? 0 : HasCrcFlag));
        Put((uint)_bootId);
        Put((uint)_sequence);
        Put((uint)(_nextChunk | (Chunks << 16)));
        Put((uint)_recorder.RateHz);
        Put((uint)_recorder.Frames);
        Put(_checksum == null ? 0 : _checksum.Crc32(_recorder.Samples, offset, count));
        Put(_headerHash);
        _mqtt.PublishInPlace(_topic, _header, _recorder.Samples, offset, count);
        _nextChunk++;
    }

    private void Put(uint word)
    {
        _headerHash = (_headerHash ^ word) * FnvPrime;
        for (int shift = 0; shift < 32; shift += 8)
        {
            _header[_headerLength++] = (byte)(word >> shift);
        }
    }
}
