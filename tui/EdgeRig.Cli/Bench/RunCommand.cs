using System.CommandLine;
using EdgeRig.Cli.Shell;
using EdgeRig.Gateway.Methods;
using EdgeRig.Inputs;
using EdgeRig.Protocol;
using EdgeRig.Protocol.Client;
using EdgeRig.Protocol.Messages;

namespace EdgeRig.Cli.Bench;

/// <summary><c>run</c>: starts a plan and follows it. Ctrl+C aborts the run; a connection that merely drops does not.</summary>
internal static class RunCommand
{
    public static Command Create()
    {
        var planPath = new Argument<string>("PLAN") { Description = "The plan, a TOML file." };
        var detach = new Option<bool>("--detach") { Description = "Print the run's id and leave it to the gateway." };
        var command = new Command("run", "Run a plan, through a gateway or on a virtual bench.")
        {
            planPath, BenchOptions.Node, detach, BenchOptions.Broker, BenchOptions.Virtual, BenchOptions.RigPath, BenchOptions.Realtime, BenchOptions.Data,
        };
        return command.Does(async call =>
        {
            call.CheckVirtualFlags();
            TextFile plan = TextFile.Read(call.Required(planPath));
            if (call.Get(BenchOptions.Virtual) is string bench)
            {
                return call.Get(detach)
                    ? throw new InputException(null, "--detach would end the virtual bench that --virtual starts.", "Start `edgerig gateway` and `edgerig node --virtual` first, and leave out --virtual.")
                    : await OnVirtualBenchAsync(call, plan, TextFile.Read(bench));
            }
            Plan.Read(plan, rig: null);
            await using GatewayClient client = await call.ConnectAsync();
            RunState started = await StartAsync(call, client, plan);
            if (call.Get(detach))
            {
                call.Print(started, () => Console.WriteLine(started.Run));
                return ExitCode.Done;
            }
            return await FollowAsync(call, client, started.Run);
        });
    }

    public static async Task<int> OnVirtualBenchAsync(Invocation call, TextFile plan, TextFile bench)
    {
        await using VirtualLab lab = await VirtualLab.StartAsync(call, plan, bench, call.Get(BenchOptions.Realtime), Invocation.Log);
        int exitCode = await FollowAsync(call, lab.Client, (await StartAsync(call, lab.Client, plan)).Run);
        Invocation.Log($"The run is stored in {call.DataFolder()}.");
        return exitCode;
    }

    /// <summary>Prints the result, and gives the exit code.</summary>
    public static int Conclude(Invocation call, RunResult result)
    {
        call.Print(result, () => RunText.Print(result));
        return result.Status == RunStatus.Completed ? ExitCode.Done : ExitCode.Failed;
    }

    /// <summary>Aborts the run unless it has ended, and gives what it measured.</summary>
    public static async Task<RunResult> AbortAsync(GatewayClient client, string run)
    {
        try
        {
            await client.ControlAsync(GatewayCommands.Abort, run, CancellationToken.None);
        }
        catch (EdgeRigException error) when (error.Code == "wrong_state")
        {
            // It has ended by itself.
        }
        return await client.ShowAsync(run, CancellationToken.None);
    }

    // Once the request has gone, its answer is awaited whatever happens: without the run's id, Ctrl+C could not abort it.
    private static Task<RunState> StartAsync(Invocation call, GatewayClient client, TextFile plan)
    {
        call.Interrupted.ThrowIfCancellationRequested();
        return client.StartAsync(plan.Text, plan.Name, call.Get(BenchOptions.Node), CancellationToken.None);
    }

    private static async Task<int> FollowAsync(Invocation call, GatewayClient client, string run)
    {
        try
        {
            return Conclude(call, await RunText.Follower(client, call.Get(BenchOptions.Virtual) is null ? new KeyboardOperator(client) : null).FollowAsync(run, call.Interrupted));
        }
        catch (OperationCanceledException) when (call.Interrupted.IsCancellationRequested)
        {
            Invocation.Log("Aborting: the drive is ramping to zero.");
            return Conclude(call, await AbortAsync(client, run));
        }
        catch (EdgeRigException error) when (error.Code == GatewayClient.NoGateway)
        {
            throw new EdgeRigException(error.Code, $"{error.Message} The points so far are kept; `edgerig runs resume {run}` measures the rest.");
        }
    }
}
