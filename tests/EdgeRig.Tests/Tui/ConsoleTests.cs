using EdgeRig.Protocol.Messages;
using EdgeRig.Tests.Support;
using EdgeRig.Tui;
using EdgeRig.Tui.Views;
using Terminal.Gui.App;
using Terminal.Gui.Drivers;
using Terminal.Gui.Input;
using Terminal.Gui.Testing;
using Terminal.Gui.Time;

namespace EdgeRig.Tests.Tui;

public class ConsoleTests
{
    private static readonly ConsoleOptions Options = new();

    /// <summary>Draws a snapshot with no terminal, after some keys.</summary>
    private static string Screen(IBenchControls controls, Snapshot snapshot, int columns = 80, int rows = 24, params Key[] keys) => Task.Run(() =>
    {
        Environment.SetEnvironmentVariable("DisableRealDriverIO", "1");
        using IApplication app = Application.Create(new VirtualTimeProvider()).Init(DriverRegistry.Names.ANSI);
        Environment.SetEnvironmentVariable("DisableRealDriverIO", null);
        app.Driver.SetScreenSize(columns, rows);
        using var window = new ConsoleWindow(controls, Options);
        app.Begin(window);
        window.Show(snapshot);
        Array.ForEach(keys, key => app.InjectKey(key));
        app.LayoutAndDraw();
        return app.Driver.ToString();
    }).Result;

    [Fact]
    public async Task A_console_that_joins_late_shows_the_whole_run_and_Space_stops_the_drive_even_from_the_help()
    {
        await using Lab lab = await Lab.Start(Ring.Usual.Bench(), realtime: true);
        string run = await lab.Begin(Lab.Plan(points: 200));
        await Lab.Until(async () => (await lab.Show(run)).PointsDone > 0);
        await using var feed = new BenchFeed(lab.Client, Options);
        await feed.StartAsync();
        Snapshot live = null;
        await Lab.Until(() => (live = feed.Snapshot) is { Points.Count: >= 2, Telemetry.DriveOn: true });

        string screen = Screen(feed, live);
        Assert.All((string[])["bench-1 (virtual)", "DRIVE ON", "running", "1 Stiffness, kN/m", "Space stop drive", $"{live.Points[0].StiffnessNPerM / 1e3:0.0} ±"], text => Assert.Contains(text, screen));
        Assert.Contains(screen, letter => letter is > '\u2800' and <= '\u28FF');

        Assert.Contains("It never asks first", Screen(feed, live, keys: [new Key('?'), Key.Space]));
        await Lab.Until(() => feed.Snapshot is { State.Status: RunStatus.Aborted, Telemetry.DriveOn: false });
        Assert.Equal(0, lab.Board.Drive);
    }

    [Fact]
    public async Task A_flagged_point_explains_itself_and_the_stop_key_shows_at_any_size()
    {
        await using Lab lab = await Lab.Start(Ring.Usual.Bench(), "[limits]\nforce = \"1 N\"");
        await lab.Run(Lab.Plan(points: 2).Replace("method", $"title = \"{new string('漢', 60)}\\u001b[2J\"\nmethod"));
        await using var feed = new BenchFeed(lab.Client, Options);
        await feed.StartAsync();
        await Lab.Until(() => feed.Snapshot is { Points.Count: 2, Telemetry: not null });
        Snapshot done = feed.Snapshot;

        Assert.Contains("! 100 Hz: Reached", Screen(feed, done, keys: Key.CursorUp));
        Assert.Contains("amplitude_not_reached", Screen(feed, done, 100, keys: Key.D3));
        foreach ((int columns, int rows) in new[] { (80, 24), (200, 60), (40, 12), (30, 6) })
        {
            string screen = Screen(feed, done, columns, rows);
            Assert.Contains("Space stop drive", screen);
            Assert.Contains("drive off", screen);
            Assert.DoesNotContain('\u001b', screen);
        }
        Assert.Contains("DRIVE UNKNOWN", Screen(feed, done with { Telemetry = null }));
        Assert.Contains("NO GATEWAY", Screen(feed, done with { HasGateway = false }));
    }

    [Fact]
    public async Task A_damper_run_shows_its_live_orbit_inside_the_clearance()
    {
        await using Lab lab = await Lab.Start(Beam.Bench(Beam.Linear()));
        await lab.Begin(Beam.Plan(points: 1000));
        await using var feed = new BenchFeed(lab.Client, Options);
        await feed.StartAsync();
        Snapshot live = null;
        await Lab.Until(() => (live = feed.Snapshot) is { Points.Count: > 0, State.Activity.AmplitudeM: > 29.7e-6 and < 30.3e-6 });

        Assert.All(live.Orbit.XM.Zip(live.Orbit.YM, double.Hypot), radius => Assert.Equal(30e-6, radius, 3e-6));
        string screen = Screen(feed, live);
        Assert.All((string[])["1 Orbit", "220 um", "14 %", "e/c"], text => Assert.Contains(text, screen));
    }

    [SkippableFact]
    public async Task On_a_real_terminal_the_demo_opens_the_console_and_leaving_prints_the_run()
    {
        using var scratch = new Scratch();
        string tmux = ChildProcess.Installed("tmux");
        async Task<string> Tmux(params string[] args)
        {
            using var child = new ChildProcess(tmux, ["-u", "-f", "/dev/null", "-S", scratch.PathOf("socket"), .. args]);
            return (await child.Finish()).Stdout;
        }
        Task Shows(string text) => Lab.Until(async () => (await Tmux("capture-pane", "-p")).Contains(text));

        await Tmux("new", "-d", "-x", "80", "-y", "24", $"env -u DisableRealDriverIO '{ChildProcess.EdgeRigPath}' demo --data '{scratch.Folder}'; echo exit $?; sleep 600");
        try
        {
            await Shows(" ± ");
            await Tmux("send-keys", "Space");
            await Shows(" aborted ");
            await Tmux("send-keys", "q");
            await Shows("exit 1");
            Assert.Contains("The operator stopped the drive", await Tmux("capture-pane", "-p", "-J", "-S", "-50"));
            Assert.Equal("0 1\n", await Tmux("display", "-p", "#{alternate_on} #{cursor_flag}"));
        }
        finally
        {
            await Tmux("kill-server");
        }
    }
}
