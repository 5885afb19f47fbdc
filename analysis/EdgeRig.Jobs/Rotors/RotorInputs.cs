using EdgeRig.Analysis;
using EdgeRig.Analysis.Rotors;
using EdgeRig.Jobs.Fields;
using EdgeRig.Jobs.GasBearings;

namespace EdgeRig.Jobs.Rotors;

/// <summary>A rigid rotor on its bearings, without their supports.</summary>
internal record RotorInputs : LoadedRotor
{
    [Field("1, or 2 that are alike, with the centre of mass midway. They share the mass and the load.", AtLeast = 1, AtMost = 2)]
    public int Bearings { get; init; } = 1;

    [Field("Between two bearings' middles. With the inertias, it adds the conical modes.", AtLeast = 1e-5, AtMost = 100)]
    public double? SpanM { get; init; }

    [Field("The rotor's moment of inertia across its axis, about its centre of mass.", AtLeast = 1e-18, AtMost = 1e6)]
    public double? TransverseInertiaKgM2 { get; init; }

    [Field("Its moment of inertia about its axis.", AtLeast = 0)]
    public double? PolarInertiaKgM2 { get; init; }

    [Field("The mass of each bearing's bushing, which rides on the support.", AtLeast = 1e-9, AtMost = 1e6)]
    public double? BushingMassKg { get; init; }

    /// <summary>In rigid bushings.</summary>
    public Rotor BareRotor(JobContext context)
    {
        NeedBoth(("span_m", SpanM), ("transverse_inertia_kg_m2", TransverseInertiaKgM2));
        NeedBoth(("span_m", SpanM), ("polar_inertia_kg_m2", PolarInertiaKgM2));
        RotorInertia? inertia = SpanM is double span ? new(TransverseInertiaKgM2 ?? 0, PolarInertiaKgM2 ?? 0, span) : null;
        (string Key, string Message)? fault =
            inertia is not null && Bearings == 1 ? ("bearings", "span_m and the inertias need two bearings. Set bearings to 2.")
            : SpanM < LengthM ? ("span_m", "span_m is less than length_m, so the bearings would overlap. Measure it between their middles.")
            : PolarInertiaKgM2 > 2.000001 * TransverseInertiaKgM2 ? ("polar_inertia_kg_m2", "polar_inertia_kg_m2 is over twice transverse_inertia_kg_m2, which no body's is. Are they swapped?")
            : null;
        return fault is (string key, string message) ? throw new ModelException(key, message) : new(Bearing(context), RotorMassKg, LoadN) { Bearings = Bearings, Inertia = inertia };
    }
}

/// <summary>A rotor with each bushing's support.</summary>
internal record SupportedRotor : RotorInputs
{
    [Field("Each bushing's support, where it is constant.", AtLeast = 0, AtMost = 1e15)]
    public double? SupportStiffnessNPerM { get; init; }

    [Field("Its damping.", AtLeast = 0, AtMost = 1e12)]
    public double? SupportDampingNsPerM { get; init; }

    [Field("Each bushing's rings, by a published model or by your own fit, taken at the whirl frequency.")]
    public SupportInputs? Support { get; init; }

    public Rotor Rotor(JobContext context) => BareRotor(context) with { Bushing = Bushing(context) };

    public Bushing? Bushing(JobContext context)
    {
        NeedBoth(("support_stiffness_n_per_m", SupportStiffnessNPerM), ("support_damping_ns_per_m", SupportDampingNsPerM));
        if (Support is not null && SupportStiffnessNPerM is not null)
        {
            throw new ModelException("support", "Give support, or support_stiffness_n_per_m with support_damping_ns_per_m, but not both.");
        }
        if (SupportStiffnessNPerM == 0)
        {
            throw new ModelException("support_stiffness_n_per_m", "support_stiffness_n_per_m is 0, so nothing holds the bushing. Give it a stiffness, or leave the support out for a rigid one.");
        }
        NeedBoth(("bushing_mass_kg", BushingMassKg), (SupportStiffnessNPerM is null ? "support" : "support_stiffness_n_per_m", (object?)Support ?? SupportStiffnessNPerM));
        return BushingMassKg is not double mass ? null
            : Support is not null ? new(mass, Support.Law(context))
            : Analysis.Rotors.Bushing.OnSpring(mass, SupportStiffnessNPerM ?? 0, SupportDampingNsPerM ?? 0);
    }
}
