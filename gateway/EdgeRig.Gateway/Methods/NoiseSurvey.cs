using EdgeRig.Gateway.Rigs;
using EdgeRig.Protocol.Messages;

namespace EdgeRig.Gateway.Methods;

/// <summary>Every channel with the drive off, by its role.</summary>
internal sealed class NoiseSurvey(Burst quiet, Rig rig)
{
    private readonly Dictionary<string, ChannelNoise> _channels = [];

    public Burst Burst => quiet;

    public ChannelNoise this[string role] => _channels.TryGetValue(role, out ChannelNoise? known) ? known : _channels[role] = new ChannelNoise(quiet, rig[role]);

    public static Capture CaptureOf(double seconds) => new("noise", FrequencyHz: 0, Level: 0, SettleS: seconds / 4, seconds);

    /// <summary>Records the noise, and checks that the channels which the method uses are within range.</summary>
    /// <param name="amplitudeM">The most that the run will move.</param>
    public static async Task<NoiseSurvey> MeasureAsync(IBench bench, Rig rig, double seconds, double amplitudeM, params string[] roles)
    {
        bench.Report(new RunActivity("measuring the noise"));
        var survey = new NoiseSurvey(await bench.CaptureAsync(CaptureOf(seconds)), rig);
        BenchChecks.AtRest(survey.Burst, rig.Limits, amplitudeM, survey.Of(roles));
        return survey;
    }

    public ChannelNoise[] Of(params string[] roles) => Array.ConvertAll(roles, role => this[role]);
}
