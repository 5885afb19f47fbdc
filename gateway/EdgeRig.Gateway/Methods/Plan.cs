using EdgeRig.Gateway.Methods.Direct;
using EdgeRig.Gateway.Rigs;
using EdgeRig.Inputs;
using EdgeRig.Inputs.Toml;

namespace EdgeRig.Gateway.Methods;

/// <summary>A plan file, checked against a rig.</summary>
public sealed class Plan
{
    // A method is one folder, and one line here.
    private static readonly Dictionary<string, Func<TomlSection, Rig, IProcedure>> Methods = new()
    {
        ["direct"] = DirectProcedure.Read,
    };

    private static readonly Rig AnyRig = Rig.Nominal with
    {
        Limits = Rig.Nominal.Limits with { DisplacementM = double.PositiveInfinity, MinGapM = double.NegativeInfinity },
    };

    private Plan(TextFile file, Rig rig)
    {
        TomlSection root = TomlDocument.Parse(file);
        if (!root.Has("method") && Spelling.Nearest("method", root.Keys) is string near && near.StartsWith("me", StringComparison.OrdinalIgnoreCase))
        {
            throw root.Error(near, $"{near} is not a key of the file.", "Did you mean method?");
        }
        (File, Rig, Method) = (file, rig, root.Choice("method", Methods.Keys));
        Title = root.OptionalText("title");
        Procedure = Methods[Method](root, rig);
    }

    public string Method { get; }

    public string? Title { get; }

    internal TextFile File { get; }

    internal Rig Rig { get; }

    internal IProcedure Procedure { get; }

    /// <summary>Throws <see cref="InputException"/> for a plan that is wrong, or beyond the rig's limits.</summary>
    /// <param name="rig">Null to check only what is wrong on any rig.</param>
    public static Plan Read(TextFile file, Rig? rig) => new(file, rig ?? AnyRig);
}
