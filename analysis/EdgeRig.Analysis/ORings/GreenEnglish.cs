using EdgeRig.Analysis.ORings.FiniteElement;

namespace EdgeRig.Analysis.ORings;

/// <summary>The polynomials that Green and English (1994) fitted to their finite elements: Table 1 and Eqs. 9 to 13.</summary>
public static class GreenEnglish
{
    private const double DryFriction = 0.9;

    /// <param name="friction">Above 0 picks the dry row, which only the unrestrained axial case has.</param>
    public static Estimate<ScaledContact> Contact(SectionLoading loading, bool restrained, double friction, bool quadratic, double squeeze)
    {
        bool dry = friction > 0;
        if (dry && (restrained || loading != SectionLoading.Axial))
        {
            throw new ModelException("friction", "Green and English computed friction only for an unrestrained ring under axial loading. Set friction to 0, or use model fe.");
        }
        double s = squeeze;
        double Row(double a, double b, double c, double d, double e) => quadratic ? s * (a + (b * s)) : s * (c + (s * (d + (e * s))));
        double Chord(double a, double b) => 1 + (s * (a + (b * s)));

        // The paper's labels on the two axial chords, Eqs. 11 and 12, are swapped.
        ScaledContact contact = (loading, restrained) switch
        {
            (SectionLoading.Axial, false) when dry => new(Row(2.0090, -0.2211, 2.8383, -8.5051, 18.6031), Chord: Chord(0.361, 1.547)),
            (SectionLoading.Axial, false) => new(Row(2.0572, -3.1417, 2.6296, -8.8589, 12.8391), Chord: Chord(0.210, 0.657)),
            (SectionLoading.Radial, false) => new(Row(2.4891, -1.5967, 3.4591, -11.2857, 21.7583), Chord: Chord(0.355, 1.626)),
            (_, false) => new(Row(2.2340, -2.8961, 3.0373, -10.9192, 18.0171)),
            (SectionLoading.Axial, true) => new(Row(1.9715, 3.1502, 3.8295, -23.0013, 82.6963), Row(1.0497, 6.4631, 2.6584, -16.1793, 71.5999)),
            (SectionLoading.Radial, true) => new(Row(2.1587, 6.7729, 4.9363, -32.3232, 123.630), Row(0.5844, 8.7930, 2.3003, -15.3593, 76.3744)),
            (_, true) => new(Row(1.9933, 3.2711, 4.0499, -25.6765, 91.5384), Row(0.9400, 7.5182, 2.6698, -16.8290, 76.9908)),
        };
        if (contact.Peak <= 0)
        {
            throw new ModelException("squeeze", $"At a squeeze of {100 * s:G4} % the quadratic gives no positive stress. It was fitted from 3.2 to 32 %.");
        }
        ModelWarning[] otherFriction = dry && friction != DryFriction
            ? [new(Validity.OutOfRange, $"friction is {friction:G6}, but the paper computed only 0 and {DryFriction}. This is the answer for {DryFriction}; model fe takes any value.")]
            : [];
        return new(contact, Validity.All(otherFriction, Validity.Within("squeeze", s, 0.032, restrained ? 0.214 : 0.32, "%", 100)));
    }
}
