using System.Text.Json.Nodes;

namespace EdgeRig.Jobs.Fields;

/// <summary>The JSON Schema (draft 2020-12) of a job's inputs. That of its outputs stands under <c>$defs/outputs</c>.</summary>
public static class JobSchema
{
    public static JsonObject Of(Job job)
    {
        JsonObject schema = Record(job.Inputs, isInput: true);
        schema.Insert(0, "$schema", "https://json-schema.org/draft/2020-12/schema");
        schema.Insert(1, "title", job.Name);
        schema.Insert(2, "description", $"{job.Summary} {job.Remarks.ReplaceLineEndings(" ")}".TrimEnd());
        schema["$defs"] = new JsonObject { ["outputs"] = Record(job.Outputs, isInput: false) };
        return schema;
    }

    private static JsonObject Record(IReadOnlyList<Field> fields, bool isInput)
    {
        var properties = new JsonObject();
        foreach (Field field in fields)
        {
            JsonObject schema = Value(field, field.Type, isInput);
            schema.Insert(0, "description", field.Help);
            if (field.Unit != KeyUnit.None)
            {
                schema["x-unit"] = field.Unit.InJson;
            }
            if (isInput && field.Default is object usual)
            {
                schema["default"] = ResultWriter.Node(usual, field.Key);
            }
            properties[field.Key] = schema;
        }
        var record = new JsonObject { ["type"] = "object", ["properties"] = properties, ["required"] = Keys(fields.Where(field => field.IsRequired)) };
        if (isInput)
        {
            // Later releases may add outputs, so only inputs are closed.
            record["additionalProperties"] = false;
        }
        JsonNode[] alternatives = [.. fields.Where(field => field.OneOf is not null).GroupBy(field => field.OneOf)
            .Select(group => new JsonObject { ["oneOf"] = new JsonArray([.. group.Select(field => new JsonObject { ["required"] = Keys([field]) })]) })];
        if (alternatives.Length > 0)
        {
            record["allOf"] = new JsonArray(alternatives);
        }
        return record;
    }

    private static JsonObject Value(Field field, Type type, bool isInput)
    {
        if (type == typeof(double) || type == typeof(int))
        {
            var number = new JsonObject { ["type"] = type == typeof(int) ? "integer" : "number" };
            if (double.IsFinite(field.Bounds.Low))
            {
                number[field.Bounds.LowIsAllowed ? "minimum" : "exclusiveMinimum"] = field.Bounds.Low;
            }
            if (double.IsFinite(field.Bounds.High))
            {
                number[field.Bounds.HighIsAllowed ? "maximum" : "exclusiveMaximum"] = field.Bounds.High;
            }
            return number;
        }
        return type == typeof(bool) ? new() { ["type"] = "boolean" }
            : type == typeof(string) ? new() { ["type"] = "string" }
            : type == typeof(double?) ? new() { ["type"] = new JsonArray("number", "null") }
            : type == typeof(JsonObject) ? new() { ["type"] = "object" }
            : type.IsEnum ? new() { ["type"] = "string", ["enum"] = ResultWriter.Node(Field.Choices(type), field.Key) }
            : type.GetElementType() is Type element ? new() { ["type"] = "array", ["items"] = Value(field, element, isInput) }
            : Field.MapValue(type) is Type member ? new() { ["type"] = "object", ["additionalProperties"] = Value(field, member, isInput) }
            : Record(Field.Of(type), isInput);
    }

    private static JsonArray Keys(IEnumerable<Field> fields) => new([.. fields.Select(field => (JsonNode)field.Key)]);
}
