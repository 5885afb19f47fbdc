using System.Text.RegularExpressions;
using EdgeRig.Recordings.Text;

namespace EdgeRig.Recordings.Lvm;

/// <summary>The tagged rows above a run of data. A channel's value stands in the same place in each row.</summary>
internal sealed partial class LvmHeader
{
    public const string Headings = "X_Value";

    private readonly Dictionary<string, (int Line, string[] Cells)> _rows = new(StringComparer.OrdinalIgnoreCase);

    public void Add(int line, string[] cells) => _rows[cells[0]] = (line, cells);

    public int? LineOf(string tag) => _rows.TryGetValue(tag, out (int Line, string[] Cells) row) ? row.Line : null;

    public string[] Row(string tag) => _rows.GetValueOrDefault(tag).Cells ?? [];

    /// <summary>LabVIEW writes a separator or line break inside a text as a backslash and two hex digits.</summary>
    public string? Text(string tag, int column) => Row(tag).ElementAtOrDefault(column) is { Length: > 0 } text
        ? Escape().Replace(text, escape => escape.Value == @"\2C" ? "," : " ").Trim()
        : null;

    /// <summary>Headers and data do not always agree on the decimal mark, so either is taken.</summary>
    public double? Number(string tag, int column) =>
        Cell.Parse(Text(tag, column)?.Replace(',', '.'), '.') is { Kind: CellKind.Number } cell ? cell.Value : null;

    [GeneratedRegex(@"\\(2C|09|0A|0D)")]
    private static partial Regex Escape();
}
