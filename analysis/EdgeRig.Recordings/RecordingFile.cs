using EdgeRig.Inputs;

namespace EdgeRig.Recordings;

/// <summary>A file while it is read: its bytes, and the warnings so far.</summary>
internal sealed class RecordingFile(string path, CancellationToken interrupted)
{
    private const int LargestInMemoryBytes = 500_000_000;

    private readonly List<RecordingWarning> _warnings = [];
    private byte[]? _piped;

    public CancellationToken Interrupted => interrupted;

    /// <summary>A new stream that can seek, at the file's start. A pipe can be read only once, so its bytes are kept.</summary>
    public Stream Open()
    {
        if (_piped is null)
        {
            FileStream stream = UserFile.OpenRead(path);
            if (stream.CanSeek)
            {
                return stream;
            }
            using (stream)
            {
                _piped = ReadToEnd(stream);
            }
        }
        return new MemoryStream(_piped, writable: false);
    }

    public byte[] FirstBytes(int most)
    {
        using Stream stream = Open();
        var bytes = new byte[most];
        return bytes[..stream.ReadAtLeast(bytes, most, throwOnEndOfStream: false)];
    }

    public string ReadText()
    {
        using Stream stream = Open();
        return TextFile.Decode(ReadToEnd(stream));
    }

    public Flaw Flaw(string code, int? line, string cause, string remedy) => new(code, new Place(path, line), cause, remedy);

    public InputException Error(string code, int? line, string cause, string remedy) => Flaw(code, line, cause, remedy).AsError();

    public void Warn(string code, int? line, string cause, string remedy) => Warn(Flaw(code, line, cause, remedy));

    public void Warn(Flaw flaw) => _warnings.Add(flaw.AsWarning());

    public Recording Holding(string format, IReadOnlyList<Channel> channels) => new(path, format, channels, [.. _warnings.Distinct()]);

    private byte[] ReadToEnd(Stream stream)
    {
        long known = stream.CanSeek ? stream.Length : 0;
        using var bytes = new MemoryStream((int)(known <= LargestInMemoryBytes ? known : 0));
        var block = new byte[1 << 16];
        for (int count; (count = stream.Read(block)) > 0;)
        {
            if (Math.Max(known, bytes.Length + count) > LargestInMemoryBytes)
            {
                throw Error(Codes.FileTooLarge, null, $"the file is larger than {LargestInMemoryBytes / 1_000_000} MB.", "Cut out the part that you need.");
            }
            bytes.Write(block, 0, count);
        }
        return bytes.Length == bytes.Capacity ? bytes.GetBuffer() : bytes.ToArray();
    }
}
