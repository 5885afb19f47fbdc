using EdgeRig.Inputs;
using EdgeRig.Inputs.Toml;
using EdgeRig.Inputs.Units;
using MathNet.Numerics.Distributions;

namespace EdgeRig.VirtualBench.Mechanics;

/// <summary>A ring that seats a little differently each time that it is mounted, and relaxes faster when it is warm.</summary>
/// <param name="RemountScatter">The standard deviation of the logarithm of the factor that a mounting puts on k and c together.</param>
internal sealed record MountedRing(ViscoelasticRing Nominal, double RemountScatter, MountedRing.Wlf? Shift) : ViscoelasticRing(0, 0, [])
{
    public static readonly string[] Keys = ["remount_scatter", "wlf"];

    private double Seating { get; init; } = 1;

    private double TimeFactor { get; init; } = 1;

    /// <summary>The nominal ring itself, unless the section asks for scatter or a shift.</summary>
    public static ViscoelasticRing Read(TomlSection specimen, ViscoelasticRing nominal)
    {
        if (specimen.Has("wlf") && nominal is PublishedRing)
        {
            throw specimen.Error("wlf", "wlf shifts the times of a ring's arms, and a published model has none.", "Remove wlf, or give stiffness and arms in place of model.");
        }
        return !Keys.Any(specimen.Has) ? nominal
            : new MountedRing(nominal, specimen.OptionalValue("remount_scatter", Quantity.Ratio, new(0, 0.5)) ?? 0, specimen.Has("wlf") ? Wlf.Read(specimen.Section("wlf")) : null);
    }

    public override ViscoelasticRing At(double toneHz)
    {
        ViscoelasticRing ring = Nominal.At(toneHz);
        return new(Seating * ring.StiffnessNPerM, Seating * TimeFactor * ring.DampingNsPerM, [.. ring.Arms.Select(arm => new MaxwellArm(Seating * arm.StiffnessNPerM, TimeFactor * arm.TimeS))]);
    }

    public override ViscoelasticRing Mount(Mounting mounting, Random random) => this with
    {
        Nominal = Nominal.Mount(mounting, random),
        Seating = mounting.Kind == Mounting.Specimen ? Math.Exp(RemountScatter * Normal.Sample(random, 0, 1)) : Seating,
        TimeFactor = mounting.TemperatureK is double kelvin && Shift is not null ? Shift.At(kelvin) : TimeFactor,
    };

    /// <summary>Williams, Landel and Ferry: log10 a = -C1 (T - Tref) / (C2 + T - Tref), and every time is a times that at Tref.</summary>
    internal sealed record Wlf(double C1, double C2K, double ReferenceK)
    {
        // Towards the law's pole the ring is glass, and a larger shift would only strain the integrator.
        private const double MostDecades = 4;

        public static Wlf Read(TomlSection law) => new(
            law.Allow("c1", "c2", "reference").OptionalNumber("c1", new(0, 100)) ?? throw law.Error("c1", "wlf has no c1.", "Write wlf = { c1 = 8.86, c2 = \"101.6 K\", reference = \"20 degC\" }."),
            law.Value("c2", new Quantity("a difference of temperature", "K"), Bounds.Positive),
            law.Value("reference", Quantity.Temperature, Bounds.Positive));

        public double At(double kelvin) => Math.Pow(10, Math.Clamp(-C1 * (kelvin - ReferenceK) / Math.Max(C2K + kelvin - ReferenceK, 1e-9), -MostDecades, MostDecades));
    }
}
