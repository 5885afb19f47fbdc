using EdgeRig.Gateway.Nodes;
using EdgeRig.Protocol;
using EdgeRig.Protocol.Messages;

namespace EdgeRig.Gateway.Runs;

/// <summary>The runs of one node, in turn. A paused run keeps its place, since its specimen is still mounted.</summary>
internal sealed class NodeQueue(NodeLink node)
{
    private readonly Lock _gate = new();
    private readonly List<RunRecord> _runs = [];
    private (RunEngine Engine, Task Done)? _active;

    public RunRecord? Head
    {
        get
        {
            lock (_gate)
            {
                return _runs.FirstOrDefault();
            }
        }
    }

    public RunRecord? Find(string run)
    {
        lock (_gate)
        {
            return _runs.Find(each => each.State.Run == run);
        }
    }

    /// <summary>Takes a new run, or resumes one.</summary>
    public void Enqueue(RunRecord run)
    {
        lock (_gate)
        {
            RunRecord? known = Find(run.State.Run);
            run = known ?? run;
            if (_active?.Engine.Requested is not null && run == _runs[0])
            {
                throw new EdgeRigException("wrong_state", $"Run {run.State.Run} is still ramping its drive down. Resume it when it has paused.");
            }
            if (run.State.Status is not (RunStatus.Queued or RunStatus.Running))
            {
                run.Become(RunStatus.Queued);
            }
            if (known is null)
            {
                _runs.Add(run);
            }
            StartNext();
        }
    }

    /// <summary>Pauses or ends one run, or all of them. The task completes when the drive has stopped.</summary>
    public Task EndAsync(RunRecord? only, Ending ending)
    {
        lock (_gate)
        {
            Task done = Task.CompletedTask;
            foreach (RunRecord run in _runs.Where(each => only is null || each == only).ToArray())
            {
                if (_active is var (engine, finished) && run == _runs[0])
                {
                    engine.End(ending);
                    done = finished;
                }
                else if (run.State.Status != ending.Status)
                {
                    Settle(run, ending);
                }
            }
            StartNext();
            return done;
        }
    }

    public Task AnswerAsync(RunRecord run, string text, string? promptId)
    {
        lock (_gate)
        {
            return _active is var (engine, _) && run == _runs[0] ? engine.AnswerAsync(text, promptId) : throw OperatorDesk.NotAsking(run.State);
        }
    }

    private void StartNext()
    {
        if (_active is null && _runs is [{ State.Status: RunStatus.Queued } next, ..])
        {
            next.Become(RunStatus.Running);
            var engine = new RunEngine(next, node);
            _active = (engine, Task.Run(() => RunAsync(next, engine)));
        }
    }

    private async Task RunAsync(RunRecord run, RunEngine engine)
    {
        Ending ending = await engine.RunAsync();
        lock (_gate)
        {
            // An abort may have come while the drive was ramping down for a pause.
            Settle(run, ending.Status == RunStatus.Paused && engine.Requested is { Status: not RunStatus.Paused } later ? later : ending);
            _active = null;

            // Whatever ended this run would meet the next one too, so those that wait need a person's word.
            if (run.State is { Status: RunStatus.Failed } or { StopCode: NodeErrors.Stopped })
            {
                var held = new Notice("queue_held", $"Run {run.State.Run} ended before it: {run.State.StopReason} When the bench is sound, `edgerig runs resume` starts this one.");
                _runs.ToList().ForEach(waiting => Settle(waiting, new Ending(RunStatus.Interrupted, held)));
            }
            engine.Dispose();
            StartNext();
        }
    }

    private void Settle(RunRecord run, Ending ending)
    {
        run.Become(ending.Status, ending.Reason);
        if (ending.Status.HasEnded())
        {
            _runs.Remove(run);
        }
    }
}
