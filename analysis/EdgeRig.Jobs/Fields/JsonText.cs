using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using EdgeRig.Inputs;

namespace EdgeRig.Jobs.Fields;

/// <summary>Reads JSON that people and their scripts wrote, and quotes it back in errors.</summary>
internal static partial class JsonText
{
    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        AllowDuplicateProperties = false,
        MaxDepth = 32,
    };

    public static JsonObject ParseObject(string text, string? source = null) =>
        Parse(text, source) as JsonObject
        ?? throw new InputException(source is null ? null : new Place(source), "This is not a JSON object.", "Write one, as in { \"key\": 1.5 }.");

    public static JsonNode? Parse(string text, string? source)
    {
        try
        {
            JsonNode? node = ParseWithBareNaN(text);
            if (text.Contains("\\u", StringComparison.Ordinal))
            {
                // Half a surrogate pair parses, and throws only when it is read.
                _ = node?.ToJsonString();
            }
            return node;
        }
        catch (Exception error) when (error is JsonException or ArgumentException or InvalidOperationException)
        {
            int? line = error is JsonException { LineNumber: long index } && text.Contains('\n') ? (int)index + 1 : null;
            string cause = error.Message.Split(" LineNumber:")[0].Split(" Change the reader")[0];
            throw new InputException(source is null ? null : new Place(source, line), $"This is not valid JSON: {Shorten(cause, 160)}", "Check its quotes, commas and brackets.");
        }
    }

    /// <summary>The keys that address an answer, from as much of a broken request as can be read.</summary>
    public static JsonObject SalvageEnvelope(string text)
    {
        var found = new JsonObject();
        var reader = new Utf8JsonReader(Encoding.UTF8.GetBytes(text));
        try
        {
            while (reader.Read())
            {
                if (reader is { TokenType: JsonTokenType.PropertyName, CurrentDepth: 1 } && reader.GetString() is ("id" or "job" or "reply_to") and string key && reader.Read())
                {
                    found[key] = reader.TokenType switch
                    {
                        JsonTokenType.String => reader.GetString(),
                        JsonTokenType.Number => JsonNode.Parse(reader.ValueSpan),
                        _ => null,
                    };
                }
            }
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            // The rest is lost.
        }
        return found;
    }

    /// <summary>Null when the node is not a number.</summary>
    public static double? Number(JsonNode? node) => node switch
    {
        JsonValue value when value.TryGetValue(out double number) => number,
        JsonValue value when value.GetValueKind() == JsonValueKind.Number => double.Parse(value.ToJsonString()),
        _ => null,
    };

    public static string Show(JsonNode? node) => Shorten(Number(node) is double number ? $"{number}" : node?.ToJsonString() ?? "null");

    public static string Shorten(string text, int length = 60) => text.Length <= length ? text : $"{text[..(char.IsHighSurrogate(text[length - 1]) ? length - 1 : length)]}...";

    /// <summary>Python writes NaN bare. As text it reaches its field, whose error names the key.</summary>
    private static JsonNode? ParseWithBareNaN(string text)
    {
        try
        {
            return JsonNode.Parse(text, documentOptions: Lenient);
        }
        catch (JsonException)
        {
            return JsonNode.Parse(TextOrNotFinite().Replace(text, found => found.Value[0] == '"' ? found.Value : $"\"{found.Value}\""), documentOptions: Lenient);
        }
    }

    [GeneratedRegex("""(?>"(?:[^"\\]+|\\.?)*"?)|-?\b(?:nan|infinity|inf)\b""", RegexOptions.IgnoreCase)]
    private static partial Regex TextOrNotFinite();
}
