using EdgeRig.VirtualBench.Chips;
using EdgeRig.VirtualBench.FrontEnd;
using EdgeRig.VirtualBench.Mechanics;

namespace EdgeRig.VirtualBench;

/// <summary>Everything outside the processor, integrated through time: from the DDS, through the mechanics, to the I2S ring.</summary>
internal sealed class World
{
    public const double StepS = 1 / 96e3;

    private const double DdsClockHz = 25e6, CrystalError = 20e-6, AmplifierGain = 20, Attenuation = 16;
    private const double ChargeVoltsPerNewton = 13e-3, ChargeCornerHz = 0.16;
    private const double GapSpreadM = 3e-6, GapDriftMPerK = 0.1e-6, EStopHeldS = 0.5;
    private const double CouplingHz = 0.5, MeanMismatch = 0.02;

    private readonly BenchTruth _truth;
    private readonly IMechanics _mechanics;
    private readonly HighPass _coupling = new(CouplingHz), _chargeAmplifier = new(ChargeCornerHz);
    private readonly CapacitanceProbe _probe = new();
    private readonly AnalogInput _forceX, _probeX, _probeY;
    private readonly double _restingGapM, _adcClockRatio, _subtractedMeanV;
    private readonly short[] _slots = new short[4];
    private long _steps;
    private int _rateHz;
    private double _nextFrameS = double.PositiveInfinity, _eStopReleaseS = double.NaN;

    public World(BenchTruth truth, Action<string> log)
    {
        Random parts = RandomDraws.Stream(truth.Seed, purpose: 1), noise = RandomDraws.Stream(truth.Seed, purpose: 2);
        AnalogInput NewForceInput() => new(truth, truth.ForceSensor, ChargeVoltsPerNewton, parts, noise);
        AnalogInput NewProbeInput() => new(truth, truth.Probe, CapacitanceProbe.VoltsPerMetre, parts, noise);

        (_truth, _mechanics) = (truth, truth.Fixture.Start(StepS));
        (_forceX, _probeX, _probeY) = (NewForceInput(), NewProbeInput(), NewProbeInput());
        _restingGapM = CapacitanceProbe.NominalGapM + parts.Within(GapSpreadM) + (GapDriftMPerK * (truth.TemperatureK - 293.15));
        _adcClockRatio = 1 + parts.Within(CrystalError);
        _subtractedMeanV = VirtualAd9833.MidV * (1 + parts.Within(MeanMismatch));
        Dds = new VirtualAd9833(DdsClockHz * truth.DdsClockRatio * (1 + parts.Within(CrystalError)));
        Adc = new VirtualTlv320Adc3140([_forceX, NewForceInput(), _probeX, _probeY], () => NowS, parts, noise);
        SlowAdc = new VirtualAds1115(SlowInputV, () => NowS, RandomDraws.Stream(truth.Seed, purpose: 3));
        Safety = new SafetyChain(log);
    }

    public VirtualAd9833 Dds { get; }

    public VirtualMcp4922 Dac { get; } = new();

    public VirtualTlv320Adc3140 Adc { get; }

    public VirtualAds1115 SlowAdc { get; }

    public SafetyChain Safety { get; }

    public I2sRing? Ring { get; private set; }

    public bool IsAttenuated { get; set; }

    public double NowS => _steps * StepS;

    /// <summary>What the DAC and the attenuator make of the DDS's output: 2 at full drive.</summary>
    public double DriveFactor => Dac.FactorA / (IsAttenuated ? Attenuation : 1);

    public bool IsDriving => Safety.IsClosed && Dac.FactorA > 0;

    /// <summary>For how long the shaker has been driven.</summary>
    public double DrivenS { get; private set; }

    public bool HasAdcHung => DrivenS > _truth.Faults.AdcHangS;

    public double FrameS => 1 / (_rateHz * _adcClockRatio);

    public void StartI2s(int rateHz, int ringBytes) => (_rateHz, Ring, _nextFrameS) = (rateHz, new I2sRing(ringBytes), NowS);

    public void AdvanceTo(double timeS)
    {
        while (NowS < timeS)
        {
            _steps++;
            StepDrive();
            StepSensors();
            if (NowS >= _nextFrameS)
            {
                Adc.Convert(_nextFrameS, _rateHz, Dds.FrequencyHz, _slots);
                Ring?.Push(_slots);
                _nextFrameS += FrameS;
            }
        }
    }

    private void StepDrive()
    {
        double differenceV = (Dds.Step(StepS) * Dac.FactorA) - (_subtractedMeanV * Dac.FactorB);
        double coupledV = _coupling.Step(IsAttenuated ? differenceV / Attenuation : differenceV);
        _mechanics.Step(Safety.IsClosed ? Math.Clamp(AmplifierGain * coupledV, -_truth.AmplifierLimitV, _truth.AmplifierLimitV) : 0);
        DrivenS += IsDriving ? StepS : 0;
    }

    private void StepSensors()
    {
        // A loose sensor goes on giving its noise, and follows nothing.
        Faults faults = _truth.Faults;
        double gapM = _restingGapM + (DrivenS > faults.LooseProbeS ? 0 : _mechanics.MotionM);
        double forceN = DrivenS > faults.LooseForceSensorS ? 0 : _mechanics.ForceN;
        _probeX.Push(_probe.Step(gapM));
        _forceX.Push(_chargeAmplifier.Step(ChargeVoltsPerNewton * forceN));

        if (DrivenS > faults.EStopS && double.IsNaN(_eStopReleaseS))
        {
            _eStopReleaseS = NowS + EStopHeldS;
        }
        Safety.Step(NowS, gapM, forceN, isEStopPressed: NowS < _eStopReleaseS);
    }

    // Signed signals reach the single-ended inputs about the middle of the 3.3 V supply.
    private double SlowInputV(int input) => input switch
    {
        0 => 1.65 + (_probeX.LatestV / 2),
        1 => 1.65 + (_probeY.LatestV / 2),
        2 => 1.65 + (4e-3 * _truth.PreloadN),
        _ => 3.3 / (1 + Math.Exp(3950 * ((1 / _truth.TemperatureK) - (1 / 298.15)))),   // a 10 kohm thermistor above a 10 kohm resistor
    };
}
