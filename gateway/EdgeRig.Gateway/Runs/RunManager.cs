using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using EdgeRig.Gateway.Hosting;
using EdgeRig.Gateway.Methods;
using EdgeRig.Gateway.Nodes;
using EdgeRig.Gateway.Rigs;
using EdgeRig.Gateway.Store;
using EdgeRig.Inputs;
using EdgeRig.Protocol;
using EdgeRig.Protocol.Messages;

namespace EdgeRig.Gateway.Runs;

/// <summary>Owns the runs: what a client does, or fails to do, after it has asked changes nothing.</summary>
internal sealed class RunManager(RigFile rig, NodeRegistry nodes, RunStore store, Publisher publisher, Action<string> log)
{
    private readonly ConcurrentDictionary<NodeLink, NodeQueue> _queues = [];
    private readonly Rig _ringRig = rig.Over(Rig.Nominal);
    private readonly Lock _gate = new();
    private int _stops;
    private bool _isClosed;

    /// <summary>The operator stops this node, or with null every node.</summary>
    public event Action<string?, Ending>? Stopping;

    /// <summary>Marks as interrupted the runs whose gateway died, in the store and in the broker's retained state.</summary>
    public void Recover()
    {
        foreach (RunState orphan in store.Archive.Orphans())
        {
            store.Save(orphan);
            RunRecord run = Load(orphan);
            run.PublishResult();
            run.PublishState();
            log($"Run {orphan.Run} is interrupted. {orphan.StopReason}");
        }
    }

    /// <summary>A broker that restarted has forgotten them.</summary>
    public void RepublishStates()
    {
        foreach (NodeQueue queue in _queues.Values)
        {
            queue.Head?.PublishState();
        }
    }

    public NodeInfo Describe(NodeLink node) => node.Describe(_ringRig) with { Run = QueueOf(node).Head?.State.Run };

    public async Task<RunState> StartAsync(TextFile planFile, string? nodeName)
    {
        var plan = new Plan(planFile, rig.Over, store.Archive.Show);
        return await EnqueueAsync(nodeName, node =>
        {
            plan.RequireBench(node.VirtualMethod ?? plan.Method);
            DateTime now = DateTime.UtcNow;
            var state = new RunState
            {
                Run = StoreId.New(now),
                Method = plan.Method,
                Status = RunStatus.Queued,
                Title = plan.Title,
                Node = node.Name,
                Virtual = node.IsVirtual,
                StartedUtc = now,
                Labels = plan.Labels.Count > 0 ? plan.Labels : null,
                PointsPlanned = plan.Procedure.PointCount,
            };
            store.Create(state, plan, new JsonObject { ["gateway"] = GatewayHost.Version, ["firmware"] = Describe(node).Firmware });
            var run = new RunRecord(state, plan, store, publisher, log);
            run.PublishState();
            plan.CalibrationWarnings(now).ToList().ForEach(run.Tell);
            return run;
        });
    }

    public Task<RunState> ResumeAsync(string id)
    {
        RunState stored = store.Archive.State(id);
        if (store.Archive.Revisions(stored.Run) > 1)
        {
            throw new EdgeRigException("wrong_state", $"Run {stored.Run} has been reprocessed, so new points would mix two calibrations. Start a new run.");
        }
        return EnqueueAsync(stored.Node, node => node.IsVirtual == stored.Virtual
            ? Active(stored.Run)?.Run ?? LoadEnded(stored.Run)
            : throw new EdgeRigException("wrong_state", $"Run {stored.Run} cannot mix virtual and real points: node {node.Name} is no longer of the same kind. Start a new run."));
    }

    public PlanOutline Outline(TextFile planFile) => new Plan(planFile, rig.Over, store.Archive.Show).Outline();

    /// <summary>Changes a stored run, and then brings the broker's retained copy up to date.</summary>
    public async Task<T> EditAsync<T>(Func<IRunEditor, Task<T>> edit)
        where T : RunState
    {
        await using var editor = new RunEditor(store, ownsStore: false);
        T edited = await edit(editor);
        if (edited.Status.HasEnded())
        {
            RunRecord run = Load(store.Archive.State(edited.Run));
            run.PublishResult();
            run.PublishState();
        }
        return edited;
    }

