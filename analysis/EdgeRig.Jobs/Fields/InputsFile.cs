using System.Globalization;
using System.Text.Json.Nodes;
using EdgeRig.Inputs;
using EdgeRig.Inputs.Toml;
using Tomlyn;
using Tomlyn.Model;

namespace EdgeRig.Jobs.Fields;

/// <summary>Reads <c>--inputs FILE</c>: JSON in SI, alone or as a whole request; TOML with units; or a fit's CSV of points.</summary>
public static class InputsFile
{
    private const int MaxBytes = 64 << 20;

    public static (JsonObject Inputs, JsonNode? Id) Read(Job job, string path)
    {
        string extension = Path.GetExtension(path).ToLowerInvariant();
        if (extension is ".csv" or ".tsv" && job.Inputs.Any(field => field.Key == "points_file"))
        {
            return (new JsonObject { ["points_file"] = path }, null);
        }
        TextFile file = path == "-" ? new TextFile("stdin", Console.In.ReadToEnd()) : TextFile.Read(path, MaxBytes);
        if (extension == ".toml")
        {
            return (FromToml(job, file), null);
        }
        JsonObject document = JsonText.ParseObject(file.Text, file.Name);
        if (document["schema_version"] is JsonNode version && JsonText.Number(version) != JobAnswer.SchemaVersion)
        {
            throw new InputException(new Place(file.Name), $"its schema_version is not {JobAnswer.SchemaVersion}, which this EdgeRig reads.", "Upgrade EdgeRig.");
        }
        document.Remove("schema_version");
        if (document["inputs"] is not JsonObject inputs)
        {
            return (document, null);
        }
        return document["job"] is JsonNode named && named.ToString() != job.Name
            ? throw new InputException(new Place(file.Name), $"this is a request for {JsonText.Show(named)}, not for {job.Name}.", "Run that job, or change the file.")
            : (inputs.DeepClone().AsObject(), document["id"]);
    }

    private static JsonObject FromToml(Job job, TextFile file)
    {
        // The section knows each key's line and words the errors; the table holds the arrays.
        TomlSection section = TomlDocument.Parse(file);
        return FromTable(job.Inputs, section, TomlSerializer.Deserialize<TomlTable>(file.Text.ReplaceLineEndings("\n")) ?? []);
    }

    private static JsonObject FromTable(IReadOnlyList<Field> fields, TomlSection section, TomlTable table)
    {
        section.Allow([.. fields.Select(field => field.Name)]);
        var inputs = new JsonObject();
        foreach (Field field in fields.Where(field => section.Has(field.Name)))
        {
            inputs[field.Key] = FromValue(field, field.Type, section, table[field.Name]);
        }
        return inputs;
    }

    private static JsonNode FromValue(Field field, Type type, TomlSection section, object? value)
    {
        Type? element = type.GetElementType();
        return value switch
        {
            TomlTable table when Field.IsRecord(type) => FromTable(Field.Of(type), section.Section(field.Name), table),
            TomlTable table when Field.MapValue(type) is Type member =>
                new JsonObject(table.Select(pair => KeyValuePair.Create(pair.Key, (JsonNode?)FromValue(field, member, section, pair.Value)))),
            IEnumerable<object?> tables when element is not null && Field.IsRecord(element) =>
                new JsonArray([.. section.Sections(field.Name).Zip(tables.Cast<TomlTable>(), (each, table) => FromTable(Field.Of(element), each, table))]),
            TomlArray items when element is not null => new JsonArray([.. items.Select(item => FromValue(field, element, section, item))]),
            string or bool or long or double when TypedText.IsScalar(type) => TypedText.Scalar(
                field, type, Convert.ToString(value, CultureInfo.InvariantCulture) ?? "", section.PlaceOf(field.Name), text => $"{field.Name} = \"{text}\""),
            _ => throw section.Error(field.Name, $"{field.Name} has the wrong form.", $"It takes {(element is not null ? "a list, in square brackets" : TypedText.IsScalar(type) ? "one value" : "a table")}."),
        };
    }
}
