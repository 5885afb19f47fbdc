using CsCheck;
using EdgeRig.Analysis.ORings;
using EdgeRig.Analysis.ORings.FiniteElement;
using MathNet.Numerics;
using static EdgeRig.Tests.Jobs.JobTest;

namespace EdgeRig.Tests.Analysis.ORings;

public class PublishedModelTests
{
    [Fact]
    public void All_37_rows_give_their_printed_values_at_200_Hz()
    {
        static IEnumerable<double[]> Table(string material) => File.ReadLines(Example($"al-bender-{material}.csv")).Skip(2).Select(line => Array.ConvertAll(line.Split(',')[3..], double.Parse));
        double[][] kalrez = [[1.481, 1237], [2.012, 1562], [2.736, 1983], [0.666, 661], [1.042, 931], [1.433, 1102], [1.449, 1339]];
        double[][] printed = [.. Table("viton-75"), .. Table("viton-90"), .. kalrez];
        Assert.Equal((37, 37), (printed.Length, AlBenderTable.Rows.Count));
        Assert.All(AlBenderTable.Rows.Zip(printed), pair =>
        {
            RingDynamics ring = AlBender.FromRows(pair.First.Material, new Ring(pair.First.InnerDiameterM, pair.First.CordDiameterM, pair.First.Squeeze), 200).Value;
            Near(pair.Second[0] * 1e6, ring.StiffnessNPerM, 0.0075);
            Near(pair.Second[1], ring.DampingNsPerM, 0.0075);
        });
    }

    [Fact]
    public void A_row_is_found_within_2_percent_of_its_size_and_at_its_own_squeeze()
    {
        Assert.Equal(0.384, AlBenderTable.Find("viton-75", 0.01122, 0.001778, 0.15).Stiffness.Exponent);
        Assert.Null(AlBenderTable.Find("viton-75", 0.01123, 0.00178, 0.15));
        Assert.Null(AlBenderTable.Find("viton-75", 0.011, 0.00178, 0.14));
    }

    [Theory, InlineData("viton-75"), InlineData("viton-90")]
    public void The_size_law_scales_by_the_mean_exponents_of_the_rows(string material)
    {
        var ring = new Ring(0.02, 0.002, 0.1);
        RingDynamics at200 = AlBender.FromSizeLaw(material, ring, 200).Value, at400 = AlBender.FromSizeLaw(material, ring, 400).Value;
        AlBenderRow[] rows = [.. AlBenderTable.Rows.Where(row => row.Material == material)];
        Assert.Equal(rows.Average(row => row.Stiffness.Exponent), Math.Log2(at400.StiffnessNPerM / at200.StiffnessNPerM), tolerance: 5e-4);
        Assert.Equal(rows.Average(row => row.Damping.Exponent), Math.Log2(at400.DampingNsPerM / at200.DampingNsPerM), tolerance: 5e-4);
    }

    [Fact]
    public void Battigs_worst_ring_has_his_dimensionless_stiffness() =>
        Assert.Equal(1.3202, Battig.Compound(90, 2500).Value.DimensionlessStiffness(new Ring(0.02, 0.002, 0.1)), tolerance: 5e-5);

    [Theory]
    [InlineData(SectionLoading.Axial, false, 0), InlineData(SectionLoading.Axial, false, 0.9), InlineData(SectionLoading.Radial, false, 0), InlineData(SectionLoading.PlaneStrain, false, 0)]
    [InlineData(SectionLoading.Axial, true, 0), InlineData(SectionLoading.Radial, true, 0), InlineData(SectionLoading.PlaneStrain, true, 0)]
    public void Each_printed_quadratic_is_the_best_fit_to_its_cubic(SectionLoading loading, bool restrained, double friction)
    {
        double[] steps = [.. Enumerable.Range(1, restrained ? 7 : 10).Select(i => 0.032 * i)];
        foreach (Func<ScaledContact, double> stress in new Func<ScaledContact, double>[] { contact => contact.Peak, contact => contact.LateralPeak ?? 0 })
        {
            double[] Refit(bool quadratic) =>
                Fit.LinearCombination(steps, [.. steps.Select(s => stress(GreenEnglish.Contact(loading, restrained, friction, quadratic, s).Value))], s => s, s => s * s);
            Assert.All(Refit(quadratic: true).Zip(Refit(quadratic: false)), pair => Assert.Equal(pair.First, pair.Second, tolerance: 3e-4));
        }
    }

    [Fact]
    public void The_resonant_reduction_inverts_the_equation_of_motion() =>
        Assert.All(Gen.Select(Gen.Double[1e5, 1e7], Gen.Double[0.05, 1.5], Gen.Double[500, 5000], Gen.Int[1, 4]).Draws(200), draw =>
        {
            (double stiffness, double lossFactor, double hertz, int rings) = draw;
            var all = new System.Numerics.Complex(rings * stiffness, rings * stiffness * lossFactor);
            System.Numerics.Complex ratio = all / (all - (0.02 * Math.Pow(Math.Tau * hertz, 2)));
            RingDynamics ring = ResonantMass.OneRing(new(0.02, hertz, ratio.Magnitude, -ratio.Phase), rings).Value;
            Near(stiffness, ring.StiffnessNPerM, 1e-9);
            Near(lossFactor, ring.LossFactor, 1e-9);
        });

    [Theory, InlineData(2.1, 0.6), InlineData(0.7, 2.5)]
    public void Propagated_uncertainties_match_a_Monte_Carlo_run(double ratio, double lag)
    {
        ResonantReading reading = new(0.02, 2000, ratio, lag), u = new(1e-4, 8, 0.01, 0.01);
        var normal = new MathNet.Numerics.Distributions.Normal(new Random(1));
        RingDynamics[] draws = [.. Enumerable.Range(0, 40_000).Select(_ => ResonantMass.OneRing(
            new(0.02 + (u.MassKg * normal.Sample()), 2000 + (u.FrequencyHz * normal.Sample()), ratio + (u.AmplitudeRatio * normal.Sample()), lag + (u.PhaseLagRad * normal.Sample())), 2).Value)];
        double Spread(Func<RingDynamics, double> value) => MathNet.Numerics.Statistics.Statistics.StandardDeviation(draws.Select(value));
        (double stiffness, double damping, double lossFactor) = ResonantMass.Uncertainty(reading, u, rings: 2);
        Near(Spread(ring => ring.StiffnessNPerM), stiffness, 0.015);
        Near(Spread(ring => ring.DampingNsPerM), damping, 0.015);
        Near(Spread(ring => ring.LossFactor), lossFactor, 0.015);
    }
}
