using System.Buffers;

namespace EdgeRig.Recordings.Text;

/// <summary>A line of a text file, with its number from 1.</summary>
/// <param name="IsOpenEnded">The file ends with this line and no line break, so it may have been cut off.</param>
internal readonly record struct TextLine(int Number, ReadOnlyMemory<char> Text, bool IsOpenEnded = false)
{
    private const int MostLinesInCell = 4;

    private static readonly SearchValues<char> Filler = SearchValues.Create(" \t\r\n,;|\"\u00A0");

    /// <summary>The lines that hold more than blanks and separators. They may end in LF, CR LF, CR CR LF or CR.</summary>
    public static List<TextLine> Read(RecordingFile file)
    {
        // A logger that lost power leaves zeros at the end, and DOS left Ctrl+Z.
        ReadOnlyMemory<char> rest = file.ReadText().AsMemory().TrimEnd("\0\x1A");
        char lineBreak = rest.Span.TrimEnd().Contains('\n') ? '\n' : '\r';
        var lines = new List<TextLine>();
        for (int number = 1; !rest.IsEmpty;)
        {
            int length = LengthOfRow(rest.Span, lineBreak);
            ReadOnlyMemory<char> text = rest[..length];
            if (text.Span.ContainsAnyExcept(Filler))
            {
                lines.Add(new TextLine(number, text.TrimEnd("\r\n"), length == rest.Length && text.Span[^1] is not ('\r' or '\n')));
            }
            number += text.Span.Count(lineBreak) + 1;
            rest = rest[Math.Min(length + 1, rest.Length)..];
        }
        return lines;
    }

    /// <summary>Users' text, cut short to stand in a message.</summary>
    public static string Quote(ReadOnlySpan<char> text) => text.Length <= 40 ? $"\"{text}\"" : $"\"{text[..40]}...\"";

    // A quoted cell may hold line breaks. A stray quote, such as an inch mark, must not swallow the rows below it.
    private static int LengthOfRow(ReadOnlySpan<char> text, char lineBreak)
    {
        int first = text.IndexOf(lineBreak) is >= 0 and int found ? found : text.Length, quote = text[..first].LastIndexOf('"');
        if (quote < 0 || text[..first].Count('"') % 2 == 0 || (quote > 0 && text[quote - 1] is not (',' or ';' or '\t' or '|')))
        {
            return first;
        }
        for (int end = first, lines = 1; end < text.Length && lines < MostLinesInCell; lines++)
        {
            end = text[(end + 1)..].IndexOf(lineBreak) is >= 0 and int next ? end + 1 + next : text.Length;
            if (text[..end].Count('"') % 2 == 0)
            {
                return end;
            }
        }
        return first;
    }
}
