using System.Text.RegularExpressions;
using EdgeRig.Recordings.Text;

namespace EdgeRig.Recordings.Csv;

/// <summary>What the lines above the data say: names, units and perhaps a rate. Titles and other settings are passed over.</summary>
internal sealed partial class CsvHeader
{
    private readonly Dialect _dialect;
    private readonly int[] _numberColumns;
    private readonly List<Heading> _headings = [];

    public CsvHeader(RecordingFile file, IReadOnlyList<TextLine> lines, Dialect dialect, int[] numberColumns)
    {
        (_dialect, _numberColumns) = (dialect, numberColumns);
        Row[] rows = [.. lines.Select(line => new Row(line.Number, Words(line)))];
        (Row? names, Row? units) = FindNamesAndUnits(rows);
        Line = (names ?? units)?.Line;
        for (int column = 0; column < Math.Max(names?.Cells.Length ?? 0, units?.Cells.Length ?? 0); column++)
        {
            Heading heading = Heading.Parse(names?[column] ?? "");
            string under = units?[column] ?? "";
            if (column > numberColumns[^1] && dialect.Parse(under).HasValue)
            {
                // Rigol keeps settings to the right of the headings, with their values in the units row.
                StatedRateHz ??= RateIn($"{heading.Written} = {under}");
                heading = Heading.None;
            }
            else if (Heading.UnitIn(under) is string unit and not "Value" && !UnitsLabel().IsMatch(unit))
            {
                heading = heading with { Name = heading.Unit is null || heading.Unit == unit || heading.Written is [.., ')' or ']'] ? heading.Name : heading.Written, Unit = unit };
            }
            _headings.Add(heading);
        }
        foreach (Row row in rows.Where(row => UnitsLabel().IsMatch(row[0])))
        {
            TakeUnits(row);
        }
        StatedRateHz ??= lines.Select(line => RateIn(line.Text.ToString())).FirstOrDefault(rate => rate is not null);
        if (rows is [.., Row last] && HoldsValues(last) && IsWide(last) && !IsSetting(last))
        {
            file.Warn(Codes.TextIgnored, last.Line, $"{TextLine.Quote(lines[^1].Text.Span)} has numbers, but is taken as part of the header.", "If it is the first sample, correct it.");
        }
        else if (names is null && dialect.Separator == ' ' && lines.Count > 0)
        {
            file.Warn(Codes.TextIgnored, lines[^1].Number, "the words above the data do not match the columns one to one, so no names are taken from them.", "To name the columns, part the names by tabs.");
        }
    }

    /// <summary>The line of the headings, where there are any.</summary>
    public int? Line { get; }

    /// <summary>How many cells the headings have, empty ones too.</summary>
    public int Width => _headings.Count;

    public double? StatedRateHz { get; }

    public Heading this[int column] => column >= 0 && column < _headings.Count ? _headings[column] : Heading.None;

    private (Row? Names, Row? Units) FindNamesAndUnits(Row[] rows)
    {
        Row[] wide = [.. rows.Where(row => IsWide(row) && !HoldsValues(row)).TakeLast(3)];
        for (int i = wide.Length - 1; i >= 0; i--)
        {
            bool namesAbove = i > 0 && NamesEveryColumn(wide[i - 1]) && !IsUnits(wide[i - 1], sure: true);
            bool lastOrNearly = i == wide.Length - 1 || (namesAbove && IsUnits(wide[i], sure: true) && !UnitsLabel().IsMatch(wide[i][0]));
            if (lastOrNearly && IsUnits(wide[i], sure: !namesAbove))
            {
                return (namesAbove ? wide[i - 1] : null, wide[i]);
            }
        }
        // A remark may stand between the names and the data.
        Row? names = wide.LastOrDefault(row => NamesEveryColumn(row) && !IsSetting(row)) ?? wide.LastOrDefault(row => !IsSetting(row));
        int at = Array.IndexOf(wide, names);
        return (names, at > 0 && IsUnits(wide[at - 1], sure: true) && !UnitsLabel().IsMatch(wide[at - 1][0]) ? wide[at - 1] : null);
    }

    // A title fills one cell. With blanks as the separator, only the count of words tells it from headings.
    private bool IsWide(Row row) => _dialect.Separator == ' '
        ? row.Cells.Length == _numberColumns[^1] + 1
        : _numberColumns.Count(column => row[column].Length > 0) >= Math.Min(2, _numberColumns.Length) || (row[0].Length == 0 && row[_numberColumns[^1]].Length > 0);

    // Channels may be named 1 and 2, but not 1.5.
    private bool HoldsValues(Row row) => _numberColumns.Any(column => _dialect.Parse(row[column]).HasValue && !row[column].All(char.IsAsciiDigit));

    private bool NamesEveryColumn(Row row) => _numberColumns.Skip(1).All(column => row[column].Length > 0);

    private bool IsSetting(Row row) => row[0] is [.., ':' or '='] || RateIn(string.Join(' ', row.Cells)) is not null;

