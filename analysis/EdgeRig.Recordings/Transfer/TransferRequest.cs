using EdgeRig.Analysis.Spectra;
using EdgeRig.Inputs;
using EdgeRig.Inputs.Units;

namespace EdgeRig.Recordings.Transfer;

/// <summary>What a user asks of a recording, as typed after the flags of <c>edgerig analyze</c>.</summary>
/// <param name="Units">Each is <c>CH=UNIT</c>.</param>
public sealed record TransferRequest(string Excitation, string Response, int? Segment = null, string? Rate = null, IReadOnlyList<string>? Units = null, string? Window = null)
{
    internal double? RateHz() => Rate is null ? null
        : Quantity.Frequency.Parse(Rate, null, shown => $"--rate {shown.Replace(" ", "")}") is >= 1e-12 and <= 1e15 and double rateHz ? rateHz
        : throw new InputException(null, $"--rate {Rate} is not a possible sample rate.", "Give a rate above zero, as in --rate 10kHz.");

    internal SpectralWindow FindWindow() => Window?.ToLowerInvariant() switch
    {
        null or "hanning" => SpectralWindow.Hann,
        "boxcar" or "rect" or "none" => SpectralWindow.Rectangular,
        string name => SpectralWindow.All.FirstOrDefault(window => window.Name == name.Replace("-", ""))
            ?? throw new InputException(null, $"--window {Window} is not a window.", Spelling.Suggest(name, [.. SpectralWindow.All.Select(window => window.Name)])),
    };

    /// <summary>The recording's channels, with the units that the user gave in place of the file's.</summary>
    internal Channel[] Relabel(Recording recording)
    {
        Channel[] channels = [.. recording.Channels];
        foreach (string setting in Units ?? [])
        {
            int equals = setting.LastIndexOf('=');
            string unit = setting[(equals + 1)..].Trim();
            if (equals < 1 || unit.Length == 0)
            {
                throw new InputException(null, $"--unit {setting} does not name a channel and a unit.", "Write it as in --unit Force=N or --unit 2=um.");
            }
            int index = recording.IndexOf(setting[..equals]);
            channels[index] = RecordedUnits.IsKnown(unit)
                ? channels[index] with { Unit = unit }
                : throw new InputException(null, $"--unit {setting} has the unknown unit \"{unit}\".", "Write a unit such as N, lbf, um, mm/s, m/s^2, g or V.");
        }
        return channels;
    }
}
