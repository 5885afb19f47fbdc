using EdgeRig.Analysis;
using EdgeRig.Analysis.ORings;
using EdgeRig.Analysis.Rotors;
using EdgeRig.Jobs.Fields;
using EdgeRig.Jobs.Fits;
using EdgeRig.Jobs.ORings;

namespace EdgeRig.Jobs.Rotors;

/// <summary>Some rings on a bushing, and the law that they follow together.</summary>
/// <param name="Compound">Null where the law is the user's own fit.</param>
/// <param name="Size">Null for the one ring that the user measured.</param>
/// <param name="IsInRange">Whether the law was measured for these rings, at a frequency.</param>
internal sealed record Candidate(RingCompound? Compound, double HardnessShoreA, RingSize? Size, double? Squeeze, int Rings, SupportLaw Law, Func<double, bool> IsInRange)
{
    public string SizeName => Size?.Name ?? "as measured";

    public string Label => Size is null ? $"{Rings} as measured" : $"{Rings} of {SizeName} {(Compound is null ? $"{HardnessShoreA} Shore A" : Field.Choice(Compound))}, {100 * Squeeze:G3} %";

    /// <summary>At the soft end, the middle and the hard end of a tolerance, by the modulus that each hardness gives.</summary>
    public Bushing[] Variants(double bushingKg, double toleranceShoreA) => [.. new[] { -toleranceShoreA, 0, toleranceShoreA }.Distinct()
        .Select(step => new Bushing(bushingKg, Law.Times(Battig.StaticModulusPa(HardnessShoreA + step) / Battig.StaticModulusPa(HardnessShoreA))))];
}

/// <summary>What <c>rotor.support</c> tries: standard rings by the published models or by a fit across sizes, or counts of one measured ring.</summary>
internal static class SupportCandidates
{
    private const int MostCandidates = 50_000;
    private const double UsualHardnessShoreA = 70;

    public static Candidate[] Of(SupportRequest request, JobContext context)
    {
        int[] counts = Listed("ring_counts", request.RingCounts, 1, 2, 3, 4);
        if (request.Support is not SupportInputs own)
        {
            return Bounded(
                from compound in Listed("compounds", request.Compounds, Enum.GetValues<RingCompound>())
                from ring in Rings(request)
                from rings in counts
                select Published(compound, ring.Size, ring.Squeeze, rings));
        }
        if (request.Compounds is not null || own.Rings != 1)
        {
            throw new ModelException(request.Compounds is null ? "support.rings" : "compounds", "With a support of your own, the compound is its own and the count is searched. Leave out compounds and support.rings; ring_counts lists the counts.");
        }
        if (own.CompoundsAcrossSizes(context) is not CompoundFit[] fits)
        {
            SupportLaw one = own.Law(context);
            return [.. counts.Select(rings => Fitted(one, own.HardnessShoreA ?? UsualHardnessShoreA, size: null, own.Squeeze, rings))];
        }

        // A fit is trusted only among the rings that it was made from, unless none of those fits the seat.
        var each = (
            from fit in fits
            from ring in Rings(request)
            let law = SupportInputs.OfCompound(fit, new Ring(ring.Size.InnerDiameterM, ring.Size.CordDiameterM, ring.Squeeze))
            let hertz = fit.ValidRange.FrequencyHz?[0] ?? Battig.LowestHz
            where law.At(hertz) is { StiffnessNPerM: > 0, DampingNsPerM: >= 0 }
            select (Hardness: fit.HardnessShoreA ?? own.HardnessShoreA ?? UsualHardnessShoreA, ring.Size, ring.Squeeze, Law: law, IsCovered: law.Doubts(hertz).Count == 0)).ToArray();
        bool anyCovered = Array.Exists(each, ring => ring.IsCovered);
        return each.Length == 0
            ? throw new ModelException("support", "support gives no positive stiffness for any ring that fits this seat. Measure rings of that size.")
            : Bounded(from ring in each where ring.IsCovered || !anyCovered from rings in counts select Fitted(ring.Law, ring.Hardness, ring.Size, ring.Squeeze, rings));
    }

    private static Candidate Fitted(SupportLaw one, double hardnessShoreA, RingSize? size, double? squeeze, int rings) =>
        new(Compound: null, hardnessShoreA, size, squeeze, rings, one.Times(rings), hertz => one.Doubts(hertz).Count == 0);

    private static Candidate Published(RingCompound compound, RingSize size, double squeeze, int rings)
    {
        bool isNbr = compound is RingCompound.Nbr70 or RingCompound.Nbr90;
        double hardness = compound switch { RingCompound.Nbr70 => 70, RingCompound.Viton75 => 75, _ => 90 };
        var set = new RingSet
        {
            Model = isNbr ? RingModel.Battig : RingModel.AlBenderSize,
            Material = isNbr ? RingMaterial.Nbr : compound == RingCompound.Viton75 ? RingMaterial.Viton75 : RingMaterial.Viton90,
            HardnessShoreA = hardness,
            InnerDiameterM = size.InnerDiameterM,
            CordDiameterM = size.CordDiameterM,
            Squeeze = squeeze,
            Rings = rings,
        };
        // The size law warns at all but 200 Hz, while its exponents come from the whole of the measured band.
        return new Candidate(compound, hardness, size, squeeze, rings, SupportInputs.OfModel(set), hertz => isNbr
            ? hertz is >= Battig.LowestHz and <= Battig.HighestHz && set.At(Battig.LowestHz).Warnings.Count == 0
            : hertz is >= AlBender.LowestHz and <= AlBender.HighestHz && set.At(AlBender.SizeLawHz).Warnings.Count == 0);
    }

    private static IEnumerable<(RingSize Size, double Squeeze)> Rings(SupportRequest request)
    {
        const double MostStretch = 1.05, ThinnestWallM = 0.5e-3, ThickestWallM = 8e-3;
        double bore = 2 * request.RadiusM;
        if (request.SeatDiameterM <= bore)
        {
            throw new ModelException("seat_diameter_m", $"seat_diameter_m must be more than the bore's diameter, {1e3 * bore:G4} mm: the rings sit round the bushing.");
        }
        (double least, double most) = request.SeatDiameterM is double seat ? (seat / MostStretch, seat) : (bore + (2 * ThinnestWallM), bore + (2 * ThickestWallM));
        RingSize[] sizes = Array.FindAll(StandardRings.Sizes, size => size.InnerDiameterM >= least && size.InnerDiameterM <= most * (1 + 1e-9));
        return sizes.Length == 0
            ? throw new ModelException("seat_diameter_m", $"No standard ring has an inner diameter of {1e3 * least:G4} to {1e3 * most:G4} mm; they run from 3 to 100 mm. Change seat_diameter_m.")
            : from size in sizes from squeeze in Listed("squeezes", request.Squeezes, 0.05, 0.10, 0.15, 0.20) select (size, squeeze);
    }

    private static T[] Listed<T>(string key, T[]? given, params T[] usual) =>
        given is [] ? throw new ModelException(key, $"{key} is empty. List at least one, or leave it out.") : [.. (given ?? usual).Distinct()];

    private static Candidate[] Bounded(IEnumerable<Candidate> candidates) => candidates.Take(MostCandidates + 1).ToArray() is { Length: <= MostCandidates } all
        ? all
        : throw new ModelException("squeezes", $"These lists make over {MostCandidates} supports. Shorten squeezes or ring_counts, or give seat_diameter_m.");
}
