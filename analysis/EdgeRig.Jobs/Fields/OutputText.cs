using System.Text;
using System.Text.Json.Nodes;

namespace EdgeRig.Jobs.Fields;

/// <summary>A job's outputs as people read them: usual units, each value beside its uncertainty, and lists as tables.</summary>
public static class OutputText
{
    private const int MostValuesOnALine = 8, MostRows = 60;

    public static string Of(Job job, JsonObject outputs)
    {
        var text = new StringBuilder();
        AppendRecord(text, job.Outputs, outputs, indent: "");
        return text.ToString().TrimStart('\n');
    }

    private static void AppendRecord(StringBuilder text, IReadOnlyList<Field> fields, JsonObject values, string indent)
    {
        Field[] shown = [.. fields.Where(field => values[field.Key] is not null && !IsUncertainty(field, fields))];
        AppendTable(text, [.. shown.Where(field => !IsBlock(field)).Select(field => new[] { Label(field), Cell(field, values, withUnit: true) })], indent);
        foreach (Field field in shown.Where(IsBlock))
        {
            text.Append($"\n{indent}{Label(field)}\n");
            if (values[field.Key] is JsonArray rows && field.Type.GetElementType() is Type row)
            {
                AppendRows(text, Field.Of(row), [.. rows.OfType<JsonObject>()], $"{indent}  ");
            }
            else if (values[field.Key] is JsonObject record)
            {
                AppendRecord(text, field.Parts, record, $"{indent}  ");
            }
        }
    }

    private static void AppendRows(StringBuilder text, Field[] fields, JsonObject[] rows, string indent)
    {
        if (Array.Exists(fields, IsBlock))
        {
            foreach (JsonObject row in rows)
            {
                AppendRecord(text.Append(row == rows[0] ? "" : "\n"), fields, row, indent);
            }
            return;
        }
        Field[] columns = Array.FindAll(fields, field => !IsUncertainty(field, fields) && Array.Exists(rows, row => row[field.Key] is not null));
        string[] headings = Array.ConvertAll(columns, field => field.UsualUnit.Length > 0 ? $"{Label(field)}, {field.UsualUnit}" : Label(field));
        AppendTable(text, [rows.Length > 0 ? headings : ["none"], .. rows.Take(MostRows).Select(row => Array.ConvertAll(columns, field => Cell(field, row, withUnit: false)))], indent);
        if (rows.Length > MostRows)
        {
            text.Append($"{indent}and {rows.Length - MostRows} more: see --json\n");
        }
    }

    private static void AppendTable(StringBuilder text, string[][] rows, string indent)
    {
        foreach (string[] row in rows)
        {
            string line = indent;
            for (int column = 0; column < row.Length; column++)
            {
                int width = 0;
                foreach (string[] other in rows)
                {
                    width = Math.Max(width, other[column].Length);
                }
                line += row[column].PadRight(width + 2);
            }
            text.Append(line.TrimEnd()).Append('\n');
        }
    }

    private static string Cell(Field field, JsonObject values, bool withUnit)
    {
        JsonNode? value = values[field.Key];
        if (value is JsonArray { Count: > MostValuesOnALine } many)
        {
            return $"{many.Count} values: see --json";
        }
        string text = Value(field, value);
        if (JsonText.Number(values[$"{field.Name}_u{field.Unit.Ending}"]) is double uncertainty)
        {
            text += $" ± {Field.Rounded(field.InUsualUnit(uncertainty) - field.InUsualUnit(0), digits: 2)}";
        }
        return withUnit && value is not JsonArray { Count: 0 } ? $"{text} {field.UsualUnit}" : text;
    }

    private static string Value(Field field, JsonNode? node) => node switch
    {
        null => "",
        JsonArray { Count: 0 } => "none",
        JsonArray items => string.Join(", ", items.Select(item => item is JsonArray ? $"[{Value(field, item)}]" : Value(field, item))),
        JsonObject members => string.Join("; ", members.Select(member => $"{member.Key} {Value(field, member.Value)}")),
        _ when field.Type != typeof(int) && JsonText.Number(node) is double number => Field.Rounded(field.InUsualUnit(number)),
        // A name may come from a user's file, and must not reach a terminal as control codes.
        _ => string.Concat(node.ToString().Where(letter => !char.IsControl(letter))),
    };

    private static bool IsBlock(Field field) => Field.IsRecord(field.Type.GetElementType() ?? field.Type);

    private static bool IsUncertainty(Field field, IReadOnlyList<Field> fields) =>
        !field.IsList && field.Name.EndsWith("_u", StringComparison.Ordinal) && fields.Any(other => other.Name == field.Name[..^2]);

    private static string Label(Field field) => field.Name.Replace('_', ' ');
}
