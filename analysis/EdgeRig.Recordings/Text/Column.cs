using System.Runtime.InteropServices;

namespace EdgeRig.Recordings.Text;

/// <summary>One column of a table: a value for each row, and NaN where the row has none.</summary>
internal sealed class Column
{
    private const double DayS = 86400;

    private readonly List<double> _values = [];
    private double _lastClockS, _midnightsS;

    public ReadOnlySpan<double> Values => CollectionsMarshal.AsSpan(_values);

    /// <summary>The values from the first row to the last that has one.</summary>
    public ReadOnlySpan<double> UpToLast => Values[..(Values.LastIndexOfAnyExcept(double.NaN) + 1)];

    public int Count { get; private set; }

    public int Clocks { get; private set; }

    public int Texts { get; private set; }

    /// <summary>The first cell that is neither a value nor empty.</summary>
    public (int Line, string Text)? FirstWords { get; private set; }

    public void Add(Cell cell, ReadOnlySpan<char> text, int line)
    {
        double value = cell.HasValue ? cell.Value : double.NaN;
        if (cell.Kind == CellKind.Clock)
        {
            _midnightsS += Clocks++ > 0 && value < _lastClockS - (DayS / 2) ? DayS : 0;
            _lastClockS = value;
            value += _midnightsS;
        }
        _values.Add(value);
        Count += cell.HasValue ? 1 : 0;
        Texts += cell.Kind == CellKind.Text ? 1 : 0;
        if (cell.IsWords)
        {
            FirstWords ??= (line, TextLine.Quote(text));
        }
    }
}
