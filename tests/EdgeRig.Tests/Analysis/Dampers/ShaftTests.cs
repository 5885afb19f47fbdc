using EdgeRig.Analysis.Rotors.Shafts;
using static EdgeRig.Tests.Jobs.JobTest;

namespace EdgeRig.Tests.Analysis.Dampers;

public class ShaftTests
{
    private const double E = 2e11, Rho = 7800, D = 0.05, Area = Math.PI * D * D / 4, I = Area * D * D / 16, Ei = E * I;

    private static readonly Shaft Pinned = new([new(1, D)], [], [new(0), new(1)], E, Rho) { Beam = BeamTheory.EulerBernoulli };
    private static readonly Shaft Cantilever = Pinned with { Supports = [new(0, Clamped: true)] };

    [Fact]
    public void A_uniform_beam_has_the_textbook_frequencies()
    {
        static double Hertz(double root) => root * root * Math.Sqrt(Ei / (Rho * Area)) / Math.Tau;
        Assert.All(new ShaftModes(Pinned).CriticalSpeedsHz.Take(6).Index(), mode => Near(Hertz((mode.Index + 1) * Math.PI), mode.Item, 2e-5));
        Assert.All(new ShaftModes(Cantilever).CriticalSpeedsHz.Zip([1.8751041, 4.6940911, 7.8547574]), pair => Near(Hertz(pair.Second), pair.First, 2e-5));
    }

    [Theory, InlineData(30), InlineData(150), InlineData(1200)]
    public void The_midspan_receptance_is_the_exact_one_between_the_resonances(double hertz)
    {
        double k = Math.Pow(Rho * Area * Math.Pow(Math.Tau * hertz, 2) / Ei, 0.25);
        Near((Math.Tan(k / 2) - Math.Tanh(k / 2)) / (4 * Ei * k * k * k), new ShaftModes(Pinned, ("at", 0.5)).Receptance(0, 0, hertz), 2e-5);
    }

    [Fact]
    public void A_stepped_hollow_overhang_on_a_spring_deflects_as_statics_says()
    {
        const double Span = 0.9, Overhang = 0.4, Spring = 123.4e3, Lever = (Span + Overhang) / Span;
        double thin = E * Math.PI / 64 * (Math.Pow(0.025, 4) - Math.Pow(0.01, 4));
        var modes = new ShaftModes(Pinned with { Sections = [new(Span, D), new(Overhang, 0.025, 0.01)], Supports = [new(0), new(Span, Spring)] }, ("spring", Span), ("tip", Span + Overhang));
        Near(Lever / Spring, modes.Receptance(0, 1, 0), 1e-6);
        Near((Lever * Lever / Spring) + (Overhang * Overhang * Span / (3 * Ei)) + (Math.Pow(Overhang, 3) / (3 * thin)), modes.Receptance(1, 1, 0), 1e-6);
    }

    [Fact]
    public void A_spinning_Timoshenko_shaft_has_the_critical_speeds_of_its_frequency_equation()
    {
        double shear = 6 * 1.3 / 8.8 * E / 2.6 * Area;
        Assert.All(new ShaftModes(Pinned with { Beam = BeamTheory.Timoshenko }).CriticalSpeedsHz.Take(ShaftModes.TrustedModes).Index(), mode =>
        {
            // (S k^2 - m x)(EI k^2 + S + J x) = (S k)^2 for x = w^2, the gyroscopic moment having turned the sign of J.
            double k2 = Math.Pow((mode.Index + 1) * Math.PI, 2), m = Rho * Area, j = Rho * I;
            double a = m * j, b = (m * ((Ei * k2) + shear)) - (shear * k2 * j), c = shear * Ei * k2 * k2;
            Near(Math.Sqrt(2 * c / (b + Math.Sqrt((b * b) + (4 * a * c)))) / Math.Tau, mode.Item, mode.Index == 0 ? 1e-5 : 2e-3);
        });
    }

    [Fact]
    public void An_overhung_disk_on_a_light_shaft_has_one_forward_critical_speed()
    {
        const double Mass = 10, Diametral = 0.5;
        // det(1 - w^2 flexibility inertia) = 0, where a thin disk's inertia in tilt is minus its diametral one.
        double trace = (Mass / 3 / Ei) - (Diametral / Ei), determinant = -Mass * Diametral / (12 * Ei * Ei);
        double slowness = (trace + Math.Sqrt((trace * trace) - (4 * determinant))) / 2;
        var modes = new ShaftModes(Cantilever with { DensityKgPerM3 = 0, Disks = [new(1, Mass, Diametral, 2 * Diametral)] });
        Near(1 / Math.Sqrt(slowness) / Math.Tau, Assert.Single(modes.CriticalSpeedsHz), 1e-6);
    }

    [Theory, InlineData(1e-9), InlineData(1e-4), InlineData(2.1e-4), InlineData(1e-3)]
    public void Places_that_nearly_coincide_spoil_nothing(double apart)
    {
        var modes = new ShaftModes(Pinned with { Supports = [new(0, 1e5), new(1, 1e5)] }, ("one", 0.5), ("other", 0.5 + apart));
        Near((1 / (48 * Ei)) + (1 / 2e5), modes.Receptance(0, 1, 0), 1e-3);
    }
}
