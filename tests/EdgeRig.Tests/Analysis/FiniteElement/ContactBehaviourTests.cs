using CsCheck;
using EdgeRig.Analysis;
using EdgeRig.Analysis.ORings.FiniteElement;
using EdgeRig.Tests.Support;
using static EdgeRig.Analysis.ORings.FiniteElement.SectionLoading;
using static EdgeRig.Tests.Analysis.FiniteElement.Sections;

namespace EdgeRig.Tests.Analysis.FiniteElement;

/// <summary>Laws that every solution obeys, limits in which two cases meet, and refusals.</summary>
public class ContactBehaviourTests
{
    private static readonly Gen<ContactRequest> AnyRing =
        from loading in Gen.Enum<SectionLoading>()
        from squeeze in Gen.Int[2, 400].Select(permille => permille / 1000.0)
        from size in Gen.Int[0, 100].Select(i => 2 * Math.Pow(100, i / 100.0))
        from friction in OneOf(0, 0, 0, 0.01, 0.2, 1.5)
        from fill in OneOf(0, 0, 0.6, 0.85, 0.95, 0.99)
        let fullWidth = Math.PI / 4 / (1 - squeeze) / (loading == Radial ? 1 - squeeze / (size + 1) : 1)
        select Ring(loading, squeeze, size, friction, fill == 0 ? null : fullWidth / fill);

    public static TheoryData<string, ContactRequest> Impossible => new()
    {
        { "squeeze", Ring(Axial, 1) },
        { "squeeze", Ring(Axial, 0) },
        { "squeeze", Ring(Axial, double.NaN) },
        { "squeeze", Ring(Axial, 0.215, groove: 1) },
        { "squeeze", Ring(Radial, 0.201, groove: 1) },   // the closing bore shortens the groove, which is full at 20.0 %
        { "groove_width_m", Ring(Axial, 0.1, groove: 0.7) },
        { "groove_width_m", Ring(Axial, 0.1, groove: double.NaN) },
        { "friction", Ring(Axial, 0.1, friction: -0.1) },
        { "friction", Ring(Axial, 0.1, friction: double.PositiveInfinity) },
        { "inner_diameter_m", Ring(Radial, 0.1, diameterRatio: 0) },
        { "modulus_pa", Ring(Axial, 0.1) with { ModulusPa = double.NaN } },
        { "modulus_pa", Ring(PlaneStrain, 0.1) with { ModulusPa = 1e300, CordDiameterM = 1e300 } },
        { "cord_diameter_m", Ring(Axial, 0.1) with { CordDiameterM = -1 } },
        { "refinement", Ring(Axial, 0.1) with { Refinement = 100 } },
        { "loading", Ring((SectionLoading)7, 0.1) },
    };

    [Fact]
    public void Any_ring_keeps_its_volume_stays_between_the_walls_and_carries_its_load() => AnyRing.Seeded().Sample(request =>
    {
        ContactSolution ring = request.Solved();
        double RadiusRatio(double x) => request.Loading == PlaneStrain ? 1 : 1 + 2 * x / (request.InnerDiameterM + 1);

        double volume = ring.Outline.Zip(ring.Outline.Skip(1), (a, b) => (a.XM - b.XM) * (a.YM + b.YM) / 2 * RadiusRatio((a.XM + b.XM) / 2)).Sum();
        Near(Math.PI / 4, volume, 0.001);

        foreach (WallContact wall in ring.Walls)
        {
            double sign = wall.Side is WallSide.Outer or WallSide.Top ? 1 : -1;
            double reach = ring.Outline.Max(point => sign * (wall.Side is WallSide.Outer or WallSide.Inner ? point.XM : point.YM));
            Assert.InRange(reach - sign * wall.OffsetM, wall.Pressure.Count > 0 ? -1e-9 : double.MinValue, 5e-4);   // an edge may bulge past the wall between nodes
        }

        WallContact moving = ring.Walls[0];
        double load = moving.Pressure.Zip(moving.Pressure.Skip(1), (a, b) => (b.PositionM - a.PositionM) * (a.PressurePa + b.PressurePa) / 2
            * RadiusRatio(request.Loading == Radial ? moving.OffsetM : (a.PositionM + b.PositionM) / 2)).Sum();
        Near(ring.LoadNPerM, load, 0.01);
    }, iter: 60, threads: 1);

