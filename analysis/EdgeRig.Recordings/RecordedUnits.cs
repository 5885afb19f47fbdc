using System.Text.RegularExpressions;
using EdgeRig.Analysis.Spectra;
using EdgeRig.Inputs.Units;

namespace EdgeRig.Recordings;

/// <summary>Units as instruments and people label a signal. Here <c>g</c> is an acceleration and a pound is a force.</summary>
internal static partial class RecordedUnits
{
    private const double StandardGravity = 9.80665, Inch = 0.0254, PoundForce = 0.45359237 * StandardGravity;

    private static readonly Dimension Force = new(1, 1, -2), Acceleration = new(Length: 1, Time: -2);

    // Whole labels, in any case, that the parser of typed units lacks or would take for something else.
    private static readonly Dictionary<string, Unit> Labels = Table(
        ("g|gs|g's|gn|g0|g-force", new Unit(Acceleration, StandardGravity)),
        ("mg", new Unit(Acceleration, StandardGravity, -3)),
        ("ug", new Unit(Acceleration, StandardGravity, -6)),
        ("gal", new Unit(Acceleration, Decade: -2)),
        ("ms-2|ms^-2|mps2", new Unit(Acceleration)),
        ("ms-1|ms^-1|mps", new Unit(new Dimension(Length: 1, Time: -1))),
        ("ips", new Unit(new Dimension(Length: 1, Time: -1), Inch)),
        ("ft", new Unit(new Dimension(Length: 1), 12 * Inch)),
        ("ft/s", new Unit(new Dimension(Length: 1, Time: -1), 12 * Inch)),
        ("ft/s2|ft/s^2|ft/s/s", new Unit(Acceleration, 12 * Inch)),
        ("uin|microinch|microinches", new Unit(new Dimension(Length: 1), Inch, -6)),
        ("lb|lbs|lbf|lb-f|lb_f|pound|pounds|pound-force|pounds-force|pound force|pounds force", new Unit(Force, PoundForce)),
        ("kip|kips|klbf", new Unit(Force, PoundForce, 3)),
        ("ozf", new Unit(Force, PoundForce / 16)),
        ("kgf|kp", new Unit(Force, StandardGravity)),
        ("gf", new Unit(Force, StandardGravity, -3)),
        ("dan", new Unit(Force, Decade: 1)));

    private static readonly Dictionary<string, string> Words = Table(
        ("n|newton|newtons", "N"), ("kn|kilonewton|kilonewtons", "kN"), ("millinewton|millinewtons", "mN"),
        ("m|meter|meters|metre|metres", "m"), ("cm|centimeter|centimeters|centimetre|centimetres", "cm"),
        ("mm|millimeter|millimeters|millimetre|millimetres", "mm"),
        ("um|micron|microns|micrometer|micrometers|micrometre|micrometres", "um"), ("nanometer|nanometers|nanometre|nanometres", "nm"),
        ("in|inch|inches", "in"), ("mil|mils|thou", "mil"), ("foot|feet", "ft"),
        ("s|sec|secs|second|seconds|sek|sekunden", "s"), ("ms|msec|millis|millisecond|milliseconds", "ms"),
        ("us|usec|micros|microsecond|microseconds", "us"), ("nsec|nanosecond|nanoseconds", "ns"),
        ("mins|minute|minutes", "min"), ("hr|hrs|hour|hours", "h"), ("hz|hertz", "Hz"), ("khz", "kHz"),
        ("v|volt|volts", "V"), ("millivolt|millivolts", "mV"), ("amp|amps|ampere|amperes", "A"),
        ("pascal|pascals", "Pa"), ("degree|degrees", "deg"), ("per", "/"));

    // Labels that are surely units, though nothing here converts them.
    private static readonly HashSet<string> Others = new(
        "-|count|counts|lsb|eu|a.u.|db|dbv|dbm|dbu|strain|microstrain|ue|uε|um/m|w|mw|kw|ohm|ohms|Ω|nm|°f|degf|celsius|sequence".Split('|'),
        StringComparer.OrdinalIgnoreCase);

    public static bool IsKnown(string label) => Parse(label) is not null || Others.Contains(label.Replace('µ', 'u').Replace('μ', 'u'));

    public static double? Seconds(string? label) => SiFactor(label, new Dimension(Time: 1));

    public static double? Hertz(string? label) => SiFactor(label, new Dimension(Time: -1));

    public static double? Newtons(string? label) => SiFactor(label, Force);

    public static (MotionKind Kind, double SiFactor)? Motion(string? label)
    {
        foreach (MotionKind kind in Enum.GetValues<MotionKind>())
        {
            if (SiFactor(label, new Dimension(Length: 1, Time: -(int)kind)) is double factor)
            {
                return (kind, factor);
            }
        }
        return null;
    }

    private static double? SiFactor(string? label, Dimension wanted) => label is not null && Parse(label) is Unit unit && unit.Dimension == wanted ? unit.ToSi(1) : null;

    private static Unit? Parse(string label)
    {
        string text = label.Trim().Replace('µ', 'u').Replace('μ', 'u').Replace("⁻¹", "^-1").Replace("⁻²", "^-2").Replace("²", "^2").Replace("**", "^");
        if (text.Length > 40 || !text.Any(letter => char.IsLetter(letter) || letter is '%' or '°'))
        {
            return null;
        }
        text = Word().Replace(text, word => Words.GetValueOrDefault(word.Value, word.Value)).Replace(" squared", "^2").Replace("_", " ").Replace(" / ", "/");
        return Labels.TryGetValue(text, out Unit unit) ? unit : UnitParser.Parse(text);
    }

    private static Dictionary<string, T> Table<T>(params (string Spellings, T Meaning)[] rows) =>
        rows.SelectMany(row => row.Spellings.Split('|').Select(spelling => KeyValuePair.Create(spelling, row.Meaning))).ToDictionary(StringComparer.OrdinalIgnoreCase);

    [GeneratedRegex("[A-Za-z]+")]
    private static partial Regex Word();
}
