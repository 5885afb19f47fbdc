namespace EdgeRig.Jobs.Fields;

/// <summary>A field's help, with its choices, unit and default.</summary>
public static class FieldHelp
{
    /// <summary>What stands for the value in a usage line, such as <c>number mm</c>.</summary>
    public static string Placeholder(Field field)
    {
        Type type = field.Type.GetElementType() ?? field.Type;
        string one = type.IsEnum ? "name"
            : type == typeof(string) ? (field.Key.EndsWith("_file", StringComparison.Ordinal) ? "FILE" : "name")
            : type == typeof(int) ? "count"
            : type == typeof(double) ? (field.UsualUnit.Length > 0 ? field.UsualUnit : "number")
            : "JSON";
        return field.IsList && one != "JSON" ? $"{one},..." : one;
    }

    public static string Describe(Field field, bool inJson)
    {
        Type type = field.Type.GetElementType() ?? field.Type;
        string choices = type.IsEnum ? $" One of {string.Join(", ", Field.Choices(type))}." : "";
        if (inJson)
        {
            return field.Help + choices;
        }
        string need = field.IsRequired ? " Required." : field.Default switch
        {
            double number => $" Default: {field.Show(number)}.",
            Enum choice => $" Default: {Field.Choice(choice)}.",
            (int or string) and object value => $" Default: {value}.",
            _ => "",
        };
        return field.Help + choices + need;
    }
}
