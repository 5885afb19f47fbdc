namespace EdgeRig.VirtualBench.FrontEnd;

/// <summary>A sensor's voltage on its way to the ADC: its own gain and phase error, noise and mains hum.</summary>
internal sealed class AnalogInput
{
    private const int HistorySteps = 1024, HumSteps = 4096, HumHarmonics = 20;
    private const double NoiseBandHz = 10e3, LongestPhaseDelayS = 150e-6;

    private readonly double[] _historyV = new double[HistorySteps], _humV = new double[HumSteps];
    private readonly double _gain, _phaseRad, _delayS, _noiseV, _mainsHz;
    private readonly Random _noise;
    private long _steps;

    /// <param name="voltsPerUnit">The nominal sensitivity, in volts for a metre or a newton.</param>
    /// <param name="parts">Draws what stays the same for this channel.</param>
    public AnalogInput(BenchTruth bench, SensorTruth sensor, double voltsPerUnit, Random parts, Random noise)
    {
        _gain = sensor.Gain * (1 + parts.Within(bench.GainSpread));
        _phaseRad = parts.Within(bench.PhaseSpreadRad);
        (_delayS, _noiseV, _mainsHz, _noise) = (sensor.ExtraDelayS, sensor.NoiseRms * voltsPerUnit, bench.MainsHz, noise);
        for (int harmonic = 1; harmonic <= HumHarmonics; harmonic++)
        {
            double peakV = sensor.Hum * voltsPerUnit * (harmonic == 1 ? 1 : bench.HumHarmonics * parts.NextDouble()), phase = parts.Within(Math.PI);
            for (int step = 0; step < HumSteps; step++)
            {
                _humV[step] += peakV * Math.Cos((Math.Tau * harmonic * step / HumSteps) + phase);
            }
        }
    }

    public double LatestV => _gain * _historyV[_steps & (HistorySteps - 1)];

    /// <summary>Takes the sensor's output at the next step of the physics.</summary>
    public void Push(double volts) => _historyV[++_steps & (HistorySteps - 1)] = volts;

    /// <param name="timeS">A moment in the last few milliseconds.</param>
    /// <param name="toneHz">The phase error is the same at every frequency, so it acts as the delay that gives it at this one.</param>
    public double Sample(double timeS, int rateHz, double toneHz)
    {
        double phaseDelayS = toneHz > 0 ? Math.Clamp(_phaseRad / (Math.Tau * toneHz), -LongestPhaseDelayS, LongestPhaseDelayS) : 0;
        double humV = _humV[(long)(timeS * _mainsHz * HumSteps) & (HumSteps - 1)];
        double noiseV = _noiseV * Math.Sqrt(Math.Min(1, rateHz / 2 / NoiseBandHz)) * _noise.Gaussian();
        return (_gain * Interpolate((timeS - _delayS - phaseDelayS) / World.StepS)) + humV + noiseV;
    }

    // Cubic Lagrange: within 1e-6 at 1 kHz.
    private double Interpolate(double step)
    {
        long whole = (long)Math.Floor(step);
        double t = step - whole;
        double before = At(whole - 1), here = At(whole), next = At(whole + 1), after = At(whole + 2);
        return (((after * (t + 1)) - (before * (t - 2))) * t * (t - 1) / 6) + (((here * (t - 1)) - (next * t)) * (t + 1) * (t - 2) / 2);
    }

    private double At(long step) => _historyV[step & (HistorySteps - 1)];
}
