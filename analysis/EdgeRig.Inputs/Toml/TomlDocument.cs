using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace EdgeRig.Inputs.Toml;

/// <summary>Turns TOML text into sections that remember the line of every key.</summary>
public static class TomlDocument
{
    /// <summary>The newest <c>schema_version</c> that this release reads. A file without one is version 1.</summary>
    public const int SchemaVersion = 1;

    public static TomlSection Parse(TextFile file)
    {
        var root = new TomlSection(file.Name, path: "", line: 1);
        DocumentSyntax document = ParseSyntax(file);
        foreach (KeyValueSyntax pair in document.KeyValues)
        {
            Add(root, pair);
        }
        foreach (TableSyntaxBase table in document.Tables)
        {
            string[] names = Names(table.Name);
            int line = LineOf(table.Name ?? (SyntaxNode)table);
            TomlSection parent = names[..^1].Aggregate(root, (section, name) => section.Child(name, line));
            TomlSection target = table is TableArraySyntax ? parent.AppendChild(names[^1], line) : parent.Child(names[^1], line);
            foreach (KeyValueSyntax pair in table.Items)
            {
                Add(target, pair);
            }
        }
        if (root.OptionalWholeNumber("schema_version", Bounds.Positive) > SchemaVersion)
        {
            throw root.Error("schema_version", $"the file's schema_version is newer than {SchemaVersion}, the newest that this EdgeRig reads.", "Upgrade EdgeRig.");
        }
        root.Remove("schema_version");
        return root;
    }

    private static DocumentSyntax ParseSyntax(TextFile file)
    {
        string text = file.Text.ReplaceLineEndings("\n");
        try
        {
            DocumentSyntax document = SyntaxParser.Parse(text, file.Name, true);
            DiagnosticMessage? first = document.Diagnostics.Where(message => message.Kind == DiagnosticMessageKind.Error).MinBy(message => message.Span.Start.Line);
            return first is null ? document : throw SyntaxError(file.Name, text, first.Span.Start.Line, first.Message);
        }
        catch (TomlException error)
        {
            throw SyntaxError(file.Name, text, (error.Line ?? 1) - 1, error.Message);
        }
    }

    private static InputException SyntaxError(string name, string text, int lineIndex, string message)
    {
        string[] pair = (text.Split('\n').ElementAtOrDefault(lineIndex) ?? "").Split('#')[0].Split('=', 2, StringSplitOptions.TrimEntries);
        bool lacksQuotes = pair is [{ Length: > 0 and < 40 }, { Length: > 0 and < 80 } value] && !value.AsSpan().ContainsAny("\"'[{") && !double.TryParse(value, out _);
        string hint = lacksQuotes ? $"Write {pair[0]} = \"{pair[1].Trim('“', '”')}\", in straight quotes." : "Each line is a [section] or key = \"value\", and each key stands once.";
        string cause = string.Concat(message.Split('\n')[0].Where(letter => !char.IsControl(letter)).Take(160)).TrimEnd('.');
        return new InputException(new Place(name, lineIndex + 1), $"this is not valid TOML: {cause}.", hint);
    }

    private static void Add(TomlSection section, KeyValueSyntax pair)
    {
        string[] names = Names(pair.Key);
        int line = LineOf(pair.Key ?? (SyntaxNode)pair);
        TomlSection owner = names[..^1].Aggregate(section, (parent, name) => parent.Child(name, line));
        owner.Set(names[^1], Convert(owner, names[^1], pair.Value, line), line);
    }

    private static object Convert(TomlSection owner, string key, ValueSyntax? value, int line)
    {
        switch (value)
        {
            case StringValueSyntax text: return text.Value ?? "";
            case IntegerValueSyntax integer: return (double)integer.Value;
            case FloatValueSyntax number: return number.Value;
            case BooleanValueSyntax truth: return truth.Value;
            case DateTimeValueSyntax date: return date.Token?.Text ?? date.Value.ToString();
            case ArraySyntax array:
                return array.Items.Select(item => Convert(owner, key, item.Value, Math.Max(line, LineOf(item.Value ?? (SyntaxNode)item)))).ToList();
            case InlineTableSyntax table:
                TomlSection section = owner.NewChild(key, line);
                foreach (KeyValueSyntax pair in table.Items.Select(item => item.KeyValue).OfType<KeyValueSyntax>())
                {
                    Add(section, pair);
                }
                return section;
            default: throw owner.Error(key, $"{key} has no value.", "Give it one, or remove it.");
        }
    }

    internal static string[] Names(KeySyntax? key) =>
        [Name(key?.Key), .. key?.DotKeys.Select(part => Name(part.Key)) ?? []];

    private static string Name(BareKeyOrStringValueSyntax? part) =>
        (part is StringValueSyntax quoted ? quoted.Value : (part as BareKeySyntax)?.Key?.Text) ?? "";

    private static int LineOf(SyntaxNode node) => node.Span.Start.Line + 1;
}
