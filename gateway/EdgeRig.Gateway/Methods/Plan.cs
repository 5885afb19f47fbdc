using EdgeRig.Gateway.Methods.DamperOrbit;
using EdgeRig.Gateway.Methods.Direct;
using EdgeRig.Gateway.Rigs;
using EdgeRig.Inputs;
using EdgeRig.Inputs.Toml;
using EdgeRig.Protocol.Messages;

namespace EdgeRig.Gateway.Methods;

/// <summary>Gives the stored run that a plan names, or null where there is no store to look in.</summary>
internal delegate RunResult? RunFinder(string run);

/// <summary>A plan file, checked against a rig.</summary>
public sealed class Plan
{
    // A method is one folder, and one line here.
    private static readonly Dictionary<string, (Rig Nominal, Func<TomlSection, Rig, RunFinder, IProcedure> Read)> Methods = new()
    {
        ["direct"] = (Rig.Nominal, (root, rig, _) => DirectProcedure.Read(root, rig)),
        ["damper-orbit"] = (Rig.NominalBeam, DamperProcedure.Read),
    };

    private readonly Dictionary<string, string> _runsNamed = [];

    /// <param name="rigFrom">Makes the real rig of the method's nominal one.</param>
    internal Plan(TextFile file, Func<Rig, Rig> rigFrom, RunFinder findRun)
    {
        TomlSection root = TomlDocument.Parse(file);
        if (!root.Has("method") && Spelling.Nearest("method", root.Keys) is string near && near.StartsWith("me", StringComparison.OrdinalIgnoreCase))
        {
            throw root.Error(near, $"{near} is not a key of the file.", "Did you mean method?");
        }
        (File, Method, Title) = (file, root.Choice("method", Methods.Keys), root.OptionalText("title"));
        Rig = rigFrom(Methods[Method].Nominal);
        Procedure = Methods[Method].Read(root, Rig, name =>
        {
            RunResult? run = findRun(name);
            _runsNamed[name] = run?.Run ?? name;
            return run;
        });
    }

    public string Method { get; }

    public string? Title { get; }

    internal TextFile File { get; }

    internal Rig Rig { get; }

    internal IProcedure Procedure { get; }

    /// <summary>The whole id of each run that the plan names. It is stored, because "latest" will mean another run tomorrow.</summary>
    internal IReadOnlyDictionary<string, string> RunsNamed => _runsNamed;

    /// <summary>Throws <see cref="InputException"/> for a plan that is wrong, or beyond the rig's limits. It does not look up runs that the plan names.</summary>
    /// <param name="rig">Null to check only what is wrong on any rig.</param>
    public static Plan Read(TextFile file, RigFile? rig) => new(file, rig is null ? WithoutLimits : rig.Over, findRun: _ => null);

    private static Rig WithoutLimits(Rig rig) =>
        rig with { Limits = rig.Limits with { DisplacementM = double.PositiveInfinity, ForceN = double.PositiveInfinity, MinGapM = double.NegativeInfinity } };
}
