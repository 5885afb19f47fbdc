using EdgeRig.VirtualBench.Mechanics;

namespace EdgeRig.VirtualBench.FrontEnd;

/// <summary>The load cell and the probe of one axis.</summary>
internal sealed class SensorAxis
{
    private const double GapSpreadM = 3e-6, GapDriftMPerK = 0.1e-6;

    private readonly SensorKit _kit;
    private readonly CapacitanceProbe _probe;
    private readonly HighPass _leak;
    private readonly double _gapAt20CM;

    public SensorAxis(BenchTruth truth, Random parts, Random noise)
    {
        _kit = truth.Fixture.Sensors;
        (_probe, _leak) = (new CapacitanceProbe(_kit.NominalGapM), new HighPass(_kit.ForceCornerHz));
        Force = new AnalogInput(truth, truth.ForceSensor, _kit.VoltsPerNewton, parts, noise);
        Gap = new AnalogInput(truth, truth.Probe, _probe.VoltsPerMetre, parts, noise);
        _gapAt20CM = _kit.NominalGapM + parts.Within(GapSpreadM);
    }

    public AnalogInput Force { get; }

    public AnalogInput Gap { get; }

    /// <summary>While calibrating: the gap that the operator has set with a gauge.</summary>
    public double? GaugedGapM { get; set; }

    /// <summary>True when the overload comparator fires.</summary>
    public bool Step(double motionM, double forceN, double temperatureK)
    {
        double gapM = (GaugedGapM ?? _gapAt20CM + (GapDriftMPerK * (temperatureK - 293.15))) + motionM;
        Gap.Push(_probe.Step(gapM));
        Force.Push(_leak.Step(_kit.VoltsPerNewton * forceN));
        return gapM < 0.15 * _kit.NominalGapM || Math.Abs(forceN) > _kit.OverloadN;
    }
}
