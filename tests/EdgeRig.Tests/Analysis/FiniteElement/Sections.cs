using EdgeRig.Analysis.ORings.FiniteElement;

namespace EdgeRig.Tests.Analysis.FiniteElement;

internal static class Sections
{
    /// <summary>A ring whose modulus and cord diameter are 1, so that its results are those of the tables.</summary>
    public static ContactRequest Ring(SectionLoading loading, double squeeze, double diameterRatio = 10, double friction = 0, double? groove = null) =>
        new(loading, squeeze, ModulusPa: 1, CordDiameterM: 1, diameterRatio) { Friction = friction, Restrained = groove is not null, GrooveWidthM = groove };

    public static ContactSolution Solved(this ContactRequest request) => ContactSolver.Solve(request);

    public static void Near(double expected, double? actual, double relative) => Assert.Equal(expected, actual.Value, relative * Math.Abs(expected));

    public static void Alike(ContactSolution expected, ContactSolution actual, double relative)
    {
        Near(expected.PeakStressPa, actual.PeakStressPa, relative);
        Near(expected.LoadNPerM, actual.LoadNPerM, relative);
        Near(expected.ContactWidthM, actual.ContactWidthM, relative);
        Near(expected.ChordM, actual.ChordM, relative);
    }
}
