using System.Globalization;
using System.Text.RegularExpressions;
using EdgeRig.Inputs;
using EdgeRig.Inputs.Toml;
using Tomlyn;
using Tomlyn.Model;

namespace EdgeRig.Gateway.Campaigns;

/// <summary>One value for a plan, and where the user wrote it.</summary>
/// <param name="Key">Dotted, as in <c>specimen.squeeze</c>.</param>
/// <param name="Toml">The value as a plan holds it.</param>
internal sealed record Setting(string Key, string Toml, Place At)
{
    public string Shown => Toml.Trim('"');

    public bool Is(Setting other) => Key == other.Key && Shown.Replace(" ", "") == other.Shown.Replace(" ", "");
}

/// <summary>A TOML table whose values are passed on unread, since only a method knows what its keys take.</summary>
internal sealed partial record CampaignValues(TomlSection Section, TomlTable Values)
{
    private static readonly Dictionary<string, string> PlanKeys = new[]
    {
        "specimen.inner_diameter", "specimen.cord_diameter", "specimen.squeeze", "specimen.hardness", "specimen.material", "specimen.stretch", "specimen.lubricant",
        "specimen.rings", "specimen.id", "specimen.bore_diameter", "specimen.shaft_diameter", "specimen.clearance",
        "sweep.amplitude", "sweep.from", "sweep.to", "sweep.points", "fixture.mass", "prepare.temperature",
    }.ToDictionary(key => key[(key.IndexOf('.') + 1)..]);

    public static CampaignValues Parse(TextFile file) => new(TomlDocument.Parse(file), TomlSerializer.Deserialize<TomlTable>(file.Text.ReplaceLineEndings("\n")) ?? []);

    public static string Quote(string text) =>
        $"\"{string.Concat(text.Select(letter => letter is '"' or '\\' ? $"\\{letter}" : char.IsControl(letter) ? $"\\u{(int)letter:X4}" : $"{letter}"))}\"";

    public CampaignValues Table(string key) => new(Section.Section(key), Find(key) as TomlTable ?? []);

    public IEnumerable<CampaignValues> Tables(string key) =>
        Section.Sections(key).Zip((Find(key) as IEnumerable<object> ?? []).Cast<TomlTable>(), (section, values) => new CampaignValues(section, values));

    public object? Find(string key) => Values.TryGetValue(key, out object? value) ? value : null;

    /// <summary>Every key that is not itself a table, by its dotted name.</summary>
    public IEnumerable<(string Name, CampaignValues Owner, string Key)> Leaves(string prefix = "") =>
        Section.Keys.SelectMany(key => Find(key) is TomlTable ? Table(key).Leaves($"{prefix}{key}.") : [(prefix + key, this, key)]);

    /// <summary>A plan's keys, as they stand.</summary>
    public Setting[] AsPlan() => [.. Leaves().Select(leaf => One(leaf.Name, leaf.Owner.Values[leaf.Key], leaf.Owner.Section.PlaceOf(leaf.Key)))];

    /// <summary>Values under the names that factors have.</summary>
    public Setting[] AsSettings() => [.. Leaves().SelectMany(leaf => Settings(leaf.Name, leaf.Owner.Values[leaf.Key], leaf.Owner.Section.PlaceOf(leaf.Key)))];

    /// <summary>What a factor's name and level mean for a plan.</summary>
    public static Setting[] Settings(string name, object? value, Place at)
    {
        Setting[] Pair(Regex form, string first, string second, string example) => value is string text && form.Match(text) is { Success: true, Groups: var parts }
            ? [One(first, $"{parts["a"]} {(parts["unit_a"].Length > 0 ? parts["unit_a"] : parts["unit_b"])}".Trim(), at), One(second, $"{parts["b"]} {parts["unit_b"]}".Trim(), at)]
            : throw new InputException(at, $"{Write(name, value, at)} is not a {name}.", $"Write it as in \"{example}\".");
        return name switch
        {
            "size" => Pair(Size(), "specimen.inner_diameter", "specimen.cord_diameter", "11 x 1.78 mm"),
            "band" => Pair(Band(), "sweep.from", "sweep.to", "100 to 800 Hz"),
            "frequency" => [One("sweep.from", value, at), One("sweep.to", value, at), One("sweep.points", 1L, at)],
            _ when name.Contains('.') => [One(name, value, at)],
            _ => [One(PlanKeys.GetValueOrDefault(name) ?? throw new InputException(
                at, $"{name} is not a factor.", $"{Spelling.Suggest(name, ["size", "band", "frequency", .. PlanKeys.Keys])} Give any other key of a plan with its section, as in sweep.record."), value, at)],
        };
    }

    /// <summary>A value as TOML.</summary>
    public static string Write(string key, object? value, Place at) => value switch
    {
        string text => Quote(text),
        bool truth => truth ? "true" : "false",
        double number when !double.IsFinite(number) => throw new InputException(at, $"{key} is not a finite number.", "Write one that is."),
        long or double => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        TomlTable table => $"{{ {string.Join(", ", table.Select(pair => $"{Quote(pair.Key)} = {Write(key, pair.Value, at)}"))} }}",
        IEnumerable<object> items => $"[{string.Join(", ", items.Select(item => Write(key, item, at)))}]",
        _ => Quote($"{value}"),
    };

    private static Setting One(string key, object? value, Place at) => new(key, Write(key, value, at), at);

    [GeneratedRegex(@"^\s*(?<a>[\d.,]+)\s*(?<unit_a>[^\s\dxX×]*)\s*[xX×]\s*(?<b>[\d.,]+)\s*(?<unit_b>\S*)\s*$")]
    private static partial Regex Size();

    [GeneratedRegex(@"^\s*(?<a>[\d.,]+)\s*(?<unit_a>[^\s\d]*?)\s*(?:to|-|–)\s*(?<b>[\d.,]+)\s*(?<unit_b>\S*)\s*$")]
    private static partial Regex Band();
}