    [Theory, InlineData(Radial, 0, null), InlineData(Radial, 0.1, null), InlineData(Axial, 0, 1.0), InlineData(Axial, 0.5, null)]
    public void A_very_large_ring_that_cannot_grow_is_in_plane_strain(SectionLoading loading, double friction, double? groove) =>
        Alike(Ring(PlaneStrain, 0.15, friction: friction, groove: groove).Solved(), Ring(loading, 0.15, 1e6, friction, groove).Solved(), 0.005);

    [Fact]
    public void A_groove_that_the_ring_does_not_reach_changes_nothing()
    {
        ContactSolution wide = Ring(Radial, 0.2, groove: 1.16).Solved();

        Alike(Ring(Radial, 0.2).Solved(), wide, 0.003);
        Assert.Equal(0, wide.LateralPeakStressPa);
        Assert.True(Ring(Radial, 0.2, groove: 1.14).Solved().LateralPeakStressPa > 0);
    }

    [Fact]
    public void A_narrow_groove_is_a_squeeze_turned_on_its_side()
    {
        ContactSolution upright = Ring(PlaneStrain, 0.12, groove: 0.96).Solved(), turned = Ring(PlaneStrain, 0.04, groove: 0.88).Solved();

        Near(upright.PeakStressPa, turned.LateralPeakStressPa, 0.003);
        Near(turned.PeakStressPa, upright.LateralPeakStressPa, 0.003);
    }

    [Fact]
    public void Friction_raises_the_load_steadily_from_the_lubricated_value()
    {
        double[] loads = [.. new[] { 0, 1e-6, 0.003, 0.01, 0.9 }.Select(friction => Ring(Axial, 0.2, friction: friction).Solved().LoadNPerM)];

        Near(loads[0], loads[1], 0.001);
        Assert.All(loads.Skip(1).Zip(loads.Skip(2)), pair => Assert.True(pair.Second > 1.01 * pair.First));
    }

    [Fact]
    public void Calls_from_many_threads_agree_to_the_last_bit()
    {
        ContactRequest request = Ring(Radial, 0.17, friction: 0.2, groove: 1.05);
        ContactSolution alone = request.Solved();

        Parallel.For(0, 6, _ =>
        {
            ContactSolution again = request.Solved();
            Assert.Equal(alone.Outline, again.Outline);
            Assert.Equal(alone.Walls.SelectMany(wall => wall.Pressure), again.Walls.SelectMany(wall => wall.Pressure));
        });
    }

    [Theory, MemberData(nameof(Impossible), DisableDiscoveryEnumeration = true)]
    public void Impossible_input_is_refused_by_its_key(string key, ContactRequest request)
    {
        ModelException error = Assert.Throws<ModelException>(request.Solved);

        Assert.Equal(key, error.Key);
        Assert.Contains(key, error.Message);
        Assert.False(error.FailedToConverge);
    }

    [Theory, InlineData(0.95, 0), InlineData(0.89, 2)]
    public void A_squeeze_that_the_mesh_cannot_follow_is_a_failure_and_not_a_number(double squeeze, double friction)
    {
        ModelException error = Assert.Throws<ModelException>((Ring(PlaneStrain, squeeze, friction: friction) with { Refinement = 0.5 }).Solved);

        Assert.Equal("squeeze", error.Key);
        Assert.True(error.FailedToConverge);
    }

    [Fact]
    public void It_can_be_cancelled() =>
        Assert.Throws<OperationCanceledException>(() => ContactSolver.Solve(Ring(Axial, 0.2), new CancellationToken(canceled: true)));

    private static Gen<double> OneOf(params double[] values) => Gen.Int[0, values.Length - 1].Select(i => values[i]);
}
