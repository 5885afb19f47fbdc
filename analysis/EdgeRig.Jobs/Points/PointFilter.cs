using System.Globalization;
using EdgeRig.Analysis;
using EdgeRig.Inputs;
using EdgeRig.Inputs.Units;
using EdgeRig.Jobs.Fields;

namespace EdgeRig.Jobs.Points;

/// <summary>Picks one compound, ring or temperature out of a campaign's table, by a condition such as <c>squeeze=15%</c>.</summary>
internal static class PointFilter
{
    private const string Input = "where";

    public static PointTable Apply(PointTable table, string condition)
    {
        if (condition.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, { Length: > 0 } value])
        {
            throw new ModelException(Input, $"{Input} holds \"{JsonText.Shorten(condition)}\", which is no condition. Write a column and its value, as in squeeze=15%.");
        }
        int position = Find(table, name.Replace('-', '_'));
        Func<PointRow, bool> matches = Matcher(table, position, name, value);
        PointRow[] rows = [.. table.Rows.Where(row => row.Cells[position].Length > 0 && matches(row))];
        return rows.Length > 0 ? table with { Rows = rows } : throw new ModelException(
            Input,
            $"No point in {table.Source} has {JsonText.Shorten(condition)}. Its {table.Columns[position].Heading} is one of {JsonText.Shorten(string.Join(", ", table.Rows.Select(row => row.Cells[position]).Distinct()), 200)}.");
    }

    private static string WithoutUnit(string key) => key[..^KeyUnit.Of(key).Ending.Length];

    /// <summary>A measured amplitude or temperature never equals a round value, so the planned one is taken where there is one.</summary>
    private static int Find(PointTable table, string name)
    {
        string[] keys = [.. table.Columns.Select(column => column.Key)];
        return new[] { PointSet.Planned + name, name }.SelectMany(wanted => keys.Where(key => key == wanted || WithoutUnit(key) == wanted)).Select(table.Find).FirstOrDefault(found => found is not null)
            ?? table.Find(name)
            ?? throw new ModelException(Input, $"{Input} names {JsonText.Shorten(name)}, which is not a column of {table.Source}. {Spelling.Suggest(name, [.. keys.Select(WithoutUnit)])}");
    }

    private static Func<PointRow, bool> Matcher(PointTable table, int position, string name, string value)
    {
        string key = table.Columns[position].Key;
        KeyUnit unit = KeyUnit.Of(key);
        bool isNumeric = unit != KeyUnit.None || table.Rows.All(row => row.Cells[position] is var cell && (cell.Length == 0 || double.TryParse(cell.TrimEnd('%'), CultureInfo.InvariantCulture, out _)));
        if (!isNumeric)
        {
            return row => row.Cells[position].Equals(value, StringComparison.OrdinalIgnoreCase);
        }
        // As everywhere, a key with its unit takes a bare number in SI.
        double wanted = name == key && double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double si) ? si
            : new Quantity(unit.Kind, unit == KeyUnit.ShoreA ? "" : unit.Usual).Parse(value, null, shown => $"{name}={JsonText.Shorten(shown.Replace(" ", ""))}");
        return row => Math.Abs(table.Number(row, position, null) - wanted) <= 1e-4 * Math.Abs(wanted);
    }
}
