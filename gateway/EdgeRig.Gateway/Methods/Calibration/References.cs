using EdgeRig.Inputs.Toml;
using EdgeRig.Inputs.Units;

namespace EdgeRig.Gateway.Methods.Calibration;

/// <summary>The steps of a calibration, in the order in which each rests on those before it.</summary>
public static class CalibrationSteps
{
    public const string Probe = "probe", Force = "force", Phase = "phase", Mass = "mass", Frame = "frame";

    public static IReadOnlyList<string> All { get; } = [Probe, Force, Phase, Mass, Frame];
}

/// <summary>The standards that the operator has, and their standard uncertainties.</summary>
internal sealed record References(double MassKg, double MassUKg, double SpringNPerM, double SpringURatio, double GapUM)
{
    public static References Read(TomlSection section)
    {
        section.Allow("mass", "mass_u", "spring", "spring_u", "gap_u");
        return new References(
            section.OptionalValue("mass", Quantity.Mass, new(0.01, 1)) ?? 0.1,
            section.OptionalValue("mass_u", Quantity.Mass, new(0, 0.01)) ?? 10e-6,
            section.OptionalValue("spring", Quantity.Stiffness, new(50e3, 5e6)) ?? 1e6,
            section.OptionalValue("spring_u", Quantity.Ratio, new(0, 0.1)) ?? 0.002,
            section.OptionalValue("gap_u", Quantity.Motion, new(1e-9, 5e-6)) ?? 0.03e-6);
    }
}
