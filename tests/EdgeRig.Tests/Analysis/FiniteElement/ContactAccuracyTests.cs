using EdgeRig.Analysis.ORings.FiniteElement;
using static EdgeRig.Analysis.ORings.FiniteElement.SectionLoading;
using static EdgeRig.Tests.Analysis.FiniteElement.Sections;

namespace EdgeRig.Tests.Analysis.FiniteElement;

/// <summary>The solver against closed forms, a published fit and other programs.</summary>
public class ContactAccuracyTests
{
    [Theory, InlineData(0.0003), InlineData(0.002), InlineData(0.01)]
    public void A_lightly_squeezed_cord_follows_Hertz(double halfWidth)
    {
        // Johnson (1985), a cylinder of radius 1/2 between two rigid flats.
        const double Radius = 0.5, PlaneModulus = 1 / (1 - 0.5 * 0.5);
        double load = Math.PI * PlaneModulus * halfWidth * halfWidth / (4 * Radius), peak = 2 * load / (Math.PI * halfWidth);
        double squeeze = 2 * load / (Math.PI * PlaneModulus) * (2 * Math.Log(4 * Radius / halfWidth) - 1);

        ContactSolution cord = Ring(PlaneStrain, squeeze).Solved();

        Near(peak, cord.PeakStressPa, 0.005);
        Near(load, cord.LoadNPerM, 0.005);
        Near(2 * halfWidth, cord.ContactWidthM, 0.005);
        Assert.All(cord.Walls[0].Pressure.Where(sample => Math.Abs(sample.PositionM) < 0.9 * halfWidth),
            sample => Assert.Equal(peak * Math.Sqrt(1 - Math.Pow(sample.PositionM / halfWidth, 2)), sample.PressurePa, 0.03 * peak));
    }

    // Another program's Q2/P1 elements, 4096 on half the section, at D = 10 d.
    [Theory]
    [InlineData(PlaneStrain, 0.1, 0.2144, 0.317, 0.0533)]
    [InlineData(PlaneStrain, 0.2, 0.3685, 0.525, 0.1513)]
    [InlineData(PlaneStrain, 0.3, 0.5591, 0.742, 0.3215)]
    [InlineData(Axial, 0.1, 0.1906, 0.286, 0.0440)]
    [InlineData(Axial, 0.2, 0.3041, 0.454, 0.1155)]
    [InlineData(Axial, 0.3, 0.4184, 0.610, 0.2235)]
    [InlineData(Radial, 0.1, 0.2253, 0.324, 0.0599)]
    [InlineData(Radial, 0.2, 0.3911, 0.539, 0.1709)]
    [InlineData(Radial, 0.3, 0.6006, 0.768, 0.3657)]
    [InlineData(PlaneStrain, 0.1, 0.2575, 0.368, 0.0744, 0.1680)]
    [InlineData(PlaneStrain, 0.15, 0.3996, 0.531, 0.1667, 0.2884)]
    public void It_matches_the_reference_table(SectionLoading loading, double squeeze, double peak, double width, double load, double? lateral = null)
    {
        const double ModulusPa = 7e6, CordM = 0.002;
        ContactSolution ring = new ContactRequest(loading, squeeze, ModulusPa, CordM, InnerDiameterM: 0.02) { Restrained = lateral is not null }.Solved();

        Near(peak * ModulusPa, ring.PeakStressPa, 0.006);
        Near(load * ModulusPa * CordM, ring.LoadNPerM, 0.004);
        Near(width * CordM, ring.ContactWidthM, 0.01);
        Assert.Equal(lateral is null, ring.LateralPeakStressPa is null);
        Near((lateral ?? 0) * ModulusPa, ring.LateralPeakStressPa ?? 0, 0.006);
    }

    [Theory, InlineData(3, 0.677), InlineData(40, 0.570)]
    public void The_radial_peak_depends_on_the_rings_size(double diameterRatio, double peak) =>
        Near(peak, Ring(Radial, 0.3, diameterRatio).Solved().PeakStressPa, 0.006);

    // CalculiX 2.20 with 4096 CAX4R elements, as the "contact" benchmark runs it.
    [Theory]
    [InlineData(Radial, 10, 0, 0.39224, 0.17106)]
    [InlineData(Axial, 10, 0.9, 0.38031, 0.15301)]
    [InlineData(Axial, 3, 0.05, 0.32706, 0.12805)]
    public void It_matches_CalculiX(SectionLoading loading, double diameterRatio, double friction, double peak, double load)
    {
        ContactSolution ring = Ring(loading, 0.2, diameterRatio, friction).Solved();

        Near(peak, ring.PeakStressPa, 0.01);
        Near(load, ring.LoadNPerM, 0.003);
    }

    [Theory, InlineData(Axial, 0, 0.210, 0.657), InlineData(Axial, 0.9, 0.361, 1.547), InlineData(Radial, 0, 0.355, 1.626)]
    public void The_chord_follows_Green_and_English(SectionLoading loading, double friction, double linear, double quadratic) =>
        Assert.All([0.1, 0.2], s => Near(1 + linear * s + quadratic * s * s, Ring(loading, s, friction: friction).Solved().ChordM, 0.012));

    [Theory]
    [InlineData(Axial, 0.005, 2, 0, null)]
    [InlineData(Radial, 0.45, 2, 0.3, null)]
    [InlineData(PlaneStrain, 0.8, 10, 0, null)]
    [InlineData(Axial, 0.214, 2, 0, 1.0)]   // 99.9 % full
    [InlineData(PlaneStrain, 0.263, 10, 0.7, 1.0726)]   // 99.4 % full: the last load steps must be short
    [InlineData(Radial, 0.2645, 22.8, 0.784, 1.1121)]   // meets the lateral walls late, and at a slant
    [InlineData(Axial, 0.3, 200, 0, 1.3)]   // grows until the outer wall stops it
    [InlineData(Axial, 0.172, 52.5, 0.0035, 2.0)]   // slides out to that wall, and then friction takes over
    [InlineData(Axial, 0.3, 200, 0.003, 1.6)]   // held by next to no friction
    public void The_default_mesh_is_within_one_percent_of_a_finer_one(SectionLoading loading, double squeeze, double diameterRatio, double friction, double? groove)
    {
        ContactRequest request = Ring(loading, squeeze, diameterRatio, friction, groove);
        ContactSolution fine = (request with { Refinement = 2 }).Solved(), usual = request.Solved();

        Alike(fine, usual, 0.01);
        Near(fine.LateralPeakStressPa ?? 0, usual.LateralPeakStressPa ?? 0, 0.01);
    }
}
