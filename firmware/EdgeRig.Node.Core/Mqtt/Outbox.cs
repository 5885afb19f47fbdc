using System;
using EdgeRig.Node.Core.Hardware;

namespace EdgeRig.Node.Core.Mqtt;

/// <summary>MQTT packets on their way out. Small ones are copied here; one large body at a time is sent from where it lies.</summary>
internal sealed class Outbox
{
    private const int LongestFixedHeader = 5;

    private readonly byte[] _bytes = new byte[4096];
    private byte[]? _body;
    private int _length, _sent, _bodyFollows, _bodyAt, _bodyEnd;

    public bool IsEmpty => _sent == _length && _body == null;

    public void Clear()
    {
        _length = 0;
        _sent = 0;
        _body = null;
    }

    /// <summary>Writes a packet's fixed header. False, with nothing written, when the packet would not fit.</summary>
    public bool TryBegin(int firstByte, int copiedBytes, int bodyBytes)
    {
        if (_length + LongestFixedHeader + copiedBytes > _bytes.Length)
        {
            return false;
        }
        PutByte(firstByte);
        int remaining = copiedBytes + bodyBytes;
        for (; remaining > 0x7F; remaining >>= 7)
        {
            PutByte(remaining | 0x80);
        }
        PutByte(remaining);
        return true;
    }

    public void PutByte(int value) => _bytes[_length++] = (byte)value;

    public void PutUInt16(int value)
    {
        PutByte(value >> 8);
        PutByte(value);
    }

    public void PutWithLength(byte[] bytes)
    {
        PutUInt16(bytes.Length);
        Put(bytes, bytes.Length);
    }

    public void Put(byte[] bytes, int count)
    {
        Array.Copy(bytes, 0, _bytes, _length, count);
        _length += count;
    }

    public void Attach(byte[] body, int offset, int count)
    {
        _body = body;
        _bodyFollows = _length;
        _bodyAt = offset;
        _bodyEnd = offset + count;
    }

    /// <summary>Gives the link as much as it takes now.</summary>
    public void Flush(ILink link)
    {
        if (_body != null)
        {
            SendCopied(link, _bodyFollows);
            _bodyAt += _sent == _bodyFollows ? link.Send(_body, _bodyAt, _bodyEnd - _bodyAt) : 0;
            if (_bodyAt < _bodyEnd)
            {
                return;
            }
            _body = null;
        }
        SendCopied(link, _length);
        if (IsEmpty)
        {
            Clear();
        }
    }

    private void SendCopied(ILink link, int end) => _sent += _sent < end ? link.Send(_bytes, _sent, end - _sent) : 0;
}