    public Task<RunState> PauseAsync(string id) => EndAsync(id, new Ending(RunStatus.Paused));

    public Task<RunState> AbortAsync(string id) => EndAsync(id, new Ending(RunStatus.Aborted, new Notice("aborted", "Aborted by the operator.")));

    public async Task<RunState> AnswerAsync(string id, string text, string? promptId)
    {
        RunState stored = store.Archive.State(id);
        (NodeQueue queue, RunRecord run) = Active(stored.Run) ?? throw OperatorDesk.NotAsking(stored);
        await queue.AnswerAsync(run, text, promptId);
        return run.State;
    }

    public bool IsActive(string id) => Active(id) is not null;

    public Task EndIfActiveAsync(string id, Ending ending) => Active(id) is var (queue, run) ? queue.EndAsync(run, ending) : Task.CompletedTask;

    /// <summary>Stops the drive, and aborts every run on the node, so that none starts it again.</summary>
    public async Task<NodeList> StopAsync(string? nodeName)
    {
        NodeLink[] targets = nodeName is null ? [.. nodes.All.Where(node => node.Presence != Presence.Offline || QueueOf(node).Head is not null)] : [nodes.Known(nodeName)];
        var ending = new Ending(RunStatus.Aborted, new Notice(NodeErrors.Stopped, "The operator stopped the drive."));
        Task[] stopping = [.. targets.Select(node => node.StopAsync())];
        Stopping?.Invoke(nodeName, ending);
        lock (_gate)
        {
            _stops++;
            stopping = [.. stopping, .. targets.Select(node => QueueOf(node).EndAsync(null, ending))];
        }
        await Task.WhenAll(stopping);
        return new NodeList([.. targets.Select(Describe)]);
    }

    public Task InterruptAllAsync()
    {
        var ending = new Ending(RunStatus.Interrupted, new Notice("gateway_stopped", "The gateway was shut down. The points so far are kept; `edgerig runs resume` measures the rest."));
        lock (_gate)
        {
            _isClosed = true;
            return Task.WhenAll(_queues.Values.Select(queue => queue.EndAsync(null, ending)));
        }
    }

    private async Task<RunState> EnqueueAsync(string? nodeName, Func<NodeLink, RunRecord> makeRun)
    {
        int stopsBefore = _stops;
        Task<NodeLink> finding = nodes.ReadyAsync(nodeName);
        bool hadToWait = !finding.IsCompleted;
        NodeLink node = await finding;
        lock (_gate)
        {
            if (_isClosed || (hadToWait && _stops != stopsBefore))
            {
                throw new EdgeRigException(NodeErrors.Stopped, "A stop came before the run could start. Ask again.");
            }
            if (node.Telemetry.Trip is string trip)
            {
                throw NodeErrors.Explain(node.Name, trip);
            }
            RunRecord run = makeRun(node);
            QueueOf(node).Enqueue(run);
            return run.State;
        }
    }

    private async Task<RunState> EndAsync(string id, Ending ending)
    {
        id = store.Archive.State(id).Run;
        if (Active(id) is var (queue, active))
        {
            await queue.EndAsync(active, ending);
            return active.State;
        }
        RunRecord run = LoadEnded(id);
        if (run.State.Status != ending.Status)
        {
            run.Become(ending.Status, ending.Reason);
        }
        return run.State;
    }

    private (NodeQueue Queue, RunRecord Run)? Active(string id)
    {
        foreach (NodeQueue queue in _queues.Values)
        {
            if (queue.Find(id) is RunRecord run)
            {
                return (queue, run);
            }
        }
        return null;
    }

    private RunRecord LoadEnded(string id) => store.Archive.State(id) is var state && state.Status.HasEnded()
        ? Load(state)
        : throw new EdgeRigException("wrong_state", $"Run {id} belongs to another process that uses the same folder. Steer it from there.");

    private RunRecord Load(RunState state) => new(state, store.Archive.PlanOf(state.Run), store, publisher, log);

    private NodeQueue QueueOf(NodeLink node) => _queues.GetOrAdd(node, _ => new NodeQueue(node));
}
