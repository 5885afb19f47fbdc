using System.Collections;
using System.Text.Json.Nodes;

namespace EdgeRig.Jobs.Fields;

/// <summary>Turns a typed result into JSON. Null is left out, and no NaN or infinity gets through.</summary>
internal static class ResultWriter
{
    public static JsonObject Write(object record)
    {
        var json = new JsonObject();
        foreach (Field field in Field.Of(record.GetType()))
        {
            if (field.Property.GetValue(record) is object value)
            {
                json[field.Key] = Node(value, field.Key);
            }
        }
        return json;
    }

    public static JsonNode Node(object value, string key)
    {
        switch (value)
        {
            case double number:
                return double.IsFinite(number) ? number : throw new JobException(
                    JobError.BadInput, $"These inputs give {key} no finite value. Check their sizes and units: JSON is in SI.");
            case int count: return count;
            case bool truth: return truth;
            case string text: return text;
            case Enum choice: return Field.Choice(choice);
            case JsonObject asGiven: return asGiven.DeepClone();
            case IDictionary map:
                var members = new JsonObject();
                foreach (DictionaryEntry entry in map)
                {
                    members[$"{entry.Key}"] = entry.Value is null ? null : Node(entry.Value, key);
                }
                return members;
            case Array array:
                var items = new JsonArray();
                foreach (object? item in array)
                {
                    items.Add(item is null ? null : Node(item, key));
                }
                return items;
            default: return Write(value);
        }
    }
}
