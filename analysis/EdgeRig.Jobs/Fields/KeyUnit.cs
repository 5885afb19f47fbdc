namespace EdgeRig.Jobs.Fields;

/// <summary>What the ending of a JSON key says of its value.</summary>
/// <param name="InJson">The unit of the number in JSON.</param>
/// <param name="Usual">The unit that people see.</param>
internal sealed record KeyUnit(string Ending, string Kind, string InJson, string Usual)
{
    public static readonly KeyUnit None = new("", "a ratio", "", "");

    /// <summary>A scale and not a unit, so a bare number will do.</summary>
    public static readonly KeyUnit ShoreA = new("_shore_a", "a hardness", "Shore A", "Shore A");

    // An ending stands before any shorter one that it ends with.
    private static readonly KeyUnit[] Known =
    [
        ShoreA,
        new("_ns_per_m3", "a damping per area", "N*s/m^3", "MN*s/m^3"),
        new("_n_per_m3", "a stiffness per area", "N/m^3", "GN/m^3"),
        new("_kg_per_m3", "a density", "kg/m^3", "kg/m^3"),
        new("_ns_per_m", "a damping coefficient", "N*s/m", "N*s/m"),
        new("_n_per_m", "a stiffness", "N/m", "kN/m"),
        new("_m_per_n", "a receptance", "m/N", "um/N"),
        new("_rad_per_s", "an angular frequency", "rad/s", "rad/s"),
        new("_per_s", "a rate", "1/s", "1/s"),
        new("_pa_s", "a viscosity", "Pa*s", "mPa*s"),
        new("_kg_m2", "a moment of inertia", "kg*m^2", "kg*m^2"),
        new("_kg_m", "an unbalance", "kg*m", "g*mm"),
        new("_rpm", "a speed", "rpm", "rpm"),
        new("_rad", "an angle", "rad", "deg"),
        new("_hz", "a frequency", "Hz", "Hz"),
        new("_kg", "a mass", "kg", "g"),
        new("_pa", "a pressure", "Pa", "MPa"),
        new("_m2", "an area", "m^2", "mm^2"),
        new("_m", "a length", "m", "mm"),
        new("_n", "a force", "N", "N"),
        new("_s", "a time", "s", "s"),
        new("_k", "a temperature", "K", "degC"),
        new("_v", "a voltage", "V", "V"),
    ];

    public static KeyUnit Of(string key) => Array.Find(Known, unit => key.EndsWith(unit.Ending, StringComparison.Ordinal)) ?? None;
}
