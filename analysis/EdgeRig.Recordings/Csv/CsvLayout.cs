using EdgeRig.Recordings.Text;

namespace EdgeRig.Recordings.Csv;

/// <summary>Where a table's data stand, judged from its lower half, which no preamble reaches.</summary>
internal sealed class CsvLayout
{
    private readonly Dialect _dialect;

    public CsvLayout(RecordingFile file, List<TextLine> lines, Dialect dialect)
    {
        _dialect = dialect;
        int end = lines.FindLastIndex(line => dialect.Cells(line).Any(cell => cell.HasValue)) + 1;
        Cell[][] body = [.. Dialect.Sample(lines.GetRange(0, end), end / 2).Select(dialect.Cells).Where(row => row.Any(cell => cell.HasValue))];
        // A few rows under a long preamble are the only ones that start with a number.
        body = body.Where(row => row[0].HasValue).ToArray() is { Length: > 0 } led && (led.Length * 2 >= body.Length || body[^1][0].HasValue) ? led : body;
        NumberColumns = [.. Enumerable.Range(0, body.Select(row => row.Length).DefaultIfEmpty().Max())
            .Where(column => 2 * body.Count(row => column < row.Length && (row[column].HasValue || row[column].Kind is CellKind.Garbled or CellKind.Missing)) >= body.Length)];
        FirstData = NumberColumns.Length == 0 ? -1 : FindFirstData(lines);
        if (FirstData < 0)
        {
            throw lines.Count == 0
                ? file.Error(Codes.NoData, null, "the file is empty.", "Check that it is the recording you meant.")
                : file.Error(Codes.NoData, lines[^1].Number, $"no rows of numbers were found; the last line is {TextLine.Quote(lines[^1].Text.Span)}.", "A recording has one column for each channel and one row for each sample, with plain numbers.");
        }
    }

    /// <summary>The columns in which most rows have a number.</summary>
    public int[] NumberColumns { get; }

    /// <summary>The index of the first data row among the lines.</summary>
    public int FirstData { get; }

    /// <summary>True for a row that starts as data do, even if a later cell is spoilt.</summary>
    public bool StartsAsData(List<ReadOnlyMemory<char>> cells)
    {
        CellKind lead = NumberColumns[0] < cells.Count ? _dialect.Parse(cells[NumberColumns[0]].Span).Kind : CellKind.Empty;
        return lead == CellKind.Empty ? cells.Any(cell => _dialect.Parse(cell.Span) is { HasValue: true } or { Kind: CellKind.Missing }) : lead != CellKind.Text;
    }

    private int FindFirstData(List<TextLine> lines)
    {
        int first = lines.FindIndex(IsWholeRow);
        if (first < 0)
        {
            return lines.FindIndex(line => Numbers(line).Any(cell => cell.HasValue));
        }
        // Bare numbers above the only row of names, such as a date or a rate, belong to the preamble.
        int names = lines.FindIndex(0, Math.Min(first + 4, lines.Count), line => Numbers(line).All(cell => cell.Kind == CellKind.Text));
        if (names > first && lines.FindIndex(names, IsWholeRow) is > 0 and int below)
        {
            first = below;
        }
        // The first rows may have gaps or spoilt cells, and must not pass for headings.
        while (first > 0 && _dialect.Cells(lines[first - 1]).Length > 1 && Numbers(lines[first - 1]) is var above
            && (above[0].HasValue || above[0].Kind == CellKind.Garbled || (!above.Any(cell => cell.IsWords) && above.Any(cell => cell.Kind != CellKind.Empty) && names < first - 1 && names >= 0))
            && !_dialect.Cells(lines[first - 1]).Take(NumberColumns[0]).SequenceEqual([new Cell(CellKind.Text)]))
        {
            first--;
        }
        return first;
    }

    private bool IsWholeRow(TextLine line) =>
        Numbers(line) is var cells && !cells.Any(cell => cell.IsWords) && cells.Count(cell => cell.HasValue) >= Math.Min(2, cells.Length);

    private Cell[] Numbers(TextLine line)
    {
        Cell[] cells = _dialect.Cells(line);
        return [.. NumberColumns.Select(column => column < cells.Length ? cells[column] : new Cell(CellKind.Empty))];
    }
}
