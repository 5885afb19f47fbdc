using Spectre.Console;

namespace EdgeRig.Cli.Shell;

/// <summary>A table on stdout. Cells are plain text, and are wrapped only on a terminal.</summary>
internal static class TextTable
{
    /// <param name="headings">A heading that starts with <c>&gt;</c> makes its column right-aligned.</param>
    public static void Print(IEnumerable<string> headings, IEnumerable<IEnumerable<string>> rows)
    {
        Table table = new Table().Border(TableBorder.None);
        foreach (string heading in headings)
        {
            var column = new TableColumn(new Text(Invocation.Printable(heading.TrimStart('>')), new Style(decoration: Decoration.Bold))).PadRight(2);
            table.AddColumn(heading.StartsWith('>') ? column.RightAligned() : column);
        }
        foreach (IEnumerable<string> row in rows)
        {
            table.AddRow(row.Select(cell => new Text(Invocation.Printable(cell))));
        }
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Ansi = Console.IsOutputRedirected ? AnsiSupport.No : AnsiSupport.Detect,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        if (Console.IsOutputRedirected)
        {
            console.Profile.Width = 1000;
        }
        console.Write(table);
    }
}
