using EdgeRig.Analysis;
using EdgeRig.Analysis.Dampers;
using EdgeRig.Inputs;
using EdgeRig.Inputs.Toml;
using EdgeRig.Inputs.Units;

namespace EdgeRig.Shared;

/// <summary>A damper's geometry, oil and feed in TOML. The gateway and the virtual bench both compile this file, since neither may reference the other.</summary>
internal static class DamperSection
{
    /// <summary>All but <c>clearance</c>, which a file has even when it leaves these out.</summary>
    public static readonly string[] Keys =
        ["radius", "land_length", "groove_width", "groove_clearance", "viscosity", "density", "supply_pressure", "pipe_radius", "pipe_length", "feed_holes", "cavitation"];

    private static readonly Quantity Viscosity = new("a dynamic viscosity", "Pa*s"), Density = new("a density", "kg/m^3"), Pressure = new("a pressure", "kPa");

    public static double ReadClearance(TomlSection section) => section.Value("clearance", Quantity.Length, new(1e-6, 0.01));

    public static Damper Read(TomlSection section, DamperModel? model)
    {
        var damper = new Damper
        {
            RadiusM = section.Value("radius", Quantity.Length, Bounds.Positive),
            LandLengthM = section.Value("land_length", Quantity.Length, Bounds.Positive),
            ClearanceM = ReadClearance(section),
            GrooveWidthM = section.Value("groove_width", Quantity.Length, Bounds.NotNegative),
            GrooveClearanceM = section.Value("groove_clearance", Quantity.Length, Bounds.Positive),
            ViscosityPaS = section.Value("viscosity", Viscosity, Bounds.Positive),
            DensityKgPerM3 = section.Value("density", Density, Bounds.NotNegative),
            SupplyPressurePa = section.OptionalValue("supply_pressure", Pressure, Bounds.NotNegative) ?? 0,
            PipeRadiusM = section.OptionalValue("pipe_radius", Quantity.Length, Bounds.Positive),
            PipeLengthM = section.OptionalValue("pipe_length", Quantity.Length, Bounds.Positive),
            Cavitation = section.OptionalChoice("cavitation", Cavitation.None.Name(), Cavitation.PiFilm.Name()) == Cavitation.PiFilm.Name() ? Cavitation.PiFilm : Cavitation.None,
        };
        damper = damper with { FeedHoles = section.OptionalWholeNumber("feed_holes", new(1, 1000)) ?? damper.FeedHoles };
        try
        {
            damper.Validate(model);
            return damper;
        }
        catch (ModelException error)
        {
            // The model names its inputs as JSON does, with their units.
            static string Bare(string text) => System.Text.RegularExpressions.Regex.Replace(text, @"_(m|pa)\b", "");
            throw section.Error(Bare(error.Key), Bare(error.Message), "");
        }
    }
}