    /// <param name="sure">Names such as A and V are units too, so without names above, the row must also start with a unit of time or be in brackets.</param>
    private bool IsUnits(Row row, bool sure)
    {
        string[] cells = [.. _numberColumns.Select(column => row[column]).Where(cell => cell.Length > 0)];
        int known = cells.Count(cell => RecordedUnits.IsKnown(Heading.UnitIn(cell) ?? "-") || UnitsLabel().IsMatch(cell));
        bool timed = cells.Length > 0 && RecordedUnits.Seconds(Heading.UnitIn(cells[0])) is not null;
        return cells.Length > 0 && (timed || !Heading.Parse(cells[0]).NamesTime) && (cells.All(cell => cell is ['(' or '[', .., ')' or ']']) || (sure ? timed && known == cells.Length : timed || 2 * known > cells.Length));
    }

    // Rows of a preamble such as "Vertical Units,V,V", "Vertical Units,CH1:V" and "Horizontal Units,S".
    private void TakeUnits(Row row)
    {
        bool horizontal = row[0].StartsWith("horizontal", StringComparison.OrdinalIgnoreCase) || row[0][0] is 'x' or 'X' || row[0].StartsWith("time", StringComparison.OrdinalIgnoreCase);
        for (int column = horizontal ? 0 : 1; column < (horizontal ? Math.Min(Width, 1) : Width); column++)
        {
            if (!horizontal || !this[0].NamesCounter)
            {
                _headings[column] = this[column] with { Unit = this[column].Unit ?? Heading.UnitIn(row[horizontal ? 1 : column].Split(':')[^1]) };
            }
        }
    }

    private string[] Words(TextLine line)
    {
        string text = CommentMark().Replace(line.Text.ToString(), "");
        if (_dialect.Separator != ' ')
        {
            string[] cells = _dialect.Words(line with { Text = text.AsMemory() }), filled = [.. cells.Where(cell => cell.Length > 0)];
            // Headings lined up by eye have more than one tab between them.
            return _dialect.Separator == '\t' && cells[0].Length > 0 && filled.Length == _numberColumns.Length && filled.Length == _numberColumns[^1] + 1 ? filled : cells;
        }
        string[][] readings =
        [
            [.. WideGap().Split(text.Trim()).Select(word => word.Trim('"'))],
            [.. WordWithUnit().Matches(text).Select(word => word.Value.Trim('"'))],
        ];
        return readings.FirstOrDefault(words => words.Length == _numberColumns[^1] + 1) ?? [text];
    }

    private double? RateIn(string line)
    {
        if (line.Length > 500 || RateSetting().Match(line) is not { Success: true } setting
            || _dialect.Parse(setting.Groups["value"].ValueSpan) is not { Kind: CellKind.Number, Value: > 1e-30 and double value })
        {
            return null;
        }
        string unit = setting.Groups["unit"].Captures.LastOrDefault()?.Value ?? "";
        return setting.Groups["rate"].Success
            ? value * (unit.Length == 0 ? 1 : RecordedUnits.Hertz(SamplesPerSecond().Replace(unit, "Hz")))
            : 1 / (value * (unit.Length == 0 ? 1 : RecordedUnits.Seconds(unit)));
    }

    [GeneratedRegex(@"^\s*(#+|%|//)\s*(?=[^\s,;|])(?<!#(?=\t))(?<![#%]\t)")]
    private static partial Regex CommentMark();

    [GeneratedRegex(@"\s*[\t,;]\s*|\s{2,}")]
    private static partial Regex WideGap();

    [GeneratedRegex(@"""[^""]*""|[(\[][^)\]]*[)\]]|[^\s(\[]+(\s*[(\[][^)\]]*[)\]])?")]
    private static partial Regex WordWithUnit();

    [GeneratedRegex(@"^((vertical|horizontal|time|[xy])[-_ ]?)?(units?|einheit)\s*[:=]?$", RegexOptions.IgnoreCase)]
    private static partial Regex UnitsLabel();

    [GeneratedRegex("(samples|Sa?)/s(ec)?$|sps$", RegexOptions.IgnoreCase)]
    private static partial Regex SamplesPerSecond();

    [GeneratedRegex(
        """((?<rate>\b(sampl(e|ing)|scan)[-_ ]?(rate|freq(uency)?)|\bfs|^\W*rate|\babtastrate)|\bsampl(e|ing)[-_ ]?(interval|period)|^\W*increment|\btime[-_ ]?step|\bdt|\bdelta[-_ ]?[xt])"""
        + """(_(?<unit>[a-z]+)|\s*[(\[](?<unit>[^)\]]+)[)\]])?[\s"=:,;|]+(?<value>\d([\d.,]| (?=\d{3}))*(?<=\d)(e[-+]?\d+)?)([\s",;|]*(?<unit>[a-zµμ][a-z/]*))?""",
        RegexOptions.IgnoreCase)]
    private static partial Regex RateSetting();

    private sealed record Row(int Line, string[] Cells)
    {
        public string this[int column] => column < Cells.Length ? Cells[column] : "";
    }
}
