namespace EdgeRig.Inputs.Units;

/// <summary>Reads unit expressions such as <c>um</c>, <c>N*s/m</c>, <c>mV/um</c> and <c>kg/m^3</c>.</summary>
/// <remarks>UnitsNet knows only listed units, and has none for damping or for a sensor's volts per newton.</remarks>
public static class UnitParser
{
    private const double Inch = 0.0254, PoundMass = 0.45359237, PoundForce = PoundMass * 9.80665;

    private static readonly Dimension Length = new(Length: 1), Mass = new(Mass: 1), Time = new(Time: 1), Angle = new(Angle: 1),
        Kelvin = new(Temperature: 1), Force = new(1, 1, -2), Pressure = new(-1, 1, -2);

    /// <summary>Null when the text is not a unit. The empty text is the unit of a ratio.</summary>
    public static Unit? Parse(string text)
    {
        text = text.Trim().Replace("²", "^2").Replace("³", "^3").Replace('µ', 'u').Replace('μ', 'u');
        if (text is "C" or "°C" or "° C" or "degC" or "deg C" or "℃")
        {
            return new Unit(Kelvin, Offset: 273.15);
        }
        var unit = new Unit(default, Factor: 1);
        string[] sides = text.Split('/');
        for (int side = 0; side < sides.Length; side++)
        {
            string[] factors = sides[side].Split(['*', '·', '⋅', '.', ' ', '(', ')'], StringSplitOptions.RemoveEmptyEntries);
            if (factors.Length == 0 && side > 0)
            {
                return null;
            }
            foreach (string factor in factors)
            {
                string symbol = factor.TrimEnd('0', '1', '2', '3', '4', '-', '^');
                int power = 1;
                bool badPower = symbol.Length < factor.Length && !(int.TryParse(factor[symbol.Length..].TrimStart('^'), out power) && Math.Abs(power) <= 4);
                if (badPower || (factor == "1" ? new Unit(default, Factor: 1) : Prefixed(symbol)) is not Unit found)
                {
                    return null;
                }
                unit = unit.Times(found, side == 0 ? power : -power);
            }
        }
        return unit;
    }

    private static Unit? Prefixed(string symbol)
    {
        if ((Plain(symbol) ?? Metric(symbol)) is Unit whole)
        {
            return whole;
        }
        int? decade = symbol.Length < 2 ? null : symbol[0] switch
        {
            'p' => -12,
            'n' => -9,
            'u' => -6,
            'm' => -3,
            'c' => -2,
            'k' => 3,
            'M' => 6,
            'G' => 9,
            _ => null,
        };
        return decade is int prefix && Metric(symbol[1..]) is Unit unit ? unit with { Decade = unit.Decade + prefix } : null;
    }

    // Units that take a prefix.
    private static Unit? Metric(string symbol) => symbol switch
    {
        "m" => new Unit(Length),
        "g" => new Unit(Mass, Decade: -3),
        "s" => new Unit(Time),
        "Hz" => new Unit(new Dimension(Time: -1)),
        "rpm" => new Unit(new Dimension(Time: -1), 1 / 60.0),
        "N" => new Unit(Force),
        "Ns" => new Unit(Force.Times(Time, 1)),
        "Pa" => new Unit(Pressure),
        "bar" => new Unit(Pressure, Decade: 5),
        "P" => new Unit(Pressure.Times(Time, 1), Decade: -1),
        "V" => new Unit(new Dimension(2, 1, -3, -1)),
        "A" => new Unit(new Dimension(Current: 1)),
        "K" => new Unit(Kelvin),
        "rad" => new Unit(Angle),
        _ => null,
    };

    private static Unit? Plain(string symbol) => symbol switch
    {
        "%" => new Unit(default, Decade: -2),
        "ppm" => new Unit(default, Decade: -6),
        "deg" or "°" => new Unit(Angle, Math.PI / 180),
        "in" => new Unit(Length, Inch),
        "mil" => new Unit(Length, Inch, -3),
        "min" => new Unit(Time, 60),
        "h" => new Unit(Time, 3600),
        "lb" => new Unit(Mass, PoundMass),
        "lbf" => new Unit(Force, PoundForce),
        "psi" => new Unit(Pressure, PoundForce / (Inch * Inch)),
        "atm" => new Unit(Pressure, 101325),
        _ => null,
    };
}
