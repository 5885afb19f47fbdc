using EdgeRig.Analysis.Dampers;
using EdgeRig.Jobs.Fields;

namespace EdgeRig.Jobs.Dampers;

/// <summary>A damper's geometry, oil and feed.</summary>
internal record DamperInputs
{
    [Field("The journal's radius.", Above = 0)]
    public required double RadiusM { get; init; }

    [Field("The length of one of the two lands.", Above = 0)]
    public required double LandLengthM { get; init; }

    [Field("The lands' radial clearance.", Above = 0)]
    public required double ClearanceM { get; init; }

    [Field("The whole width of the central groove; 0 for none.", AtLeast = 0)]
    public required double GrooveWidthM { get; init; }

    [Field("From the journal to the groove's floor: the clearance plus the groove's depth.", Above = 0)]
    public required double GrooveClearanceM { get; init; }

    [Field("The oil's dynamic viscosity.", Above = 0)]
    public required double ViscosityPaS { get; init; }

    [Field("The oil's density.", Above = 0)]
    public required double DensityKgPerM3 { get; init; }

    [Field("Gauge pressure upstream of the pipes, for zhang-roberts and film.", Unit = "kPa", AtLeast = 0)]
    public double SupplyPressurePa { get; init; }

    [Field("The radius of each feed pipe's bore. Without pipes the feed is blocked.", Above = 0)]
    public double? PipeRadiusM { get; init; }

    [Field("Each feed pipe's length.", Unit = "m", Above = 0)]
    public double? PipeLengthM { get; init; }

    [Field("Equally spaced holes, with one pipe each.", AtLeast = 1)]
    public int FeedHoles { get; init; } = 3;

    public virtual Damper ToDamper() => new()
    {
        RadiusM = RadiusM,
        LandLengthM = LandLengthM,
        ClearanceM = ClearanceM,
        GrooveWidthM = GrooveWidthM,
        GrooveClearanceM = GrooveClearanceM,
        ViscosityPaS = ViscosityPaS,
        DensityKgPerM3 = DensityKgPerM3,
        SupplyPressurePa = SupplyPressurePa,
        PipeRadiusM = PipeRadiusM,
        PipeLengthM = PipeLengthM,
        FeedHoles = FeedHoles,
    };
}

/// <summary>A damper, and how to model it.</summary>
internal record ModelInputs : DamperInputs
{
    [Field("Without one, the paper's guideline picks it, and every model is given beside it.")]
    public DamperModel? Model { get; init; }

    [Field("pi-film sets negative pressure to zero. Not for zhang-roberts or tan.")]
    public Cavitation Cavitation { get; init; }

    public override Damper ToDamper() => base.ToDamper() with { Cavitation = Cavitation };
}

/// <summary>A journal on a spring, driven by a rotating force: the paper's first rig.</summary>
internal record SprungJournal : ModelInputs
{
    [Field("The mass that moves with the journal.", Unit = "kg", AtLeast = 0)]
    public required double MassKg { get; init; }

    [Field("The centring spring. Add any measured static stiffness of the film here, with no supply pressure.", AtLeast = 0)]
    public required double StiffnessNPerM { get; init; }

    [Field("The size of the rotating force.", AtLeast = 0)]
    public required double ForceN { get; init; }

    public OrbitBalance Balance(double frequencyHz) => OrbitBalance.OfMass(frequencyHz, MassKg, StiffnessNPerM, ForceN);
}

/// <summary>What every prediction says of its model.</summary>
internal record ModelResult
{
    [Field("The model that gave the answer.")]
    public required DamperModel Model { get; init; }

    [Field("Why that model, when none was named.")]
    public string? Guideline { get; init; }
}
