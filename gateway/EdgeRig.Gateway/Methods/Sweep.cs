using EdgeRig.Inputs;
using EdgeRig.Inputs.Toml;
using EdgeRig.Inputs.Units;

namespace EdgeRig.Gateway.Methods;

/// <summary>The frequencies of a plan's <c>[sweep]</c>, rising or falling.</summary>
internal sealed record Sweep(double FromHz, double ToHz, int Points, bool IsLogarithmic)
{
    public static readonly string[] Keys = ["from", "to", "points", "spacing"];
    private const int MostPoints = 10_000;

    public static Sweep Read(TomlSection section, Bounds bandHz) => new(
        section.Value("from", Quantity.Frequency, bandHz),
        section.Value("to", Quantity.Frequency, bandHz),
        section.WholeNumber("points", new(1, MostPoints)),
        section.OptionalChoice("spacing", "linear", "log") == "log");

    /// <summary>To the millihertz, as the node is told it.</summary>
    public double FrequencyHz(int point)
    {
        double share = Points == 1 ? 0 : (double)point / (Points - 1);
        return Math.Round(IsLogarithmic ? FromHz * Math.Pow(ToHz / FromHz, share) : FromHz + (share * (ToHz - FromHz)), 3);
    }
}
