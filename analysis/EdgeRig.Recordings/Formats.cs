using System.Text;
using System.Text.RegularExpressions;
using EdgeRig.Inputs;
using EdgeRig.Recordings.Csv;
using EdgeRig.Recordings.Lvm;

namespace EdgeRig.Recordings;

/// <summary>Tells a file's format from its first bytes. A new format is one more row in <see cref="Known"/>.</summary>
internal static partial class Formats
{
    private const int StartBytes = 8192, StrayControlCodes = 3;

    // The first that matches is taken, so text with no mark of its own comes last.
    private static readonly Format[] Known =
    [
        new("a TDMS file", start => start.Raw.StartsWith("TDS", StringComparison.Ordinal) && start.Raw is [_, _, _, 'm' or 'h', ..]),
        new("a WAV file", start => start.Raw is ['R', _, _, _, _, _, _, _, 'W', 'A', 'V', 'E', ..]),
        new("a MATLAB file", start => start.Raw.StartsWith("MATLAB ", StringComparison.Ordinal) && start.Raw.Contains("MAT-file", StringComparison.Ordinal)),
        new("an HDF5 file", start => start.Raw is ['\x89', 'H', 'D', 'F', ..]),
        new("an xlsx workbook or another zip archive", start => start.Raw is ['P', 'K', '\x03', '\x04', ..]),
        new("an xls workbook", start => start.Raw is ['\xD0', '\xCF', '\x11', '\xE0', ..]),
        new("a gzip archive", start => start.Raw is ['\x1F', '\x8B', ..]),
        new("a UFF file", start => UffStart().IsMatch(start.Text)),
        new("a binary file", start => start.Text.TrimEnd('\0').Count(letter => letter < '\t') > StrayControlCodes),
        new("a LabVIEW LVM file", start => LvmReader.Recognises(start.Text), LvmReader.Read),
        new("delimited text", _ => true, CsvReader.Read),
    ];

    public static Recording Read(string path, CancellationToken interrupted)
    {
        var file = new RecordingFile(path, interrupted);
        byte[] bytes = file.FirstBytes(StartBytes);
        var start = new Start(Encoding.Latin1.GetString(bytes), TextFile.Decode(bytes));
        Format format = Known.First(each => each.Recognises(start));
        return format.Read?.Invoke(file)
            ?? throw file.Error(Codes.UnsupportedFormat, null, $"this is {format.Description}, which EdgeRig does not read.", "Export it as CSV or LabVIEW LVM.");
    }

    [GeneratedRegex(@"\A\s*    -1 *\r*\n +(15|18|55|58|82|151|164|18\d\d|24\d\d)(b| *\r*\n(?! *[-+.\d]+ *\r*\n *[-+.\d]+ *\r*\n))")]
    private static partial Regex UffStart();

    /// <summary>A file's first bytes, one to a character and decoded as text.</summary>
    private sealed record Start(string Raw, string Text);

    private sealed record Format(string Description, Func<Start, bool> Recognises, Func<RecordingFile, Recording>? Read = null);
}
