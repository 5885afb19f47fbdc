using System.Globalization;

namespace EdgeRig.Inputs.Units;

/// <summary>A kind of value that users type with a unit, and the unit in which they usually see it.</summary>
public sealed record Quantity(string Name, string UsualUnit)
{
    public static readonly Quantity Ratio = new("a ratio", "%");
    public static readonly Quantity Length = new("a length", "mm");
    public static readonly Quantity Motion = new("a length", "um");
    public static readonly Quantity Mass = new("a mass", "g");
    public static readonly Quantity Time = new("a time", "s");
    public static readonly Quantity Delay = new("a time", "us");
    public static readonly Quantity Frequency = new("a frequency", "Hz");
    public static readonly Quantity Angle = new("an angle", "deg");
    public static readonly Quantity Force = new("a force", "N");
    public static readonly Quantity Stiffness = new("a stiffness", "kN/m");
    public static readonly Quantity Damping = new("a damping coefficient", "N*s/m");
    public static readonly Quantity Pressure = new("a pressure", "MPa");
    public static readonly Quantity Voltage = new("a voltage", "V");
    public static readonly Quantity Temperature = new("a temperature", "degC");

    private Unit Usual => UnitParser.Parse(UsualUnit) ?? throw new InvalidOperationException($"{UsualUnit} is not a unit.");

    /// <summary>Reads a number and its unit into SI. Only a ratio may be a bare number.</summary>
    /// <param name="written">Shows a value as the user writes it here, such as <c>key = "value"</c> or <c>--flag value</c>.</param>
    public double Parse(string text, Place? at, Func<string, string> written)
    {
        text = text.Trim().Replace('\u00A0', ' ').Replace('\u202F', ' ').Replace('−', '-');
        int length = NumberLength(text);
        string digits = text[..length], unitText = text[length..].Trim();
        if (unitText.StartsWith(','))
        {
            throw new InputException(at, $"{written(text)} has a comma, which could mark decimals or thousands.", $"Write a decimal point and no other mark, as in {written($"1.5 {UsualUnit}")}.");
        }
        if (!double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double number))
        {
            throw new InputException(at, $"{written(text)} does not start with a number.", $"Write {Name}, as in {written($"1.5 {UsualUnit}")}.");
        }

        Dimension wanted = Usual.Dimension;
        string hint = $"Write {written($"{digits} {UsualUnit}")}.";
        if (unitText.Length == 0 && wanted != default)
        {
            throw new InputException(at, $"{written(text)} has no unit.", hint);
        }
        Unit unit = UnitParser.Parse(unitText) ?? throw new InputException(at, $"{written(text)} has the unknown unit \"{unitText}\".", hint);
        if (wanted == new Dimension(Time: -1) && unit.Dimension == new Dimension(Time: -1, Angle: 1))
        {
            unit = unit with { Dimension = wanted, Factor = unit.Factor / Math.Tau };
        }
        if (unit.Dimension != wanted)
        {
            throw new InputException(at, $"{written(text)} is not {Name}.", hint);
        }
        double si = unit.ToSi(number);
        return double.IsFinite(si) ? si : throw new InputException(at, $"{written(text)} is too large a number.", "Check its exponent.");
    }

    /// <summary>An SI value in the usual unit, such as <c>2.5 um</c>.</summary>
    public string Show(double si, int digits = 4)
    {
        double rounded = double.Parse(Usual.FromSi(si).ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        return string.Create(CultureInfo.InvariantCulture, $"{rounded} {UsualUnit}");
    }

    private static int NumberLength(string text)
    {
        int end = text.StartsWith('-') || text.StartsWith('+') ? 1 : 0;
        while (end < text.Length && (char.IsAsciiDigit(text[end]) || text[end] == '.'))
        {
            end++;
        }
        int exponent = text.AsSpan(end) switch
        {
            ['e' or 'E', >= '0' and <= '9', ..] => 1,
            ['e' or 'E', '+' or '-', >= '0' and <= '9', ..] => 2,
            _ => 0,
        };
        for (end += exponent; exponent > 0 && end < text.Length && char.IsAsciiDigit(text[end]);)
        {
            end++;
        }
        return end;
    }
}
