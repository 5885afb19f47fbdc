using System.Text.Json.Nodes;
using EdgeRig.Inputs;
using EdgeRig.Inputs.Toml;
using EdgeRig.Inputs.Units;

namespace EdgeRig.Gateway.Methods;

/// <summary>A plan's <c>[prepare]</c>: what must be so before its first step, whatever the method.</summary>
/// <param name="Mount">What to tell the operator, who must then answer.</param>
/// <param name="SoakS">For how long the temperature must have stayed within the tolerance.</param>
internal sealed record Preparation(string? Mount, double? TemperatureK, double ToleranceK, double SoakS)
{
    private static readonly Quantity Difference = new("a difference of temperature", "K");

    public static Preparation Read(TomlSection section)
    {
        section.Allow("mount", "temperature", "tolerance", "soak");
        return new Preparation(
            section.OptionalText("mount"),
            section.OptionalValue("temperature", Quantity.Temperature, new(223.15, 423.15)),
            section.OptionalValue("tolerance", Difference, new(0.05, 50)) ?? 1,
            section.OptionalValue("soak", Quantity.Time, Bounds.NotNegative) ?? 0);
    }

    /// <summary>The plan's specimen and mass, for an operator that is a program.</summary>
    public static JsonObject SpecimenSetup(JsonObject settings)
    {
        JsonObject setup = settings["specimen"]?.DeepClone().AsObject() ?? [];
        (setup["kind"], setup["mass_kg"]) = ("specimen", settings["fixture"]?["mass_kg"]?.DeepClone());
        return setup;
    }
}
