using System.Text.Json.Nodes;
using EdgeRig.Inputs;
using EdgeRig.Inputs.Units;

namespace EdgeRig.Jobs.Fields;

/// <summary>Turns a value as people type it, in a flag or in TOML, into JSON in SI.</summary>
public static class TypedText
{
    /// <summary>A list takes the flag several times, or values with commas between them. What has more structure takes JSON.</summary>
    public static JsonNode? FromFlag(Field field, string flag, IReadOnlyList<string> texts)
    {
        Type type = field.Type.GetElementType() ?? field.Type;
        string Written(string value) => $"{flag} {(value.Contains(' ') ? $"\"{value}\"" : value)}";
        if (!IsScalar(type) || (field.IsList && texts[0].StartsWith('[')))
        {
            return JsonText.Parse(string.Join(' ', texts), flag);
        }
        if (!field.IsList)
        {
            return Scalar(field, type, texts[0], null, Written);
        }
        var items = new JsonArray();
        foreach (string item in string.Join(',', texts).Split(',', StringSplitOptions.TrimEntries))
        {
            items.Add(Scalar(field, type, item, null, Written));
        }
        return items;
    }

    internal static bool IsScalar(Type type) => type.IsValueType || type == typeof(string);

    /// <param name="written">Shows a value as the user writes it here.</param>
    internal static JsonNode Scalar(Field field, Type type, string text, Place? at, Func<string, string> written)
    {
        if (type == typeof(bool))
        {
            return bool.TryParse(text, out bool truth) ? truth : throw new InputException(at, $"{written(text)} is neither true nor false.", "Write one of these.");
        }
        if (type != typeof(double) && type != typeof(int))
        {
            return text;
        }
        double value = Number(field, text, at, written);
        if (field.Bounds.Contains(value))
        {
            return value;
        }
        bool meantPercent = field.UsualUnit == "%" && !text.Contains('%') && field.Bounds.Contains(value / 100);
        string hint = meantPercent ? $"Write {written($"{text}%")}." : $"{field.Key} must be {field.Bounds.Describe(field.Show)}.";
        throw new InputException(at, $"{written(text)} is out of range.", hint);
    }

    private static double Number(Field field, string text, Place? at, Func<string, string> written)
    {
        if (field.Unit == KeyUnit.ShoreA)
        {
            return new Quantity(field.Unit.Kind, "").Parse(text.Replace("Shore", "", StringComparison.OrdinalIgnoreCase).Trim().TrimEnd('A', 'a'), at, Tidy);
        }
        double si = new Quantity(field.Unit.Kind, field.UsualUnit).Parse(text, at, Tidy);
        // Shaft speed alone is not SI in JSON. The rounding undoes that of the trip through hertz.
        return field.Unit.InJson == "rpm" ? double.Parse($"{si * 60:G15}") : si;

        string Tidy(string value) => written(value.TrimEnd());
    }
}
