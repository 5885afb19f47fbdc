using System.Collections;
using System.Text.Json.Nodes;
using EdgeRig.Analysis;
using EdgeRig.Inputs;

namespace EdgeRig.Jobs.Fields;

/// <summary>Turns JSON inputs into a typed request, or into an error that names the key.</summary>
internal static class RequestReader
{
    public static object Read(Type record, JsonObject inputs, string prefix = "")
    {
        Field[] fields = Field.Of(record);
        foreach ((string key, _) in inputs)
        {
            if (!Array.Exists(fields, field => field.Key == key))
            {
                throw Unknown(prefix, key, fields);
            }
        }
        object request = Activator.CreateInstance(record) ?? throw new InvalidOperationException($"{record.Name} cannot be made.");
        foreach (Field field in fields)
        {
            string key = prefix + field.Key;
            if (inputs[field.Key] is JsonNode given)
            {
                field.Property.SetValue(request, Value(field, field.Type, given, key, key));
            }
            else if (field.IsRequired)
            {
                throw new ModelException(key, $"{key} is missing. Add it: {FieldHelp.Describe(field, inJson: true)}");
            }
            if (field.OneOf is not null)
            {
                CheckOneOf(Array.FindAll(fields, other => other.OneOf == field.OneOf), inputs, prefix);
            }
        }
        return request;
    }

    /// <param name="at">The key, with the position in an array.</param>
    private static object Value(Field field, Type type, JsonNode? node, string key, string at)
    {
        if (type == typeof(double) || type == typeof(int))
        {
            double number = Number(field, node, key, at);
            return type == typeof(double) ? number
                : double.IsInteger(number) && Math.Abs(number) <= int.MaxValue ? (object)(int)number
                : throw Wrong(node, key, at, "It must be a whole number of at most nine digits.");
        }
        if (type == typeof(bool))
        {
            return node is JsonValue value && value.TryGetValue(out bool truth) ? truth : throw Wrong(node, key, at, "It must be true or false.");
        }
        if (type == typeof(string) || type.IsEnum)
        {
            string? text = node is JsonValue value && value.TryGetValue(out string? held) ? held : null;
            if (!type.IsEnum)
            {
                return text ?? throw Wrong(node, key, at, "It must be text, in quotes.");
            }
            string[] choices = Field.Choices(type);
            return Array.IndexOf(choices, text) is >= 0 and int index
                ? Enum.Parse(type, Enum.GetNames(type)[index])
                : throw Wrong(node, key, at, Spelling.Suggest(text ?? "", choices));
        }
        return Collection(field, type, node, key, at);
    }

    private static object Collection(Field field, Type type, JsonNode? node, string key, string at)
    {
        if (type.GetElementType() is Type element)
        {
            JsonArray items = node as JsonArray ?? throw Wrong(node, key, at, "It must be an array, in square brackets.");
            var array = Array.CreateInstance(element, items.Count);
            for (int i = 0; i < items.Count; i++)
            {
                array.SetValue(Value(field, element, items[i], key, $"{at}[{i}]"), i);
            }
            return array;
        }
        JsonObject members = node as JsonObject ?? throw Wrong(node, key, at, "It must be an object, in curly brackets.");
        if (Field.MapValue(type) is Type valueType && Activator.CreateInstance(type) is IDictionary map)
        {
            foreach ((string name, JsonNode? member) in members)
            {
                map[name] = Value(field, valueType, member, key, $"{at}.{JsonText.Shorten(name)}");
            }
            return map;
        }
        return type == typeof(JsonObject) ? members : Read(type, members, $"{at}.");
    }

    private static double Number(Field field, JsonNode? node, string key, string at)
    {
        if (JsonText.Number(node) is not double number || !double.IsFinite(number))
        {
            throw Wrong(node, key, at, $"It must be a finite number{(field.Unit.InJson.Length > 0 ? $" in {field.Unit.InJson}" : "")}, with no quotes.");
        }
        return field.Bounds.Contains(number) ? number : throw OutOfBounds(field, number, key, at);
    }

    internal static ModelException OutOfBounds(Field field, double number, string key, string at) =>
        Wrong(number, key, at, $"It must be {(field.UsualUnit == "%" ? "a fraction " : "")}{field.Bounds.Describe(limit => $"{limit:G6} {field.Unit.InJson}".TrimEnd())}.");

    private static void CheckOneOf(Field[] group, JsonObject inputs, string prefix)
    {
        int given = group.Count(field => inputs[field.Key] is not null);
        if (given != 1)
        {
            string keys = string.Join(", ", group.Select(field => prefix + field.Key));
            throw new ModelException(prefix + group[0].Key, $"Give exactly one of {keys}. The inputs hold {(given == 0 ? "none" : given)}.");
        }
    }

    private static ModelException Unknown(string prefix, string key, Field[] fields)
    {
        string shown = prefix + JsonText.Shorten(key);
        return new(shown, $"{shown} is not an input of this job. {Spelling.Suggest(key, [.. fields.Select(field => field.Key)])}");
    }

    private static ModelException Wrong(JsonNode? node, string key, string at, string remedy) => new(key, $"{at} cannot be {JsonText.Show(node)}. {remedy}");
}
