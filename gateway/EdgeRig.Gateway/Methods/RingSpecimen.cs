using System.Numerics;
using EdgeRig.Analysis;
using EdgeRig.Analysis.ORings;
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

    /// <summary>What the user expects of the size of one ring's complex stiffness. It serves only to estimate the force.</summary>
    public double? ExpectedStiffnessNPerM { get; init; }

    public static RingSpecimen Read(TomlSection section)
    {
        section.Allow("inner_diameter", "cord_diameter", "squeeze", "rings", "id", "material", "hardness", "stretch", "lubricant", "bore_diameter", "shaft_diameter", "expected_stiffness");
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
            ExpectedStiffnessNPerM = section.OptionalValue("expected_stiffness", Quantity.Stiffness, Bounds.Positive),
            Lubricant = section.OptionalText("lubricant"),
            BoreDiameterM = section.OptionalValue("bore_diameter", Quantity.Length, Bounds.Positive),
            ShaftDiameterM = section.OptionalValue("shaft_diameter", Quantity.Length, Bounds.Positive),
        };
        return specimen.BoreDiameterM <= specimen.ShaftDiameterM
            ? throw section.Error("bore_diameter", "bore_diameter is not greater than shaft_diameter.", "Check both: the ring sits between them.")
            : specimen;
    }

    /// <summary>The names by which the papers' tables might know the material.</summary>
    public string[] MaterialNames() => Material?.Trim().ToLowerInvariant().Replace(' ', '-') is string name ? [name, $"{name}-{HardnessShoreA}"] : [];

    /// <summary>One ring's complex stiffness by the plan's own estimate, or by a published model that covers it. Else null.</summary>
    public Complex? Expected(double hertz)
    {
        var ring = new Ring(InnerDiameterM, CordDiameterM, Squeeze);
        Func<Estimate<RingDynamics>>[] models =
        [
            .. MaterialNames().Select<string, Func<Estimate<RingDynamics>>>(name => () => AlBender.FromRows(name, ring, hertz)),
            .. MaterialNames().Select<string, Func<Estimate<RingDynamics>>>(name => () => AlBender.FromSizeLaw(name, ring, hertz)),
            .. HardnessShoreA is double shore ? (Func<Estimate<RingDynamics>>[])[() => Battig.OneRing(shore, ring, hertz)] : [],
        ];
        return ExpectedStiffnessNPerM is double given ? given : models.Select(TryModel).FirstOrDefault(stiffness => stiffness is not null);
    }

    private static Complex? TryModel(Func<Estimate<RingDynamics>> model)
    {
        try
        {
            RingDynamics ring = model().Value;
            return new Complex(ring.StiffnessNPerM, ring.StiffnessNPerM * ring.LossFactor);
        }
        catch (ModelException)
        {
            return null;
        }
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
