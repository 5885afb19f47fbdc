using EdgeRig.VirtualBench.Chips;

namespace EdgeRig.VirtualBench.FrontEnd;

/// <summary>One shaker's electronics: DDS, DAC, the subtraction of the DDS's mean, attenuator, coupling and amplifier.</summary>
internal sealed class DriveChain(double ddsClockHz, double limitV, Random parts)
{
    private const double AmplifierGain = 20, Attenuation = 16, CouplingHz = 0.5, MeanMismatch = 0.02;

    private readonly HighPass _coupling = new(CouplingHz);
    private readonly double _subtractedMeanV = VirtualAd9833.MidV * (1 + parts.Within(MeanMismatch));

    public VirtualAd9833 Dds { get; } = new(ddsClockHz);

    public VirtualMcp4922 Dac { get; } = new();

    public bool IsAttenuated { get; set; }

    /// <summary>Of full drive.</summary>
    public double Share => Dac.FactorA / 2 / (IsAttenuated ? Attenuation : 1);

    /// <summary>The amplifier's output at the next step, were it powered.</summary>
    public double Step()
    {
        double differenceV = (Dds.Step(World.StepS) * Dac.FactorA) - (_subtractedMeanV * Dac.FactorB);
        return Math.Clamp(AmplifierGain * _coupling.Step(IsAttenuated ? differenceV / Attenuation : differenceV), -limitV, limitV);
    }
}
