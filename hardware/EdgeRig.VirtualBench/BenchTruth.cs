using EdgeRig.VirtualBench.Mechanics;

namespace EdgeRig.VirtualBench;

/// <summary>What the virtual hardware really is, in SI. Nothing that measures ever sees it.</summary>
public sealed record BenchTruth(string Method, int Seed, IFixture Fixture)
{
    public SensorTruth Probe { get; init; } = new(NoiseRms: 20e-9, Hum: 10e-9);

    public SensorTruth ForceSensor { get; init; } = new(Fixture.Sensors.ForceNoiseN, Hum: Fixture.Sensors.ForceNoiseN / 2);

    /// <summary>Each channel's gain differs from the nominal one, by seed, uniformly within this ratio.</summary>
    public double GainSpread { get; init; } = 0.003;

    public double PhaseSpreadRad { get; init; } = double.DegreesToRadians(0.1);

    public double MainsHz { get; init; } = 50;

    /// <summary>The most that a harmonic of the mains can be, as a share of the fundamental.</summary>
    public double HumHarmonics { get; init; } = 0.1;

    public double TemperatureK { get; init; } = 293.15;

    public double PreloadN { get; init; }

    /// <summary>The DDS clock over its nominal 25 MHz, apart from a crystal's ordinary error.</summary>
    public double DdsClockRatio { get; init; } = 1;

    public double AmplifierLimitV { get; init; } = 15;

    public Faults Faults { get; init; } = new();
}

/// <summary>One kind of sensor. Noise and hum are in its own unit: metres or newtons.</summary>
public sealed record SensorTruth(double NoiseRms, double Hum, double Gain = 1, double ExtraDelayS = 0);

/// <summary>When each fault strikes, in seconds for which the shaker has been driven, so that waiting for a run does not count.</summary>
public sealed record Faults(
    double AdcHangS = double.PositiveInfinity,
    double LooseProbeS = double.PositiveInfinity,
    double LooseForceSensorS = double.PositiveInfinity,
    double EStopS = double.PositiveInfinity)
{
    /// <summary>Two of the ADC's inputs, counted from 0, whose cables are crossed from the start.</summary>
    public (int First, int Second) SwappedInputs { get; init; }
}
