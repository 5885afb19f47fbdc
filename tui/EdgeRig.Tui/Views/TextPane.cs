using EdgeRig.Protocol;
using Terminal.Gui.Drawing;
using Terminal.Gui.ViewBase;
using Attribute = Terminal.Gui.Drawing.Attribute;

namespace EdgeRig.Tui.Views;

/// <summary>Emphasis. It only ever repeats what the words or the shapes already say.</summary>
internal enum Tone
{
    Plain,
    Faint,
    Strong,
    Data,
    Warning,
    Alarm,
}

internal readonly record struct Span(string Text, Tone Tone = Tone.Plain)
{
    public static implicit operator Span(string text) => new(text);
}

/// <summary>A view whose content is rows of text, made afresh for its present size.</summary>
internal sealed class TextPane : View
{
    public static readonly Attribute Plain = new(Color.None, Color.None);
    private static readonly bool HasColour = string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"));

    private readonly Func<int, int, IEnumerable<Span[]>> _rows;

    /// <param name="rows">Given the width and the height.</param>
    /// <param name="title">Null for no frame.</param>
    public TextPane(Func<int, int, IEnumerable<Span[]>> rows, string? title = null)
    {
        _rows = rows;
        if (title is not null)
        {
            BorderStyle = LineStyle.Rounded;
            Title = title;
        }
    }

    protected override bool OnDrawingContent(DrawContext? context)
    {
        int row = 0;
        foreach (Span[] spans in _rows(Viewport.Width, Viewport.Height).Take(Viewport.Height))
        {
            Move(0, row++);
            foreach (Span span in spans)
            {
                SetAttribute(AttributeOf(span.Tone));
                AddStr(Readable.Printable(span.Text).Replace('\n', ' '));
            }
        }
        return true;
    }

    private static Attribute AttributeOf(Tone tone)
    {
        (ColorName16? colour, TextStyle style) = tone switch
        {
            Tone.Faint => (null, TextStyle.Faint),
            Tone.Strong => (null, TextStyle.Bold),
            Tone.Data => (ColorName16.Cyan, TextStyle.None),
            Tone.Warning => (ColorName16.Yellow, TextStyle.Bold),
            Tone.Alarm => (ColorName16.BrightRed, TextStyle.Bold | TextStyle.Reverse),
            _ => ((ColorName16?)null, TextStyle.None),
        };
        return new Attribute(HasColour && colour is ColorName16 name ? new Color(name) : Color.None, Color.None, style);
    }
}
