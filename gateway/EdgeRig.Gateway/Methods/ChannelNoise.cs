using EdgeRig.Analysis.Signals;
using EdgeRig.Gateway.Rigs;

namespace EdgeRig.Gateway.Methods;

/// <summary>What one channel shows with the drive off: the level against which a tone is judged.</summary>
internal sealed class ChannelNoise
{
    private readonly Signal _quiet;
    private readonly double _strongestLine;

    public ChannelNoise(Burst burst, Channel channel)
    {
        Channel = channel;
        Signal signal = burst.Signal(channel);
        Mean = signal.Mean();
        _quiet = SineFit.Detrend(signal);
        _strongestLine = Math.Max(_quiet.StrongestLine().Amplitude, _quiet.Resolution / 4);
    }

    public Channel Channel { get; }

    /// <summary>For a probe, its gap at rest.</summary>
    public double Mean { get; }

    /// <summary>The amplitude of whatever steady line lies at this frequency: mains hum, or a neighbour's machine.</summary>
    public double HumAt(double hertz)
    {
        FittedSine line = SineFit.At(_quiet, hertz);
        return Math.Sqrt(Math.Max(0, (line.Amplitude * line.Amplitude) - (2 * line.NoiseU * line.NoiseU)));
    }

    /// <summary>How many times the strongest line of the noise an amplitude is.</summary>
    public double Loudness(double amplitude) => amplitude / _strongestLine;
}
