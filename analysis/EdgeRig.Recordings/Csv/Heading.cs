using System.Text.RegularExpressions;

namespace EdgeRig.Recordings.Csv;

/// <summary>What stands above a column: the text as written, and the name and unit in it.</summary>
internal sealed partial record Heading(string? Written, string? Name, string? Unit)
{
    public static readonly Heading None = new(null, null, null);

    public bool NamesTime => Name is not null && TimeName().IsMatch(Name);

    public bool NamesCounter => Unit is "Sequence" || (Name is not null && CounterName().IsMatch(Name));

    public bool NamesComment => Name is not null && CommentName().IsMatch(Name);

    public bool NamesFrequency => Unit is null ? Name?.StartsWith("freq", StringComparison.OrdinalIgnoreCase) == true : RecordedUnits.Hertz(Unit) is not null;

    /// <summary>Reads <c>Force (N)</c>, <c>Force [N]</c>, <c>F / N</c>, <c>Force in N</c> and <c>force_N</c>.</summary>
    public static Heading Parse(string text)
    {
        text = text.Replace('（', '(').Replace('）', ')').Replace('［', '[').Replace('］', ']').Trim();
        if (text.Length is 0 or > 200)
        {
            return text.Length == 0 ? None : new Heading(text, text, null);
        }
        // Round brackets also hold remarks, as in "Response (Trigger)".
        if (Bracketed().Match(text) is { Success: true } match
            && (text[^1] == ']' || match.Groups["name"].Length == 0 || RecordedUnits.IsKnown(match.Groups["unit"].Value.Trim())))
        {
            return new Heading(text, NameIn(match.Groups["name"].Value), OrNull(match.Groups["unit"].Value));
        }
        if (text.Contains('/') && RecordedUnits.Motion(text) is not null)
        {
            return new Heading(text, text, text);
        }
        foreach (Match mark in UnitMark().Matches(text))
        {
            string unit = text[(mark.Index + mark.Length)..];
            bool weakMark = mark.Value.Trim() is "" or "_";
            if (mark.Index > 0 && RecordedUnits.IsKnown(unit) && (!weakMark || PlainUnit().IsMatch(unit)))
            {
                return new Heading(text, NameIn(text[..mark.Index]), unit);
            }
        }
        return new Heading(text, NameIn(text), null);
    }

    /// <summary>A cell of a units row, without its brackets.</summary>
    public static string? UnitIn(string cell) => OrNull(cell is ['(' or '[', .., ')' or ']'] ? cell[1..^1] : cell) is string unit and not "-" ? unit : null;

    // CASSY Lab writes a quoted name and then a symbol.
    private static string? NameIn(string text) => OrNull(QuotedName().Match(text) is { Success: true } quoted ? quoted.Groups[1].Value : text);

    private static string? OrNull(string text) => text.Trim() is { Length: > 0 } trimmed ? trimmed : null;

    [GeneratedRegex(@"^(?<name>.*?)[\s_]*(\((?<unit>([^()]|\([^()]*\))*)\)|\[(?<unit>[^\[\]]*)\])$")]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"\s*[/,]\s*| in |[_ ]")]
    private static partial Regex UnitMark();

    // After a mere blank or underscore, only what is hardly anything else: "Channel A" and "F_in" have no unit.
    [GeneratedRegex(@"^([mun]?s|sec|seconds|[km]?N|k?n|lbf|[mµμunc]m|m|m?V|g|k?[Hh]z|[kM]?Pa|([mµμu]?m|in)(/|_per_|_)s(\^?2|²)?)$")]
    private static partial Regex PlainUnit();

    [GeneratedRegex("^(?:\\w+=)?\"([^\"]+)\"")]
    private static partial Regex QuotedName();

    [GeneratedRegex(@"^(t\d?|x[-_ ]?(axis|value)|((elapsed|relative|rel\.?|sample|date)[-_ ]?)?time([-_ ]?(stamp|\d+))?|elapsed|zeit|temps|tiempo|tempo|tijd)$", RegexOptions.IgnoreCase)]
    private static partial Regex TimeName();

    [GeneratedRegex(@"^(#|n|i|no\.?|nr\.?|idx|id|(sample|scan|point|row|record|(sub ?)?frame)s?([-_ ]?(no\.?|nr\.?|number|index|#))?|index|sequence|count(er)?|unnamed: 0)$", RegexOptions.IgnoreCase)]
    private static partial Regex CounterName();

    [GeneratedRegex("^(comment|note|remark|kommentar|bemerkung)(s|en)?$", RegexOptions.IgnoreCase)]
    private static partial Regex CommentName();
}
