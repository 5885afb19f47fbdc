using System.Text;

namespace EdgeRig.Inputs;

/// <summary>A user's text, with the name by which errors call it.</summary>
public sealed record TextFile(string Name, string Text)
{
    private static readonly UTF8Encoding StrictUtf8 = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    /// <summary>Reads a file of at most <paramref name="maxBytes"/>, in UTF-8, UTF-16 or Windows-1252.</summary>
    public static TextFile Read(string path, int maxBytes = 1 << 20)
    {
        using FileStream stream = UserFile.OpenRead(path);
        using var bytes = new MemoryStream();
        var block = new byte[1 << 16];
        for (int count; (count = stream.Read(block)) > 0;)
        {
            if (bytes.Length + count > maxBytes)
            {
                throw new InputException(new Place(path), $"the file is larger than {maxBytes / 1024} kB.", "Check that it is the file you meant.");
            }
            bytes.Write(block, 0, count);
        }
        return new TextFile(path, Decode(bytes.GetBuffer().AsSpan(0, (int)bytes.Length)));
    }

    /// <summary>Decodes text as editors and spreadsheets save it, and drops a byte-order mark.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        Encoding? utf16 = bytes switch
        {
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
        try
        {
            return (utf16 ?? StrictUtf8).GetString(bytes).TrimStart('\uFEFF');
        }
        catch (DecoderFallbackException)
        {
            return (CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1).GetString(bytes);
        }
    }
}
