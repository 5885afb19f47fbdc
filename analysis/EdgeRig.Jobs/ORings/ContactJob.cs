using EdgeRig.Analysis;
using EdgeRig.Analysis.ORings;
using EdgeRig.Analysis.ORings.FiniteElement;
using EdgeRig.Jobs.Fields;

namespace EdgeRig.Jobs.ORings;

internal enum ContactModel { GreenEnglish, Lindley, Wendt, DragoniStrozzi, Fe }

internal enum ContactPolynomial { Cubic, Quadratic }

internal sealed record ContactInputs
{
    [Field("A published formula, or our finite elements.")]
    public required ContactModel Model { get; init; }

    [Field("Which walls squeeze the ring, for green-english and fe.")]
    public SectionLoading? Loading { get; init; }

    [Field("Adds a groove's lateral walls.")]
    public bool Restrained { get; init; }

    [Field("Coulomb's coefficient on the walls, for green-english and fe.", AtLeast = 0)]
    public double Friction { get; init; }

    [Field("1 - gap / cord diameter.", Unit = "%", Above = 0, Below = 1)]
    public required double Squeeze { get; init; }

    [Field("The static Young's modulus; oring.modulus gives it from hardness.", Above = 0)]
    public required double ModulusPa { get; init; }

    [Field("The diameter of the ring's cross-section. green-english needs it only for the chord.", Above = 0)]
    public double? CordDiameterM { get; init; }

    [Field("The ring's inner diameter, for fe under axial or radial loading.", Above = 0)]
    public double? InnerDiameterM { get; init; }

    [Field("Between the lateral walls, for restrained dragoni-strozzi and fe. By default the cord's diameter.", Above = 0)]
    public double? GrooveWidthM { get; init; }

    [Field("Which polynomial green-english uses; by default the cubic.")]
    public ContactPolynomial? Fit { get; init; }

    [Field("For fe: divides the sizes of the elements and of the load steps.", AtLeast = 0.5, AtMost = 4)]
    public double Refinement { get; init; } = 1;
}

internal sealed record ContactResult
{
    [Field("The greatest contact pressure on the walls that squeeze.")]
    public required double PeakStressPa { get; init; }

    [Field("The pressure difference at which the ring starts to leak. By Lindley's criterion it is the peak stress.")]
    public required double SealingPressurePa { get; init; }

    [Field("The greatest contact pressure on the lateral walls.")]
    public double? LateralPeakStressPa { get; init; }

    [Field("The whole contact on the moving wall.")]
    public double? ContactWidthM { get; init; }

    [Field("The squeezing force for each metre of the ring's mean circumference.", Unit = "N/mm")]
    public double? LoadNPerM { get; init; }

    [Field("The squeezed section's widest extent.")]
    public double? ChordM { get; init; }
}

internal sealed class ContactJob() : Job<ContactInputs, ContactResult>("oring.contact", "Contact stress, width and sealing pressure of a squeezed ring.")
{
    public override string Remarks => """
        green-english: the polynomials of Green and English (1994), 3.2 to 32 % squeeze, or to 21.4 % when restrained.
        lindley and wendt: unrestrained, to 24 %. dragoni-strozzi: restrained or not, to 15 %.
        fe: neo-Hookean finite elements, with any friction and groove width.
        """;

    public override IReadOnlyList<JobFile> Files => new[] { JobFile.Plot("Plot the deformed section and its contact stress (fe), or peak stress against squeeze.") };

