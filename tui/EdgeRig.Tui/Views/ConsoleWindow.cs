using Terminal.Gui.Drawing;
using Terminal.Gui.Input;
using Terminal.Gui.ViewBase;
using Terminal.Gui.Views;

namespace EdgeRig.Tui.Views;

/// <summary>Lays out the panes and takes the keys. There are no dialogs, so the stop key works whatever is showing.</summary>
internal sealed class ConsoleWindow : Runnable
{
    private const string StiffnessTitle = "1 Stiffness, kN/m";
    private const int HeaderRows = 2, LowerRows = 10, NodeColumns = 28, MostMessageRows = 4, PageRows = 10;

    private static readonly string[] HelpText =
    [
        "Space       Ramp the drive to zero and abort the run. It never asks first.",
        "p           Pause, with the drive at zero, or resume.",
        "Enter       Answer the prompt that the run is waiting on.",
        "s           Start the plan given with --plan.",
        "x           Reset a trip, once its cause is gone.",
        "n           Show the next node.",
        "Up, Down    Select a point. A flagged one explains itself below.",
        "1 to 4      Give one pane the whole screen; again, or Esc, to go back.",
        "q, Ctrl+C   Leave. A run goes on, unless its bench is in this process.",
        "",
        "k and c are for one ring, or for a damper's film; there, k includes the",
        "oil's inertia, and a negative frequency is a backward orbit. ± is one",
        "standard uncertainty. A flagged point has ! in the table and x in a plot.",
    ];

    private readonly IBenchControls _controls;
    private readonly ConsoleOptions _options;
    private readonly PointsTable _points = new();
    private readonly TextPane[] _panes;
    private readonly TextPane _help, _foot;
    private Snapshot _snapshot = new(Broker: "") { HasGateway = true };
    private TextPane? _zoomed;

    public ConsoleWindow(IBenchControls controls, ConsoleOptions options)
    {
        (_controls, _options) = (controls, options);
        SetScheme(new Scheme(TextPane.Plain));
        Plot stiffness = new(point => point.StiffnessNPerM / 1e3, (law, hertz) => law.StiffnessAt(hertz) / 1e3);
        Plot damping = new(point => point.DampingNsPerM, (law, hertz) => law.DampingAt(hertz));
        _panes =
        [
            new((width, height) => _snapshot.IsDamperRun ? OrbitPlot.Rows(_snapshot, width, height) : stiffness.Rows(_snapshot, width, height), StiffnessTitle),
            new((width, height) => damping.Rows(_snapshot, width, height), "2 Damping, N·s/m"),
            new((width, height) => _points.Rows(_snapshot, width, height), "3 Points"),
            new((_, _) => StatusText.Node(_snapshot), "4 Node"),
        ];
        _help = new((_, _) => HelpText.Select(line => (Span[])[$" {line}"]), "Help");
        _foot = new((width, _) => [.. Message(width), StatusText.Keys(_snapshot, options, width)]) { Y = Pos.AnchorEnd(), Width = Dim.Fill(), Height = Dim.Func(_ => FootRows) };
        Add([new TextPane((width, _) => StatusText.Header(_snapshot, width)) { Width = Dim.Fill(), Height = HeaderRows }, .. _panes, _help, _foot]);
        Zoom(null);
    }

    private int FootRows => Message(Viewport.Width).Length + 1;

    public void Show(Snapshot snapshot)
    {
        if (!ReferenceEquals(snapshot, _snapshot))
        {
            _snapshot = snapshot;
            _panes[0].Title = snapshot.IsDamperRun ? "1 Orbit" : StiffnessTitle;
            Redraw();
        }
    }

    protected override bool OnKeyDown(Key key)
    {
        Action? action = key.IsCtrl ? (key == Key.C.WithCtrl ? RequestStop : null) : ActionFor(key);
        action?.Invoke();
        Redraw();
        return action is not null;
    }

    private Action? ActionFor(Key key) => char.ToLowerInvariant((char)key.AsRune.Value) switch
    {
        ' ' => _controls.StopDrive,
        'p' => _controls.PauseOrResume,
        's' => _controls.StartPlan,
        'x' => _controls.ResetTrip,
        'n' => _controls.NextNode,
        'q' => RequestStop,
        '?' => () => Zoom(_help),
        >= '1' and <= '4' and var digit => () => Zoom(_panes[digit - '1']),
        _ when key == Key.Enter => _controls.Answer,
        _ when key == Key.Esc => () => Zoom(null),
        _ when RowsFor(key) is int rows => () => _points.Move(rows, _snapshot),
        _ => null,
    };

    private static int? RowsFor(Key key) =>
        key == Key.CursorUp ? -1 : key == Key.CursorDown ? 1
        : key == Key.PageUp ? -PageRows : key == Key.PageDown ? PageRows
        : key == Key.Home ? int.MinValue : key == Key.End ? int.MaxValue
        : null;

    private Span[][] Message(int width) => [.. StatusText.Message(_snapshot, _points.Chosen(_snapshot), _options, width).Take(MostMessageRows)];

    private void Redraw()
    {
        if (_foot.Frame.Height != FootRows)
        {
            SetNeedsLayout();
        }
        SetNeedsDraw();
    }

    private void Zoom(TextPane? pane)
    {
        _zoomed = pane == _zoomed ? null : pane;
        Dim body = Dim.Func(_ => Math.Max(0, Viewport.Height - HeaderRows - FootRows));
        Dim upper = Dim.Func(_ => Math.Max(0, Viewport.Height - HeaderRows - FootRows - LowerRows));
        Place(_panes[0], 0, HeaderRows, Dim.Percent(50), upper);
        Place(_panes[1], Pos.Right(_panes[0]), HeaderRows, Dim.Fill(), upper);
        Place(_panes[2], 0, Pos.Bottom(_panes[0]), Dim.Fill(NodeColumns), LowerRows);
        Place(_panes[3], Pos.AnchorEnd(NodeColumns), Pos.Bottom(_panes[0]), NodeColumns, LowerRows);
        foreach (TextPane each in (TextPane[])[.. _panes, _help])
        {
            each.Visible = _zoomed is null ? each != _help : each == _zoomed;
        }
        if (_zoomed is not null)
        {
            Place(_zoomed, 0, HeaderRows, Dim.Fill(), body);
        }
    }

    private static void Place(View view, Pos x, Pos y, Dim width, Dim height) => (view.X, view.Y, view.Width, view.Height) = (x, y, width, height);
}
