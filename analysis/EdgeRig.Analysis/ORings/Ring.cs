namespace EdgeRig.Analysis.ORings;

/// <summary>A ring in its groove.</summary>
/// <param name="Squeeze">1 - gap / cord diameter.</param>
public sealed record Ring(double InnerDiameterM, double CordDiameterM, double Squeeze);

/// <summary>Radial stiffness and damping at one frequency: K = k + i w c.</summary>
public sealed record RingDynamics(double FrequencyHz, double StiffnessNPerM, double DampingNsPerM)
{
    public double LossFactor => Math.Tau * FrequencyHz * DampingNsPerM / StiffnessNPerM;

    public RingDynamics Times(double factor) => new(FrequencyHz, factor * StiffnessNPerM, factor * DampingNsPerM);
}
