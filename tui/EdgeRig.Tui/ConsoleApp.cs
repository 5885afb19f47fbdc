using EdgeRig.Protocol.Client;
using EdgeRig.Tui.Views;
using Terminal.Gui.App;

namespace EdgeRig.Tui;

public sealed record PlanText(string Name, string Text);

public sealed record ConsoleOptions
{
    /// <summary>The node to show. By default the first that is online.</summary>
    public string? Node { get; init; }

    /// <summary>The plan that the start key runs.</summary>
    public PlanText? Plan { get; init; }

    /// <summary>The gateway lives in this process, so the console says that leaving ends the run.</summary>
    public bool LeavingEndsBench { get; init; }
}

/// <summary>The full-screen console.</summary>
public static class ConsoleApp
{
    private static readonly TimeSpan FrameTime = TimeSpan.FromMilliseconds(100);

    /// <summary>Returns when the user leaves or <paramref name="cancel"/> is set, with the terminal restored.</summary>
    /// <returns>The run that was showing, if any.</returns>
    public static async Task<string?> RunAsync(GatewayClient client, ConsoleOptions options, CancellationToken cancel)
    {
        await using var feed = new BenchFeed(client, options);
        await feed.StartAsync();

        // The screen's loop blocks, and must not take a pool thread from a gateway in the same process.
        await Task.Factory.StartNew(
            () =>
            {
                using IApplication app = Application.Create().Init();
                app.Mouse.IsMouseDisabled = true;   // leaves the terminal's own text selection working
                using var window = new ConsoleWindow(feed, options);
                app.AddTimeout(FrameTime, () =>
                {
                    window.Show(feed.Snapshot);
                    if (cancel.IsCancellationRequested)
                    {
                        app.RequestStop();
                    }
                    return true;
                });
                app.Run(window);
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        return feed.Snapshot.State?.Run;
    }
}
