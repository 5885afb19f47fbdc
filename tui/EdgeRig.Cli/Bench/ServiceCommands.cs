using System.CommandLine;
using EdgeRig.Cli.Shell;
using EdgeRig.Gateway.Hosting;
using EdgeRig.Gateway.Rigs;
using EdgeRig.Inputs;
using EdgeRig.Protocol;
using EdgeRig.Protocol.Client;
using EdgeRig.VirtualBench;

namespace EdgeRig.Cli.Bench;

/// <summary><c>gateway</c> and <c>node</c>, which run until they are interrupted.</summary>
internal static class ServiceCommands
{
    public static Command Gateway()
    {
        var listen = new Option<string>("--listen") { HelpName = "HOST:PORT", Description = "Where the embedded broker listens. By default 127.0.0.1:1883; port 0 takes a free one." };
        var command = new Command("gateway", "Run the gateway, with its own broker or on yours.") { listen, BenchOptions.Broker, BenchOptions.RigPath, BenchOptions.Data };
        return command.Does(async call =>
        {
            bool hasBroker = call.Get(BenchOptions.Broker) is not null;
            if (hasBroker && call.Get(listen) is not null)
            {
                throw new InputException(null, "--listen starts a broker, and --broker names one that is running.", "Give one of them.");
            }
            RigFile rig = call.Rig();
            await using EmbeddedBroker? embedded = hasBroker ? null : await EmbeddedBroker.StartAsync(call.Get(listen) ?? "127.0.0.1:1883");
            var options = new GatewayOptions(embedded?.Address ?? call.BrokerAddress(), Path.GetFullPath(call.DataFolder(), Environment.CurrentDirectory))
            {
                Rig = rig,
                BrokerIsShared = hasBroker,
                Log = Log,
            };
            await using GatewayHost gateway = await GatewayHost.StartAsync(options, call.Interrupted);

            Log($"The gateway is ready on {options.Broker}, with its runs in {options.DataFolder}. Ctrl+C stops it.");
            call.Print(new GatewayReady($"{options.Broker}", options.DataFolder), () => { });
            await Task.Delay(Timeout.Infinite, call.Interrupted).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return ExitCode.Done;
        });
    }

    public static Command Node()
    {
        var bench = new Option<string>("--virtual") { HelpName = "BENCH.toml", Description = "The virtual bench beneath the firmware.", Required = true };
        var name = new Option<string>("--name") { HelpName = "NODE", Description = "The node's name.", DefaultValueFactory = _ => VirtualNode.DefaultName };
        var alone = new Option<bool>("--no-operator") { Description = "Leave prompts for a person to answer. Nothing on the virtual bench then changes." };
        var command = new Command("node", "Run the firmware on a virtual bench.") { bench, name, alone, BenchOptions.Realtime, BenchOptions.Broker };
        return command.Does(async call =>
        {
            BenchTruth truth = BenchFile.Read(TextFile.Read(call.Required(bench)));
            (string nodeName, BrokerAddress broker) = (BenchOptions.CheckNodeName(call.Required(name)), call.BrokerAddress());
            if (broker.UsesTls)
            {
                throw new InputException(null, "A node's firmware does not speak TLS.", "Give it an mqtt:// address.");
            }
            Log($"Virtual node {nodeName} is connecting to {broker}. Ctrl+C stops it.");
            call.Print(new NodeReady(nodeName, $"{broker}"), () => { });
            await using var node = new VirtualNode(truth, nodeName, broker.Host, broker.Port, call.Get(BenchOptions.Realtime), Log, LogLink);
            await Task.WhenAny(node.Running, call.Get(alone) ? Task.Delay(Timeout.Infinite, call.Interrupted) : OperateAsync(broker, node, nodeName, call.Interrupted));
            await (node.Running.IsFaulted ? node.Running : Task.CompletedTask);
            return ExitCode.Done;
        });
    }

    // Like the node, its operator waits for a broker that is not there yet.
    private static async Task OperateAsync(BrokerAddress broker, VirtualNode node, string nodeName, CancellationToken cancel)
    {
        for (; ; await Task.Delay(250, cancel))
        {
            try
            {
                await using GatewayClient client = await GatewayClient.ConnectAsync(broker, cancel);
                await new VirtualOperator(client, node, nodeName).StartAsync();
                await Task.Delay(Timeout.Infinite, cancel);
            }
            catch (EdgeRigException)
            {
                // Try again.
            }
        }
    }

    private static void Log(string line) => Invocation.Log($"{DateTime.Now:HH:mm:ss} {line}");

    private static void LogLink(bool isUp) => Log(isUp ? "Connected to the broker." : "Lost the broker. The drive goes to zero, and the node keeps trying to connect.");

    private sealed record GatewayReady(string Broker, string Data) : Versioned;

    private sealed record NodeReady(string Node, string Broker) : Versioned;
}
