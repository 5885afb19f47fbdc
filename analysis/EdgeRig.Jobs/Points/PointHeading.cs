using System.Text.RegularExpressions;
using EdgeRig.Jobs.Fields;

namespace EdgeRig.Jobs.Points;

/// <summary>Reads a column's heading: a JSON key, or a usual name with its unit, as in <c>Frequency (kHz)</c>.</summary>
internal static partial class PointHeading
{
    private static readonly Dictionary<string, string[]> OtherNames = new()
    {
        ["frequency_hz"] = ["f", "freq"],
        ["stiffness_n_per_m"] = ["k"],
        ["damping_ns_per_m"] = ["c"],
        ["stiffness_common_u_n_per_m"] = [],
        ["damping_common_u_ns_per_m"] = [],
        ["storage_modulus_pa"] = ["e_stor", "g_stor", "e'", "g'"],
        ["loss_modulus_pa"] = ["e_loss", "g_loss", "e''", "g''", "e\"", "g\""],
        ["temperature_k"] = ["temp"],
        ["inner_diameter_m"] = [],
        ["cord_diameter_m"] = [],
        ["hardness_shore_a"] = [],
        ["squeeze"] = [],
        ["set"] = [],
        ["flags"] = [],
        ["material"] = [],
        ["direction"] = [],
        ["amplitude_m"] = [],
        ["orbit_radius_ratio"] = [],
        ["radial_force_n"] = ["fr"],
        ["radial_force_u_n"] = [],
        ["tangential_force_n"] = ["ft"],
        ["tangential_force_u_n"] = [],
        ["x_real_m"] = [],
        ["x_imag_m"] = [],
        ["y_real_m"] = [],
        ["y_imag_m"] = [],
        ["force_x_real_n"] = [],
        ["force_x_imag_n"] = [],
        ["force_y_real_n"] = [],
        ["force_y_imag_n"] = [],
        ["damper_m_per_n"] = [],
        ["disk_to_damper_m_per_n"] = [],
        ["angle_rad"] = [],
        ["position_m"] = [],
        ["shape"] = [],
    };

    // Units as they end a name in lower case, such as cord_diameter_mm.
    private static readonly Dictionary<string, string> Endings = new()
    {
        ["mm"] = "mm",
        ["um"] = "um",
        ["in"] = "in",
        ["deg"] = "deg",
        ["hz"] = "Hz",
        ["khz"] = "kHz",
        ["n_per_m"] = "N/m",
        ["kn_per_m"] = "kN/m",
        ["ns_per_m"] = "N*s/m",
        ["mpa"] = "MPa",
        ["gpa"] = "GPa",
        ["c"] = "degC",
        ["degc"] = "degC",
        ["percent"] = "%",
    };

    public static bool IsKnown(string key) => OtherNames.ContainsKey(key);

    /// <param name="unitBelow">From a row of units under the headings.</param>
    public static PointColumn Read(string heading, string? unitBelow)
    {
        Match withUnit = NameAndUnit().Match(heading);
        string name = withUnit.Success ? withUnit.Groups["name"].Value : heading;
        string? unit = Unit(withUnit.Success ? withUnit.Groups["unit"].Value : unitBelow);
        // A small t is a time.
        string words = name == "T" ? "temp" : Separators().Replace(name.ToLowerInvariant(), "_");
        foreach ((string key, string[] others) in OtherNames)
        {
            KeyUnit keyUnit = KeyUnit.Of(key);
            if (words == key)
            {
                return new(heading, key, unit ?? keyUnit.InJson);
            }
            foreach (string known in others.Append(key[..^keyUnit.Ending.Length]))
            {
                string? ending = words.StartsWith($"{known}_", StringComparison.Ordinal) ? Endings.GetValueOrDefault(words[(known.Length + 1)..]) : null;
                if (words == known || ending is not null)
                {
                    return new(heading, key, unit ?? ending);
                }
            }
        }
        return new(heading, heading, unit);
    }

    /// <summary>Null for the marks that stand for no unit.</summary>
    public static string? Unit(string? cell) => cell?.Trim('(', ')', '[', ']', ' ') is { Length: > 0 } unit and not ("-" or "–") ? unit : null;

    [GeneratedRegex(@"^(?<name>[^(\[,/]+?)\s*(?:[(\[](?<unit>.*)[)\]]|(?:[,/]| in )\s*(?<unit>.+))$")]
    private static partial Regex NameAndUnit();

    [GeneratedRegex(@"[\s-]+")]
    private static partial Regex Separators();
}
