using System.Numerics;
using EdgeRig.Analysis;
using EdgeRig.Analysis.Dampers;
using EdgeRig.Analysis.Dampers.Identification;
using EdgeRig.Analysis.Fitting;
using MathNet.Numerics.Distributions;
using static EdgeRig.Tests.Analysis.Dampers.PaperDampers;
using static EdgeRig.Tests.Jobs.JobTest;

namespace EdgeRig.Tests.Analysis.Dampers;

public class IdentificationTests
{
    private static readonly double[] Sweep = [.. Enumerable.Range(0, 10).Select(i => 8 + (42.0 * i / 9))];

    private readonly Random _random = new(1);

    [Theory, InlineData(1), InlineData(0.2), InlineData(0)]
    public void The_uncertainties_match_the_scatter_of_repeated_tests_even_when_understated_or_unknown(double statedShare)
    {
        DamperFit[] fits = [.. Enumerable.Range(0, 400).Select(_ => DamperFit.Of([.. Sweep.Select(hertz =>
        {
            double u = 0.01 * Linear(hertz).Magnitude;
            return new StiffnessPoint(hertz, Linear(hertz) + Noise(u), statedShare * u, statedShare * u);
        })]).Value)];
        Assert.All<(Func<DamperFit, Fitted> Part, double Truth)>([(fit => fit.StiffnessNPerM, 1e5), (fit => fit.DampingNsPerM, 1000), (fit => fit.AddedMassKg, 2)], each =>
            Assert.InRange(fits.Average(fit => each.Part(fit).U.Value) / Math.Sqrt(fits.Average(fit => Math.Pow(each.Part(fit).Value - each.Truth, 2))), 0.85, 1.25));
    }

    [Fact]
    public void An_uncertainty_that_all_points_share_does_not_average_down()
    {
        DamperFit fit = DamperFit.Of([.. Sweep.Select(hertz => new StiffnessPoint(hertz, Linear(hertz), 0.01 * Math.Abs(Linear(hertz).Real), 0.01 * Linear(hertz).Imaginary))]).Value;
        Assert.All([fit.StiffnessNPerM, fit.DampingNsPerM, fit.AddedMassKg], part => Near(0.01 * part.Value, part.U.Value, 1e-6));
    }

    [Fact]
    public void A_groove_and_a_changing_orbit_are_both_reported()
    {
        Estimate<DamperFit> fit = DamperFit.Of([.. Sweep.Select(hertz => new StiffnessPoint(hertz, SqueezeFilm.DynamicStiffness(Test(2), DamperModel.Film, hertz, 4 / hertz), 100, 100, 4 / hertz))]);
        Assert.Equal(["poor_fit", "orbit_varies"], fit.Warnings.Select(warning => warning.Code));
        Assert.True(fit.Value.ScatterRatio > 10);
    }

    [Fact]
    public void Oval_unpaired_orbits_give_all_twelve_coefficients_less_the_fixture()
    {
        double[][] k = [[1e5, 2e4], [-3e4, 1.4e5]], c = [[1000, -50], [80, 1200]], m = [[2, 0.1], [-0.2, 2.5]];
        OrbitPhasors[] orbits = [.. Sweep.Select((hertz, i) =>
        {
            double omega = Math.Tau * hertz;
            Complex[] q = [Complex.FromPolarCoordinates(30e-6, i), Complex.FromPolarCoordinates(24e-6, i + (i % 2 == 0 ? -1.4 : 1.7))];
            Complex Force(int row) => q.Select((motion, column) => motion * new Complex(k[row][column] - (m[row][column] * omega * omega), c[row][column] * omega)).Aggregate(Complex.Add)
                + (q[row] * new Complex(225e3 - (10.4 * omega * omega), 20 * omega));
            return new OrbitPhasors(hertz, q[0], q[1], Force(0), Force(1));
        })];
        MatrixFit fit = MatrixFit.Of(orbits, new DryFixture(10.4, 225e3, 20)).Value;
        Assert.All(fit.StiffnessNPerM.Concat(fit.DampingNsPerM).Concat(fit.AddedMassKg).SelectMany(row => row).Zip(k.Concat(c).Concat(m).SelectMany(row => row)), pair => Near(pair.Second, pair.First.Value, 1e-9));
        Assert.Equal("direction", Assert.Throws<ModelException>(() => MatrixFit.Of([.. orbits.Where(orbit => orbit.IsForward)])).Key);
    }

    [Theory, InlineData(1, false), InlineData(1, true), InlineData(2, false), InlineData(3, true), InlineData(5, false)]
    public void The_ranking_names_each_hidden_model_through_noise(int test, bool fed)
    {
        Damper damper = fed ? Test(test).Fed() : Test(test);
        Assert.All(from model in DamperModels.All from cavitation in Enum.GetValues<Cavitation>() where model.Allows(cavitation) select (model, cavitation), hidden =>
        {
            ForcePoint[] points = [.. Sweep.Select(hertz =>
            {
                FilmForce force = SqueezeFilm.Force(damper with { Cavitation = hidden.cavitation }, hidden.model, hertz, 0.14);
                double u = 0.005 * double.Hypot(force.RadialN, force.TangentialN);
                return new ForcePoint(hertz, 0.14, force.RadialN + Noise(u).Real, force.TangentialN + Noise(u).Real, u, u);
            })];
            RankedModel best = ModelRanking.Of(damper, points).Value[0];
            // The supply keeps the solver's film whole on this orbit.
            Assert.Equal((hidden.model, fed && hidden.model == DamperModel.Film ? Cavitation.None : hidden.cavitation), (best.Model, best.Cavitation));
            Assert.InRange(best.RmsMiss, 0.003, 0.012);
        });
    }

    [Fact]
    public void The_ranking_says_when_no_model_fits_or_two_cannot_be_told_apart()
    {
        string Doubt(Func<double, Complex> stiffness, double share) => Assert.Single(ModelRanking.Of(Test(1), [.. Sweep.Select(hertz =>
            new ForcePoint(hertz, 0.1, 22e-6 * stiffness(hertz).Real, 22e-6 * stiffness(hertz).Imaginary, 0, share * 22e-6 * stiffness(hertz).Magnitude))]).Warnings).Code;
        Assert.Equal("no_model_fits", Doubt(Linear, 0.01));
        Assert.Equal("close_ranking", Doubt(hertz => SqueezeFilm.DynamicStiffness(Test(1), DamperModel.FullWidth, hertz, 0.1), 0.1));
    }

    private static Complex Linear(double hertz) => new(1e5 - (2 * Math.Pow(Math.Tau * hertz, 2)), 1000 * Math.Tau * hertz);

    private Complex Noise(double u) => new(Normal.Sample(_random, 0, u), Normal.Sample(_random, 0, u));
}
