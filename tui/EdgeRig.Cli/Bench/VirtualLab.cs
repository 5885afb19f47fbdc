using EdgeRig.Cli.Shell;
using EdgeRig.Gateway.Hosting;
using EdgeRig.Gateway.Methods;
using EdgeRig.Gateway.Rigs;
using EdgeRig.Inputs;
using EdgeRig.Inputs.Toml;
using EdgeRig.Protocol.Client;
using EdgeRig.VirtualBench;

namespace EdgeRig.Cli.Bench;

/// <summary>A broker on a free port, a gateway, a virtual node and a client, in one process. They still talk only through MQTT.</summary>
internal sealed class VirtualLab(EmbeddedBroker broker, GatewayHost gateway, VirtualNode node, GatewayClient client) : IAsyncDisposable
{
    public GatewayClient Client => client;

    public VirtualNode Node => node;

    /// <summary>Checks the plan, rig and bench files against each other before anything starts.</summary>
    public static Task<VirtualLab> StartAsync(Invocation call, TextFile plan, TextFile bench, bool isRealtime, Action<string> log)
    {
        RigFile rig = call.Rig();
        string method = Plan.Read(plan, rig).Method;
        BenchTruth truth = BenchFile.Read(bench);
        if (truth.Method != method)
        {
            throw TomlDocument.Parse(bench).Error("method", $"this bench is for {truth.Method}, and {plan.Name} is for {method}.", "Use a bench and a plan of one method.");
        }
        return StartAsync(truth, rig, call.DataFolder(), BenchOptions.CheckNodeName(call.Get(BenchOptions.Node) ?? VirtualNode.DefaultName), isRealtime, log);
    }

    /// <param name="log">Hears what a person at the bench would notice.</param>
    public static async Task<VirtualLab> StartAsync(BenchTruth truth, RigFile rig, string dataFolder, string nodeName, bool isRealtime, Action<string> log)
    {
        EmbeddedBroker broker = await EmbeddedBroker.StartAsync("127.0.0.1:0");
        var node = new VirtualNode(truth, nodeName, broker.Address.Host, broker.Address.Port, isRealtime, log);
        try
        {
            var options = new GatewayOptions(broker.Address, dataFolder) { Rig = rig, SharesDataFolder = true };
            GatewayHost gateway = await GatewayHost.StartAsync(options, CancellationToken.None);
            return new VirtualLab(broker, gateway, node, await GatewayClient.ConnectAsync(broker.Address, CancellationToken.None));
        }
        catch
        {
            await node.DisposeAsync();
            await broker.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await client.DisposeAsync();
        await gateway.DisposeAsync();
        await node.DisposeAsync();
        await broker.DisposeAsync();
    }
}
