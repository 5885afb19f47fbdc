using CsCheck;
using EdgeRig.Analysis.Fitting;
using static EdgeRig.Tests.Jobs.JobTest;

namespace EdgeRig.Tests.Analysis.Fitting;

public class FitTests
{
    [Fact]
    public void A_power_laws_uncertainties_are_those_of_a_straight_line()
    {
        // ln w = 0, 1, 2 and ln y = 0, 2, 1: slope 1/2, s^2 = 3/2, u(slope)^2 = s^2 / 2, u(intercept)^2 = 5 s^2 / 6.
        var fit = PowerLawFit.Through([1 / Math.Tau, Math.E / Math.Tau, Math.E * Math.E / Math.Tau], [1, Math.E * Math.E, Math.E], "y");
        Near(0.5, fit.Law.Exponent, 1e-12);
        Near(Math.Sqrt(0.75), fit.ExponentU.Value, 1e-12);
        Near(Math.Exp(0.5) * Math.Sqrt(1.25), fit.CoefficientU.Value, 1e-12);
    }

    [Fact]
    public void Any_passive_material_is_causal_and_its_Prony_fit_has_no_negative_term()
    {
        Gen<PronyTerm> arms = Gen.Select(Gen.Double[4, 6.5], Gen.Double[-5, -1.5], (strength, time) => new PronyTerm(Math.Pow(10, strength), Math.Pow(10, time)));
        Assert.All(Gen.Select(Gen.Double[1e5, 1e6], Gen.Double[0, 100], arms.Array[1, 5], (spring, dashpot, terms) => new PronySeries(spring, dashpot, terms)).Draws(100), truth =>
        {
            DynamicPoint[] points = [.. Enumerable.Range(2, 15).Select(i => new DynamicPoint(50 * i, truth.At(50 * i).Real, truth.At(50 * i).Imaginary))];
            Assert.True(Causality.Of(points, default).Holds);
            PronySeries fit = PronyFit.Through(points, default).Series;
            Assert.All(fit.Terms.Select(term => term.Strength).Append(fit.Equilibrium).Append(fit.Dashpot), value => Assert.True(value >= 0));
            Assert.InRange(((fit.At(333) / truth.At(333)) - 1).Magnitude, 0, 0.002);
            Assert.InRange(FractionalZenerFit.Through(points, default).Order.Value, 0.01, 1);
        });
    }

    [Fact]
    public void A_fit_stops_when_it_is_cancelled() => Assert.Throws<OperationCanceledException>(() =>
        PronyFit.Through([new(100, 1, 1), new(200, 2, 1), new(400, 3, 1)], new CancellationToken(canceled: true)));
}
