using System.Collections.Concurrent;
using System.Globalization;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Json.Nodes;
using EdgeRig.Inputs;
using EdgeRig.Inputs.Units;

namespace EdgeRig.Jobs.Fields;

/// <summary>One input or output of a job: its key, flag, unit, bounds and help.</summary>
/// <remarks>System.Text.Json's serializer takes longer to start than a simple job's whole process may, so requests and results are walked through these.</remarks>
public sealed class Field
{
    private static readonly ConcurrentDictionary<Type, Field[]> Described = new();
    private static readonly ConcurrentDictionary<Type, string[]> Named = new();

    private readonly FieldAttribute _declared;

    private Field(PropertyInfo property, FieldAttribute declared)
    {
        (Property, _declared) = (property, declared);
        Key = Words(property.Name, '_');
        Unit = KeyUnit.Of(Key);
        IsRequired = property.IsDefined(typeof(RequiredMemberAttribute), inherit: false);
        Type = Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;
    }

    /// <summary>Such as <c>cord_diameter_m</c>.</summary>
    public string Key { get; }

    /// <summary>The key without its unit, as TOML takes it: <c>cord_diameter</c>.</summary>
    public string Name => Key[..^Unit.Ending.Length];

    /// <summary>Without its dashes: <c>cord-diameter</c>.</summary>
    public string Flag => _declared.Flag ?? Name.Replace('_', '-');

    public string Help => _declared.Help;

    public bool IsRequired { get; }

    public bool IsSwitch => Type == typeof(bool);

    public bool IsList => Type.IsArray;

    /// <summary>The fields of a nested object; none for any other value.</summary>
    public IReadOnlyList<Field> Parts => IsRecord(Type) ? Of(Type) : [];

    /// <summary>The unit that people see. Empty for a plain number.</summary>
    public string UsualUnit => _declared.Unit ?? Unit.Usual;

    internal PropertyInfo Property { get; }

    internal Type Type { get; }

    internal KeyUnit Unit { get; }

    internal string? OneOf => _declared.OneOf;

    internal Bounds Bounds => new(
        Math.Max(_declared.Above, _declared.AtLeast), Math.Min(_declared.Below, _declared.AtMost),
        LowIsAllowed: _declared.AtLeast >= _declared.Above, HighIsAllowed: _declared.AtMost <= _declared.Below);

    /// <summary>The value of an input that is left out, where it has one.</summary>
    internal object? Default => IsRequired || Property.DeclaringType is not Type owner ? null : Property.GetValue(Activator.CreateInstance(owner));

    internal static Field[] Of(Type record) => Described.GetOrAdd(record, Describe);

    internal static bool IsRecord(Type type) => type.IsClass && type != typeof(string) && type != typeof(JsonObject) && !type.IsArray && MapValue(type) is null;

    /// <summary>The type of a Dictionary's values, or null for any other type.</summary>
    internal static Type? MapValue(Type type) =>
        type.IsGenericType && type.GetGenericTypeDefinition() == typeof(Dictionary<,>) ? type.GenericTypeArguments[1] : null;

    /// <summary>An enum's value as users write it: <c>Viton75</c> is <c>viton-75</c>.</summary>
    internal static string Choice(object value) => Words($"{value}", '-');

    internal static string[] Choices(Type type) => Named.GetOrAdd(type, each => Array.ConvertAll(Enum.GetNames(each), name => Words(name, '-')));

    /// <summary>A number as JSON holds it, in the unit that people see.</summary>
    internal double InUsualUnit(double value) =>
        UnitParser.Parse(UsualUnit) is Unit usual ? usual.FromSi(Unit.InJson == "rpm" ? value / 60 : value) : value;

    /// <summary>A number as JSON holds it, as people read it: <c>1.78 mm</c>.</summary>
    internal string Show(double value) => $"{Rounded(InUsualUnit(value))} {UsualUnit}".TrimEnd();

    internal static string Rounded(double value, int digits = 4)
    {
        string text = value.ToString($"G{digits}", CultureInfo.InvariantCulture);
        return Math.Abs(value) is >= 1 and < 1e7 ? $"{double.Parse(text, CultureInfo.InvariantCulture)}" : text.Replace('E', 'e');
    }

    private static Field[] Describe(Type record)
    {
        var fields = new List<Field>(record.BaseType is Type parent && parent != typeof(object) ? Of(parent) : Array.Empty<Field>());
        foreach (PropertyInfo property in record.GetProperties(BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly))
        {
            if (property.GetCustomAttribute<FieldAttribute>(inherit: false) is FieldAttribute declared)
            {
                fields.Add(new Field(property, declared));
            }
        }
        return [.. fields];
    }

    private static string Words(string pascalCase, char separator)
    {
        var words = new StringBuilder();
        for (int i = 0; i < pascalCase.Length; i++)
        {
            char letter = pascalCase[i];
            if (i > 0 && (char.IsAsciiLetterUpper(letter) || (separator == '-' && char.IsAsciiDigit(letter) && !char.IsAsciiDigit(pascalCase[i - 1]))))
            {
                words.Append(separator);
            }
            words.Append(char.ToLowerInvariant(letter));
        }
        return words.ToString();
    }
}
