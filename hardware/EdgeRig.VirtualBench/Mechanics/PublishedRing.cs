using EdgeRig.Analysis;
using EdgeRig.Analysis.ORings;
using EdgeRig.Inputs;
using EdgeRig.Inputs.Toml;
using EdgeRig.Inputs.Units;

namespace EdgeRig.VirtualBench.Mechanics;

/// <summary>
/// A ring that follows a paper's model, for whatever size, squeeze and compound is mounted. The models give k and c frequency by
/// frequency, so it is another spring and dashpot for each tone. A real ring has some stiffness whatever is asked, so this never refuses.
/// </summary>
internal sealed record PublishedRing(string Model, string Material, double HardnessShoreA, Ring Size) : ViscoelasticRing(0, 0, [])
{
    public static readonly string[] Keys = ["model", "material", "hardness", "inner_diameter", "cord_diameter", "squeeze"];

    private const string BattigModel = "battig", Rows = "al-bender", SizeLaw = "al-bender-size";
    private static readonly string[] Materials = ["viton-75", "viton-90", "kalrez-4079", "kalrez-6375"];

    /// <summary>The file's ring is the one in place until a prompt asks for another.</summary>
    public static PublishedRing Read(TomlSection specimen)
    {
        string model = specimen.Choice("model", BattigModel, Rows, SizeLaw);
        string[] materials = model switch { BattigModel => ["nbr"], Rows => Materials, _ => Materials[..2] };
        return new(
            model,
            specimen.OptionalChoice("material", materials) ?? materials[0],
            specimen.OptionalNumber("hardness", new(30, 95)) ?? 70,
            new Ring(
                specimen.OptionalValue("inner_diameter", Quantity.Length, new(1e-3, 1)) ?? 11e-3,
                specimen.OptionalValue("cord_diameter", Quantity.Length, new(1e-4, 0.1)) ?? 1.78e-3,
                specimen.OptionalValue("squeeze", Quantity.Ratio, new Bounds(0, 1, HighIsAllowed: false)) ?? 0.15));
    }

    public override ViscoelasticRing At(double toneHz)
    {
        RingDynamics ring = Model == BattigModel ? OfBattig(toneHz) : OfAlBender(toneHz);
        return new(ring.StiffnessNPerM, ring.DampingNsPerM, []);
    }

    public override ViscoelasticRing Mount(Mounting mounting, Random random)
    {
        string? named = mounting.Material?.Trim().ToLowerInvariant().Replace(' ', '-');
        return mounting.Kind != Mounting.Specimen ? this : this with
        {
            Material = Array.Find(Materials, each => each == named || each == $"{named ?? "viton"}-{mounting.HardnessShoreA}") ?? Material,
            HardnessShoreA = Math.Min(mounting.HardnessShoreA ?? HardnessShoreA, 99),
            Size = new(mounting.InnerDiameterM ?? Size.InnerDiameterM, mounting.CordDiameterM ?? Size.CordDiameterM, mounting.Squeeze ?? Size.Squeeze),
        };
    }

    private RingDynamics OfBattig(double toneHz)
    {
        const double LeastShape = 0.05;
        // The paper's parabola of loss turns negative above its band, so its last tested value is held.
        double testedHz = Math.Min(toneHz, Battig.HighestHz);
        ReducedOrderModel pair = Battig.Compound(HardnessShoreA < 80 ? 70 : 90, testedHz).Value;
        double stiffness = 0.5 * Math.Max(pair.DimensionlessStiffness(Size), LeastShape) * Size.InnerDiameterM * pair.StorageModulusPa(Battig.StaticModulusPa(HardnessShoreA), toneHz);
        return new(toneHz, stiffness, pair.LossFactor(testedHz) * stiffness / (Math.Tau * toneHz));
    }

    private RingDynamics OfAlBender(double toneHz)
    {
        RingDynamics BySize() => AlBender.FromSizeLaw(Material == Materials[1] ? Material : Materials[0], Size, toneHz).Value;
        try
        {
            return Model == Rows ? AlBender.FromRows(Material, Size, toneHz).Value : BySize();
        }
        catch (ModelException)
        {
            // The paper tested no ring of this size.
            return BySize();
        }
    }
}