    protected override ContactResult Run(ContactInputs request, JobContext context)
    {
        WarnOfIgnoredInputs(request, context);
        if (request.Model == ContactModel.Fe)
        {
            return ByFiniteElements(request, context);
        }
        ScaledContact contact = context.Take(Formula(request, request.Squeeze));
        double modulus = request.ModulusPa;
        double? cord = request.Model == ContactModel.GreenEnglish ? request.CordDiameterM : Cord(request);
        context.Plot(() => ContactPlots.AgainstSqueeze(request, squeeze => Formula(request, squeeze)));
        return new()
        {
            PeakStressPa = contact.Peak * modulus,
            SealingPressurePa = contact.Peak * modulus,
            LateralPeakStressPa = contact.LateralPeak * modulus,
            ContactWidthM = contact.Width * cord,
            LoadNPerM = contact.Load * modulus * cord,
            ChordM = contact.Chord * cord,
        };
    }

    private static Estimate<ScaledContact> Formula(ContactInputs request, double squeeze) => request.Model switch
    {
        ContactModel.GreenEnglish => GreenEnglish.Contact(Loading(request), request.Restrained, request.Friction, request.Fit == ContactPolynomial.Quadratic, squeeze),
        ContactModel.DragoniStrozzi => ContactFormulas.DragoniStrozzi(squeeze, request.Restrained ? (request.GrooveWidthM / Cord(request)) ?? 1 : null),
        _ when request.Restrained => throw new ModelException("restrained", $"Model {Field.Choice(request.Model)} cannot be restrained. Use dragoni-strozzi, green-english or fe."),
        ContactModel.Lindley => ContactFormulas.Lindley(squeeze),
        _ => ContactFormulas.Wendt(squeeze),
    };

    private static ContactResult ByFiniteElements(ContactInputs request, JobContext context)
    {
        SectionLoading loading = Loading(request);
        double inner = loading == SectionLoading.PlaneStrain ? 0 : request.InnerDiameterM ?? throw Missing("inner_diameter_m", "model fe with this loading");
        var problem = new ContactRequest(loading, request.Squeeze, request.ModulusPa, Cord(request), inner)
        {
            Restrained = request.Restrained,
            GrooveWidthM = request.GrooveWidthM,
            Friction = request.Friction,
            Refinement = request.Refinement,
        };
        ContactSolution solution = ContactSolver.Solve(problem, context.Cancelled);
        context.Warn(Validity.Within("squeeze", request.Squeeze, 0, 0.40, "%", 100));
        context.Plot(() => ContactPlots.Section(problem, solution));
        return new()
        {
            PeakStressPa = solution.PeakStressPa,
            SealingPressurePa = solution.PeakStressPa,
            LateralPeakStressPa = solution.LateralPeakStressPa,
            ContactWidthM = solution.ContactWidthM,
            LoadNPerM = solution.LoadNPerM,
            ChordM = solution.ChordM,
        };
    }

    private static void WarnOfIgnoredInputs(ContactInputs request, JobContext context)
    {
        void WarnIf(bool ignored, string message)
        {
            if (ignored)
            {
                context.Warn("input_ignored", message);
            }
        }
        bool isPolynomial = request.Model == ContactModel.GreenEnglish, isFe = request.Model == ContactModel.Fe;
        WarnIf(request.Friction > 0 && !isPolynomial && !isFe, "friction has no effect on this model. Use model fe.");
        WarnIf(request.Fit == ContactPolynomial.Quadratic && !isPolynomial, "fit has no effect on any model but green-english.");
        WarnIf(request.Refinement != 1 && !isFe, "refinement has no effect on any model but fe.");
        WarnIf(request.GrooveWidthM is not null && !request.Restrained, "groove_width_m has no effect unless restrained is set.");
        WarnIf(
            request is { Restrained: true, GrooveWidthM: not null } && isPolynomial && !(request.GrooveWidthM / request.CordDiameterM is > 0.999 and < 1.001),
            "groove_width_m has no effect on green-english, whose groove is as wide as the cord. Use model fe.");
    }

    private static SectionLoading Loading(ContactInputs request) => request.Loading ?? throw Missing("loading", $"model {Field.Choice(request.Model)}");

    private static double Cord(ContactInputs request) => request.CordDiameterM ?? throw Missing("cord_diameter_m", $"model {Field.Choice(request.Model)}");
}
