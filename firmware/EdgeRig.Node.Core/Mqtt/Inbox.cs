using EdgeRig.Node.Core.Hardware;

namespace EdgeRig.Node.Core.Mqtt;

/// <summary>Gathers one MQTT packet at a time from bytes that arrive in any pieces.</summary>
internal sealed class Inbox
{
    private const int NoPacket = -1, MaxLengthShift = 21;

    private int _lengthShift, _received;
    private bool _hasLength;

    public byte[] Body { get; } = new byte[1024];

    /// <summary>The packet's type and flags.</summary>
    public int FirstByte { get; private set; } = NoPacket;

    public int Length { get; private set; }

    /// <summary>The body did not fit, and has been read away.</summary>
    public bool IsOversized => Length > Body.Length;

    public void Clear()
    {
        FirstByte = NoPacket;
        Length = 0;
        _lengthShift = 0;
        _received = 0;
        _hasLength = false;
    }

    /// <summary>True when a whole packet has arrived. It stays until the next call.</summary>
    public bool TryRead(ILink link)
    {
        if (_hasLength && _received == Length)
        {
            Clear();
        }
        while (!_hasLength && link.Receive(Body, 0, 1) == 1)
        {
            TakeHeaderByte(Body[0]);
        }
        if (_hasLength && _received < Length)
        {
            int missing = Length - _received;
            _received += IsOversized ? link.Receive(Body, 0, missing < Body.Length ? missing : Body.Length) : link.Receive(Body, _received, missing);
        }
        return _hasLength && _received == Length;
    }

    private void TakeHeaderByte(int value)
    {
        if (FirstByte == NoPacket)
        {
            FirstByte = value;
            return;
        }
        Length |= (value & 0x7F) << _lengthShift;
        _hasLength = value < 0x80 || _lengthShift == MaxLengthShift;
        _lengthShift += 7;
    }
}
