using EdgeRig.Analysis.Rotors.Shafts;
using EdgeRig.Jobs.Fields;

namespace EdgeRig.Jobs.Dampers;

internal sealed record SectionInputs
{
    [Field("Its length.", Above = 0)]
    public required double LengthM { get; init; }

    [Field("Its outside diameter.", Above = 0)]
    public required double DiameterM { get; init; }

    [Field("The diameter of its bore.", AtLeast = 0)]
    public double InnerDiameterM { get; init; }
}

internal sealed record DiskInputs
{
    [Field("From the shaft's start.", AtLeast = 0)]
    public required double PositionM { get; init; }

    [Field("Its mass.", Unit = "kg", AtLeast = 0)]
    public required double MassKg { get; init; }

    [Field("About a diameter.", AtLeast = 0)]
    public double DiametralInertiaKgM2 { get; init; }

    [Field("About the axis, which gives the gyroscopic moment; 0 for a part that does not turn.", AtLeast = 0)]
    public double PolarInertiaKgM2 { get; init; }
}

internal sealed record SupportInputs
{
    [Field("From the shaft's start.", AtLeast = 0)]
    public required double PositionM { get; init; }

    [Field("Its radial stiffness. Without one it is rigid.", Above = 0)]
    public double? StiffnessNPerM { get; init; }

    [Field("Whether it also keeps the shaft from tilting.")]
    public bool Clamped { get; init; }
}

/// <summary>A shaft for beam elements.</summary>
internal sealed record ShaftInputs
{
    [Field("End to end, each with length_m, diameter_m and optionally inner_diameter_m.")]
    public required SectionInputs[] Sections { get; init; }

    [Field("Each with position_m, mass_kg and optionally diametral_inertia_kg_m2 and polar_inertia_kg_m2. The damper's journal is one.")]
    public DiskInputs[]? Disks { get; init; }

    [Field("Each with position_m and optionally stiffness_n_per_m and clamped. The damper's centring spring is one.")]
    public required SupportInputs[] Supports { get; init; }

    [Field("Where the damper acts, from the shaft's start.", AtLeast = 0)]
    public required double DamperPositionM { get; init; }

    [Field("Where the unbalance is.", AtLeast = 0)]
    public required double UnbalancePositionM { get; init; }

    [Field("The shaft's Young's modulus.", Unit = "GPa", Above = 0)]
    public double ModulusPa { get; init; } = 207e9;

    [Field("The shaft's density.", AtLeast = 0)]
    public double DensityKgPerM3 { get; init; } = 7850;

    [Field("The shaft's Poisson's ratio.", AtLeast = 0, AtMost = 0.5)]
    public double PoissonRatio { get; init; } = 0.3;

    [Field("timoshenko adds shear, and the sections' rotary and gyroscopic inertia.")]
    public BeamTheory Beam { get; init; }

    public Shaft ToShaft() => new(
        Array.ConvertAll(Sections, section => new ShaftSection(section.LengthM, section.DiameterM, section.InnerDiameterM)),
        Array.ConvertAll(Disks ?? [], disk => new ShaftDisk(disk.PositionM, disk.MassKg, disk.DiametralInertiaKgM2, disk.PolarInertiaKgM2)),
        Array.ConvertAll(Supports, support => new ShaftSupport(support.PositionM, support.StiffnessNPerM, support.Clamped)),
        ModulusPa,
        DensityKgPerM3)
    { PoissonRatio = PoissonRatio, Beam = Beam };
}
