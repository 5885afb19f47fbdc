namespace EdgeRig.Analysis.ORings;

/// <summary>A squeezed ring's contact. Stresses are over the modulus E, lengths over the cord's diameter d, and load over E d.</summary>
public sealed record ScaledContact(double Peak, double? LateralPeak = null, double? Width = null, double? Load = null, double? Chord = null);

/// <summary>The closed forms that Green and English (1994) review, with their equation numbers.</summary>
public static class ContactFormulas
{
    /// <summary>Eqs. 1 and 2. The load is not printed there, but follows by Hertz's theory.</summary>
    public static Estimate<ScaledContact> Lindley(double squeeze)
    {
        double load = (1.25 * Math.Pow(squeeze, 1.5)) + (50 * Math.Pow(squeeze, 6));
        return new(new(Math.Sqrt(16 * load / (6 * Math.PI)), Width: Math.Sqrt(6 * load / Math.PI), Load: load), UpTo(squeeze, 0.24));
    }

    /// <summary>Eq. 5. The paper prints no stress of Wendt's, so the peak is its Eq. 4.</summary>
    public static Estimate<ScaledContact> Wendt(double squeeze) => new(new(Peak(squeeze), Width: Width(squeeze)), UpTo(squeeze, 0.24));

    /// <summary>Eqs. 3 to 7: each pair of walls flattens the ring, which bulges and so adds to the other pair's squeeze.</summary>
    /// <param name="grooveWidth">Over the cord's diameter; null for no lateral walls.</param>
    public static Estimate<ScaledContact> DragoniStrozzi(double squeeze, double? grooveWidth)
    {
        (double primary, double? lateral) = grooveWidth is double width ? EquivalentSqueezes(squeeze, width) : (squeeze, (double?)null);
        return new(new(Peak(primary), lateral is double sideways ? Peak(sideways) : null, Width(primary)), UpTo(squeeze, 0.15));
    }

    private static (double Primary, double? Lateral) EquivalentSqueezes(double squeeze, double grooveWidth)
    {
        static double Bulge(double x) => 1 + (0.415 * x) + (1.15 * x * x);

        // The map rises, so from the plain squeeze it climbs to the lower root, or past every squeeze where there is none.
        double primary = squeeze;
        for (int step = 0; step < 10_000_000 && primary < 1; step++)
        {
            double lateral = Math.Max(0, Bulge(primary) - grooveWidth), next = Bulge(lateral) - (1 - squeeze);
            if (next - primary < 1e-14)
            {
                return (primary, lateral);
            }
            primary = next;
        }
        throw new ModelException("squeeze", $"Dragoni and Strozzi's equations have no root at a squeeze of {100 * squeeze:G4} % in this groove; one as wide as the cord allows 14.57 %. Use model fe, or a wider groove_width_m.");
    }

    private static double Peak(double squeeze) => Math.Sqrt(10 / (3 * Math.PI)) * Math.Pow(squeeze, 0.75);

    private static double Width(double squeeze) => 1.5 * Math.Pow(squeeze, 2.0 / 3);

    private static ModelWarning[] UpTo(double squeeze, double most) => Validity.Within("squeeze", squeeze, 0, most, "%", 100);
}
