using EdgeRig.Gateway.Methods.DamperOrbit;
using EdgeRig.Gateway.Methods.Direct;
using EdgeRig.Gateway.Methods.ResonantMass;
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
    /// <summary>The keys that a plan of any method may have.</summary>
    internal static readonly string[] CommonKeys = ["method", "title", "labels", "prepare", "accept"];

    // A method is one folder, and one line here.
    private static readonly Dictionary<string, (Rig Nominal, Func<TomlSection, Rig, RunFinder, IProcedure> Read)> Methods = new()
    {
        ["direct"] = (Rig.Nominal, (root, rig, _) => DirectProcedure.Read(root, rig)),
        ["resonant-mass"] = (Rig.Nominal, (root, rig, _) => ResonantProcedure.Read(root, rig)),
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
        TomlSection labels = root.Section("labels");
        Labels = labels.Keys.ToDictionary(key => key, key => labels.OptionalText(key) ?? "");
        Preparation = Preparation.Read(root.Section("prepare"));
    }

    public string Method { get; }

    public string? Title { get; }

    internal TextFile File { get; }

    internal Rig Rig { get; }

    internal IProcedure Procedure { get; }

    internal IReadOnlyDictionary<string, string> Labels { get; }

    internal Preparation Preparation { get; }

    /// <summary>The whole id of each run that the plan names. It is stored, because "latest" will mean another run tomorrow.</summary>
    internal IReadOnlyDictionary<string, string> RunsNamed => _runsNamed;

    /// <summary>Throws <see cref="InputException"/> for a plan that is wrong, or beyond the rig's limits. It does not look up runs that the plan names.</summary>
    /// <param name="rig">Null to check only what is wrong on any rig.</param>
    public static Plan Read(TextFile file, RigFile? rig) => new(file, rig is null ? WithoutLimits : rig.Over, findRun: _ => null);

    /// <summary>Refuses a virtual bench that is built for another method, unless its operator will rebuild it and the sensors are the same.</summary>
    public void RequireBench(string benchMethod)
    {
        bool isRebuilt = Preparation.Mount is not null || Method == "calibration";
        if (benchMethod != Method && !(isRebuilt && Methods.TryGetValue(benchMethod, out var other) && other.Nominal == Methods[Method].Nominal))
        {
            throw TomlDocument.Parse(File).Error("method", $"this plan is for {Method}, and the virtual bench is for {benchMethod}.", "Use a bench and a plan of one method.");
        }
    }

    private static Rig WithoutLimits(Rig rig) =>
        rig with { Limits = rig.Limits with { DisplacementM = double.PositiveInfinity, ForceN = double.PositiveInfinity, MinGapM = double.NegativeInfinity } };
}
