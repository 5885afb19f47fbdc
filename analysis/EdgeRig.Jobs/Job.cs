using System.Text.Json.Nodes;
using EdgeRig.Analysis;
using EdgeRig.Jobs.Fields;

namespace EdgeRig.Jobs;

/// <summary>A file that a job can write beside its answer, asked for by <c>--flag FILE</c>.</summary>
public sealed record JobFile(string Flag, string Extension, string Help)
{
    internal const string PlotFlag = "plot";

    internal static JobFile Plot(string help) => new(PlotFlag, ".svg", help);
}

/// <summary>One analysis. Its command, batch line, MQTT service and JSON Schema all come from this.</summary>
public abstract class Job
{
    private protected Job(string name, string summary) => (Name, Summary) = (name, summary);

    /// <summary>Such as <c>oring.predict</c>.</summary>
    public string Name { get; }

    public string Summary { get; }

    /// <summary>What the help says under the summary: sources, ranges and doubts.</summary>
    public virtual string Remarks => "";

    public virtual IReadOnlyList<JobFile> Files => [];

    public abstract IReadOnlyList<Field> Inputs { get; }

    public abstract IReadOnlyList<Field> Outputs { get; }

    internal abstract JsonObject Execute(JsonObject inputs, JobContext context);
}

/// <summary>A job from a typed request to a typed result. Both are records whose properties carry <see cref="FieldAttribute"/>.</summary>
/// <remarks>One instance serves every thread, so it keeps no state.</remarks>
internal abstract class Job<TRequest, TResult>(string name, string summary) : Job(name, summary)
    where TRequest : class
    where TResult : class
{
    public sealed override IReadOnlyList<Field> Inputs => Field.Of(typeof(TRequest));

    public sealed override IReadOnlyList<Field> Outputs => Field.Of(typeof(TResult));

    internal sealed override JsonObject Execute(JsonObject inputs, JobContext context) =>
        ResultWriter.Write(Run((TRequest)RequestReader.Read(typeof(TRequest), Prepare(inputs)), context));

    /// <summary>Rewrites a shorthand into the job's own keys, before they are checked. It must leave <paramref name="inputs"/> as they are.</summary>
    protected virtual JsonObject Prepare(JsonObject inputs) => inputs;

    /// <summary>Every value of the request is finite and within its field's bounds.</summary>
    protected abstract TResult Run(TRequest request, JobContext context);

    /// <summary>The error for an optional input that this case needs.</summary>
    protected static ModelException Missing(string key, string neededBy) => new(key, $"{key} is missing, and {neededBy} needs it. Add it.");
}
