using EdgeRig.Inputs.Toml;
using EdgeRig.Inputs.Units;

namespace EdgeRig.VirtualBench.Mechanics;

/// <summary>
/// A moving-coil shaker and rings. In Al-Bender's rig they join its bush to a support, which rides on the load cell and carries the
/// probe. In Bättig's they join its housing to a free mass, and a probe watches each.
/// </summary>
public sealed record RingFixture(ViscoelasticRing Ring) : IFixture
{
    private const double SpringTolerance = 0.003;

    /// <summary>A piezo cell of 13 pC/N into 1 nF and 1 Gohm.</summary>
    public SensorKit Sensors { get; } = new(NominalGapM: 100e-6, VoltsPerNewton: 13e-3, ForceCornerHz: 0.16, ForceNoiseN: 0.5e-3, OverloadN: 200);

    public int Rings { get; init; } = 1;

    public double ShakerForceN { get; init; } = 45;

    /// <summary>Armature, stinger and bush.</summary>
    public double ArmatureKg { get; init; } = 0.08;

    /// <summary>Of the support on the load cell, undamped. Null for a stiff frame.</summary>
    public double? ResonanceHz { get; init; }

    /// <summary>What moves between the load cell and the ring, so that the cell reads its inertia too.</summary>
    public double MovingMassKg { get; init; }

    /// <summary>The free mass of the resonant-mass method, or null for the direct one.</summary>
    public double? RidingMassKg { get; init; }

    /// <summary>While calibrating: the load cells ride on the shaker, with this mass on them and both probes watching.</summary>
    internal double? MassOnCellsKg { get; init; }

    /// <summary>While calibrating: a steel spring in the direct rig, in place of the rings. 0 for nothing.</summary>
    internal double? SpringNPerM { get; init; }

    public static RingFixture ReadDirect(TomlSection root) => Read(root, root.Section("fixture").Allow("resonance", "moving_mass"), armatureKg: 0.08);

    public static RingFixture ReadResonant(TomlSection root)
    {
        TomlSection fixture = root.Section("fixture").Allow("mass", "resonance", "moving_mass");
        return Read(root, fixture, armatureKg: 0.05) with { RidingMassKg = fixture.Value("mass", Quantity.Mass, new(1e-4, 10)) };
    }

    public IMechanics Start(double stepS) => new RingMechanics(this, stepS);

    public IFixture Mount(Mounting mounting, Random random)
    {
        RingFixture usual = this with { MassOnCellsKg = null, SpringNPerM = null };
        return mounting.Kind switch
        {
            Mounting.Mass => usual with { MassOnCellsKg = mounting.MassKg ?? 0 },
            Mounting.Spring => usual with { SpringNPerM = (mounting.StiffnessNPerM ?? 0) * (1 + random.Within(SpringTolerance)) },
            Mounting.Specimen => usual with { Ring = Ring.Mount(mounting, random), Rings = mounting.Rings ?? Rings, RidingMassKg = mounting.MassKg },
            Mounting.Temperature => this with { Ring = Ring.Mount(mounting, random) },
            _ => usual,
        };
    }

    private static RingFixture Read(TomlSection root, TomlSection fixture, double armatureKg)
    {
        TomlSection specimen = root.Section("specimen"), shaker = root.Section("shaker").Allow("force", "moving_mass");
        var usual = new RingFixture(ViscoelasticRing.Read(specimen, "rings"));
        return usual with
        {
            Rings = specimen.OptionalWholeNumber("rings", new(1, 100)) ?? usual.Rings,
            ShakerForceN = shaker.OptionalValue("force", Quantity.Force, new(0, 1000)) ?? usual.ShakerForceN,
            ArmatureKg = shaker.OptionalValue("moving_mass", Quantity.Mass, new(0.005, 10)) ?? armatureKg,
            ResonanceHz = fixture.OptionalValue("resonance", Quantity.Frequency, new(50, 30e3)),
            MovingMassKg = fixture.OptionalValue("moving_mass", Quantity.Mass, new(0, 1)) ?? 0,
        };
    }
}
