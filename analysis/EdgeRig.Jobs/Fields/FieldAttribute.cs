namespace EdgeRig.Jobs.Fields;

/// <summary>Makes a property an input or an output. Its name gives the JSON key, and the key's ending gives the unit.</summary>
/// <remarks>
/// A property is a double, int, bool, string or enum, a record of more fields, or an array or string-keyed Dictionary of any of these.
/// A JsonObject passes through unread, and an output array of nullable doubles may hold nulls.
/// An input is <c>required</c>, nullable, or has a default. Bounds are SI, and hold for each number of an array.
/// </remarks>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class FieldAttribute(string help) : Attribute
{
    public string Help => help;

    /// <summary>The unit that people see, where the key's usual one does not suit: <c>um</c> for a clearance, <c>%</c> for a fraction.</summary>
    public string? Unit { get; set; }

    /// <summary>The flag, where it is not the key without its unit.</summary>
    public string? Flag { get; set; }

    /// <summary>Of the inputs that share this label, exactly one must be given.</summary>
    public string? OneOf { get; set; }

    public double Above { get; set; } = double.NegativeInfinity;

    public double AtLeast { get; set; } = double.NegativeInfinity;

    public double Below { get; set; } = double.PositiveInfinity;

    public double AtMost { get; set; } = double.PositiveInfinity;
}
