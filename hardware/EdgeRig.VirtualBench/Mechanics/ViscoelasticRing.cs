using EdgeRig.Inputs.Toml;
using EdgeRig.Inputs.Units;

namespace EdgeRig.VirtualBench.Mechanics;

/// <summary>A spring in series with a dashpot.</summary>
public readonly record struct MaxwellArm(double StiffnessNPerM, double TimeS);

/// <summary>One ring: K(w) = k + i w c + the sum over arms of k_j (i w t_j) / (1 + i w t_j).</summary>
public record ViscoelasticRing(double StiffnessNPerM, double DampingNsPerM, IReadOnlyList<MaxwellArm> Arms)
{
    private const int MostArms = 32;

    /// <param name="otherKeys">Those of the section that the fixture reads.</param>
    public static ViscoelasticRing Read(TomlSection specimen, params string[] otherKeys)
    {
        bool isPublished = specimen.Has("model");
        specimen.Allow([.. isPublished ? PublishedRing.Keys : ["stiffness", "damping", "arms", "model"], .. MountedRing.Keys, .. otherKeys]);
        return MountedRing.Read(specimen, isPublished ? PublishedRing.Read(specimen) : ReadTerms(specimen));
    }

    private static ViscoelasticRing ReadTerms(TomlSection specimen)
    {
        Inputs.Bounds stiffness = new(0, 1e11);
        IReadOnlyList<TomlSection> arms = specimen.Sections("arms");
        return arms.Count > MostArms
            ? throw specimen.Error("arms", $"there are {arms.Count} arms.", $"Use at most {MostArms}.")
            : new ViscoelasticRing(
                specimen.Value("stiffness", Quantity.Stiffness, stiffness),
                specimen.OptionalValue("damping", Quantity.Damping, new(0, 1e7)) ?? 0,
                [.. arms.Select(arm => new MaxwellArm(arm.Allow("stiffness", "time").Value("stiffness", Quantity.Stiffness, stiffness), arm.Value("time", Quantity.Time, new(1e-9, 1e9))))]);
    }

    /// <summary>The terms to integrate while this tone plays. A model that is known only frequency by frequency gives others for each.</summary>
    public virtual ViscoelasticRing At(double toneHz) => this;

    /// <summary>The ring after the operator has changed the specimen or the temperature.</summary>
    public virtual ViscoelasticRing Mount(Mounting mounting, Random random) => this;
}
