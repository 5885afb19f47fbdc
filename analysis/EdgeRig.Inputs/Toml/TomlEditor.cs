using System.Text.Json;
using System.Text.RegularExpressions;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace EdgeRig.Inputs.Toml;

/// <summary>Changes one value in a TOML file, and leaves its other keys and its comments as they are.</summary>
public static partial class TomlEditor
{
    /// <param name="dottedKey">Such as <c>sweep.amplitude</c>. It is added where it is absent.</param>
    /// <param name="value">A number, a boolean or a quoted string stands as it is. Anything else, such as <c>2.5 um</c>, is quoted.</param>
    public static TextFile Set(TextFile file, string dottedKey, string value)
    {
        if (!DottedKey().IsMatch(dottedKey))
        {
            throw new InputException(null, $"\"{dottedKey}\" is not a key.", "Write the section and the key, as in sweep.amplitude.");
        }
        TomlDocument.Parse(file);   // for its errors
        string text = file.Text.ReplaceLineEndings("\n");
        text += text.Length == 0 || text.EndsWith('\n') ? "" : "\n";
        DocumentSyntax document = SyntaxParser.Parse(text, file.Name, true);
        string literal = Literal().IsMatch(value) ? value : JsonSerializer.Serialize(value, Quoting);

        // Every place that holds keys: the top of the file, each [section], and each { inline table }.
        List<Holder> holders = [new("", document.KeyValues, InsertAt: 0, "{0}\n")];
        holders.AddRange(document.Tables.OfType<TableSyntax>().Select(table =>
            new Holder($"{NameOf(table.Name)}.", table.Items, text.IndexOf('\n', ((SyntaxNode?)table.Items.LastOrDefault()?.Value ?? table.Name ?? (SyntaxNode)table).Span.End.Offset) + 1, "{0}\n")));
        for (int next = 0; next < holders.Count; next++)
        {
            foreach (KeyValueSyntax pair in holders[next].Pairs)
            {
                string name = holders[next].Prefix + NameOf(pair.Key);
                if (name == dottedKey && pair.Value?.Span is SourceSpan old)
                {
                    return file with { Text = text[..old.Start.Offset] + literal + text[(old.End.Offset + 1)..] };
                }
                if (pair.Value is InlineTableSyntax inline)
                {
                    KeyValueSyntax[] pairs = [.. inline.Items.Select(item => item.KeyValue).OfType<KeyValueSyntax>()];
                    holders.Add(new($"{name}.", pairs, inline.Span.Start.Offset + 1, pairs.Length == 0 ? " {0} " : " {0},"));
                }
            }
        }

        Holder nearest = holders.Where(holder => dottedKey.StartsWith(holder.Prefix, StringComparison.Ordinal)).MaxBy(holder => holder.Prefix.Length) ?? holders[0];
        int lastDot = dottedKey.LastIndexOf('.');
        bool needsSection = nearest.Prefix.Length == 0 && lastDot > 0 && !document.KeyValues.Any(pair => NameOf(pair.Key).Split('.')[0] == dottedKey.Split('.')[0]);
        return file with
        {
            Text = needsSection
                ? $"{text}{(text.Length == 0 ? "" : "\n")}[{dottedKey[..lastDot]}]\n{dottedKey[(lastDot + 1)..]} = {literal}\n"
                : text.Insert(nearest.InsertAt, nearest.Layout.Replace("{0}", $"{dottedKey[nearest.Prefix.Length..]} = {literal}")),
        };
    }

    private static JsonSerializerOptions Quoting { get; } = new() { Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private static string NameOf(KeySyntax? key) => string.Join('.', TomlDocument.Names(key));

    [GeneratedRegex(@"^[\w-]+(\.[\w-]+)*$")]
    private static partial Regex DottedKey();

    [GeneratedRegex("""^(-?(0|[1-9]\d{0,17})(\.\d+)?([eE][+-]?\d+)?|true|false|"[^"\\\n]*")$""")]
    private static partial Regex Literal();

    private sealed record Holder(string Prefix, IEnumerable<KeyValueSyntax> Pairs, int InsertAt, string Layout);
}
