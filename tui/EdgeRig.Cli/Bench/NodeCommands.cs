using System.CommandLine;
using EdgeRig.Cli.Shell;
using EdgeRig.Protocol;
using EdgeRig.Protocol.Client;
using EdgeRig.Protocol.Messages;

namespace EdgeRig.Cli.Bench;

/// <summary><c>stop</c> and <c>nodes</c>.</summary>
internal static class NodeCommands
{
    public static Command Stop()
    {
        var node = new Argument<string?>("NODE") { Description = "By default every node.", Arity = ArgumentArity.ZeroOrOne };
        return Asking(new("stop", "Ramp the drive to zero and abort the node's runs, whoever started them.") { node }, async (call, client) =>
        {
            NodeList stopped = await client.StopAsync(call.Get(node), CancellationToken.None);
            call.Print(stopped, () => Console.WriteLine(stopped.Nodes.Count == 0
                ? "No node is online, so no drive is on."
                : $"The drive is at zero on {string.Join(", ", stopped.Nodes.Select(each => each.Node))}."));
        });
    }

    public static Command Nodes()
    {
        var node = new Argument<string?>("NODE") { Description = "By default the only node that is online.", Arity = ArgumentArity.ZeroOrOne };
        return new Command("nodes", "List the nodes, and reset their trips.")
        {
            Asking(new("list", "List the nodes that the gateway has heard of."), async (call, client) =>
            {
                NodeList list = await client.NodesAsync(call.Interrupted);
                call.Print(list, () => Print(list));
            }),
            Asking(new("reset", "Clear a node's latched trip, once its cause is gone.") { node }, async (call, client) =>
            {
                NodeInfo reset = await client.ResetAsync(call.Get(node), call.Interrupted);
                call.Print(reset, () => Console.WriteLine($"Node {reset.Node} has no trip."));
            }),
        };
    }

    private static Command Asking(Command command, Func<Invocation, GatewayClient, Task> ask)
    {
        command.Add(BenchOptions.Broker);
        return command.Does(async call =>
        {
            await using GatewayClient client = await call.ConnectAsync();
            await ask(call, client);
            return ExitCode.Done;
        });
    }

    private static void Print(NodeList list)
    {
        if (list.Nodes.Count == 0)
        {
            Console.WriteLine("No node has connected. Start a virtual one with `edgerig node --virtual BENCH.toml`.");
            return;
        }
        TextTable.Print(["node", "status", "kind", "drive", "relay", "trip", ">gap, um", ">°C", "run"], list.Nodes.Select(node => (string[])
        [
            node.Node, Json.Name(node.Status), node.Virtual ? "virtual" : "hardware",
            node.DriveOn switch { true => $"ON, {100 * node.DriveLevel:0.#} %", false => "off", null => "" },
            node.RelayClosed switch { true => "closed", false => "OPEN", null => "" },
            node.Trip ?? "", $"{node.GapM * 1e6:0.0}", $"{node.TemperatureK - 273.15:0.0}", node.Run ?? "",
        ]));
    }
}
