using EdgeRig.Inputs;
using EdgeRig.Inputs.Toml;
using EdgeRig.Inputs.Units;

namespace EdgeRig.Gateway.Methods;

/// <summary>A plan's <c>[specimen]</c> for O-rings. Only <see cref="Rings"/> enters a measured value; the rest says what was measured.</summary>
internal sealed record RingSpecimen(double InnerDiameterM, double CordDiameterM, double Squeeze, int Rings)
{
    public string? Id { get; init; }

    public string? Material { get; init; }

    public double? HardnessShoreA { get; init; }

    public double? Stretch { get; init; }

    public string? Lubricant { get; init; }

    public double? BoreDiameterM { get; init; }

    public double? ShaftDiameterM { get; init; }

    public static RingSpecimen Read(TomlSection section)
    {
        section.Allow("inner_diameter", "cord_diameter", "squeeze", "rings", "id", "material", "hardness", "stretch", "lubricant", "bore_diameter", "shaft_diameter");
        var specimen = new RingSpecimen(
            section.Value("inner_diameter", Quantity.Length, Bounds.Positive),
            section.Value("cord_diameter", Quantity.Length, Bounds.Positive),
            section.Value("squeeze", Quantity.Ratio, new(0, 1, HighIsAllowed: false)),
            section.OptionalWholeNumber("rings", new(1, 100)) ?? 1)
        {
            Id = section.OptionalText("id"),
            Material = section.OptionalText("material"),
            HardnessShoreA = ReadHardness(section),
            Stretch = section.OptionalValue("stretch", Quantity.Ratio, new(-0.5, 1, HighIsAllowed: false)),
            Lubricant = section.OptionalText("lubricant"),
            BoreDiameterM = section.OptionalValue("bore_diameter", Quantity.Length, Bounds.Positive),
            ShaftDiameterM = section.OptionalValue("shaft_diameter", Quantity.Length, Bounds.Positive),
        };
        return specimen.BoreDiameterM <= specimen.ShaftDiameterM
            ? throw section.Error("bore_diameter", "bore_diameter is not greater than shaft_diameter.", "Check both: the ring sits between them.")
            : specimen;
    }

    private static double? ReadHardness(TomlSection section)
    {
        if (section.OptionalText("hardness") is not string text)
        {
            return null;
        }
        string number = text.ToUpperInvariant().Replace("SHORE", "").TrimEnd().TrimEnd('A');
        return double.TryParse(number, System.Globalization.NumberStyles.Float, null, out double shore) && shore is > 0 and <= 100
            ? shore
            : throw section.Error("hardness", $"hardness = \"{text}\" is not a Shore A hardness, from 1 to 100.", "Write it as in hardness = 75.");
    }
}
