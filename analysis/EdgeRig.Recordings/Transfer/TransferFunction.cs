using System.Numerics;
using EdgeRig.Analysis.Spectra;
using EdgeRig.Inputs;

namespace EdgeRig.Recordings.Transfer;

/// <summary>The H1 estimate between two channels of a recording, and the dynamic stiffness where they are a force and a motion.</summary>
public sealed class TransferFunction
{
    private const int WantedAverages = 8, FewAverages = 4, ShortestDefaultSegment = 16, LongestDefaultSegment = 8192, ShownLines = 12;
    private const double GoodCoherence = 0.9;

    // Peaks 30 dB below the strongest are harmonics, hum or noise. Many lines within 20 dB of it make a broad band.
    private const double WeakPeak = 1e-3, BroadBand = 1e-2;

    private readonly List<RecordingWarning> _warnings;
    private readonly ChannelPair _pair;

    private TransferFunction(ChannelPair pair, int segment, SpectralWindow window, TransferEstimator estimator, List<RecordingWarning> warnings)
    {
        (_pair, _warnings, Segment, Window, Averages) = (pair, warnings, segment, window.Name, estimator.Averages);
        Lines = estimator.Lines();
        Stiffness = ToStiffness(pair.Excitation, pair.Response, forceExcites: true) ?? ToStiffness(pair.Response, pair.Excitation, forceExcites: false);
        MainLines = FindMainLines();
    }

    public Channel Excitation => _pair.Excitation;

    public Channel Response => _pair.Response;

    public double RateHz => _pair.RateHz;

    public int Segment { get; }

    public string Window { get; }

    public int Averages { get; }

    /// <summary>From 0 Hz to half the rate, in the channels' own units.</summary>
    public IReadOnlyList<TransferLine> Lines { get; }

    /// <summary>One for each line, and null where a line settles none. Null as a whole unless the units are a force and a motion.</summary>
    public IReadOnlyList<DynamicStiffness?>? Stiffness { get; }

    /// <summary>The few lines worth a look, by rising frequency: the excitation's tones, or the best line in each part of a broad band.</summary>
    public IReadOnlyList<int> MainLines { get; }

    /// <summary>The recording's warnings, then the estimate's.</summary>
    public IReadOnlyList<RecordingWarning> Warnings => _warnings;

    public static TransferFunction Estimate(Recording recording, TransferRequest request, CancellationToken interrupted = default)
    {
        SpectralWindow window = request.FindWindow();
        List<RecordingWarning> warnings = [.. recording.Warnings.Where(warning => request.Rate is null || warning.Code is not (Codes.RateRounded or Codes.RateConflict or Codes.NoRate))];
        var pair = new ChannelPair(recording, request, warnings);
        int segment = ChooseSegment(recording, request.Segment, pair.Samples);
        var estimator = new TransferEstimator(segment, window);
        pair.Feed(estimator, interrupted);
        var transfer = new TransferFunction(pair, segment, window, estimator, warnings);
        Channel? dead = transfer.Lines.All(line => line.ExcitationShare == 0) ? pair.Excitation : transfer.Lines.All(line => line.ResponseShare == 0) ? pair.Response : null;
        if (dead is not null)
        {
            throw recording.Refusal(Codes.DeadChannel, $"{dead.Name} is constant, so there is no transfer function.", "Check its sensor and cable, or choose another channel.");
        }
        transfer.WarnOfDoubts();
        return transfer;
    }

    public double FrequencyHz(int line) => line * RateHz / Segment;

    private static int ChooseSegment(Recording recording, int? asked, long samples)
    {
        if (asked < TransferEstimator.ShortestSegment)
        {
            throw new InputException(null, $"--segment {asked} is too short.", $"Give at least {TransferEstimator.ShortestSegment} samples, as in --segment 1024.");
        }
        if (samples < (asked ?? TransferEstimator.ShortestSegment))
        {
            throw samples < TransferEstimator.ShortestSegment
                ? recording.Refusal(Codes.TooFewSamples, $"the two channels share only {samples} samples, too few for a spectrum.", "Record for longer.")
                : recording.Refusal(Codes.TooFewSamples, $"--segment {asked} is longer than the record, which has {samples} samples.", $"Give at most {samples}, or leave --segment out.");
        }
        long longest = Math.Clamp(2 * samples / (WantedAverages + 1), ShortestDefaultSegment, LongestDefaultSegment);
        return asked ?? (int)Math.Min(samples, 1L << BitOperations.Log2((ulong)longest));
    }

    // Each segment's mean was removed, so 0 Hz holds only leakage. At half the rate, samples carry no phase.
    private bool HasPhase(int line) => line > 0 && 2 * line < Segment && Lines[line].Coherence > 0;

    private DynamicStiffness?[]? ToStiffness(Channel force, Channel motion, bool forceExcites)
    {
        if (RecordedUnits.Newtons(force.Unit) is not double newtons || RecordedUnits.Motion(motion.Unit) is not (MotionKind kind, double motionSi))
        {
            return null;
        }
        return [.. Lines.Select((line, index) => HasPhase(index) ? DynamicStiffness.From((forceExcites ? 1 / line.H1 : line.H1) * (newtons / motionSi), kind, FrequencyHz(index)) : null)];
    }

    private int[] FindMainLines()
    {
        int[] lines = [.. Enumerable.Range(0, Lines.Count).Where(HasPhase)];
        if (lines.Length == 0)
        {
            return lines;
        }
        double[] strength = [.. Lines.Select(line => line.ExcitationShare * line.Coherence)];
        double strongest = lines.Max(line => strength[line]);
        int[] driven = [.. lines.Where(line => strength[line] >= BroadBand * strongest)];
        if (driven.Length > 5 * ShownLines || 2 * driven.Length > Lines.Count)
        {
            return [.. driven.Chunk((driven.Length + ShownLines - 1) / ShownLines).Select(part => part.MaxBy(line => Lines[line].Coherence))];
        }
        int[] peaks = [.. lines.Where(line => strength[line] >= WeakPeak * strongest && (line == lines[0] || strength[line] > strength[line - 1]) && (line == lines[^1] || strength[line] >= strength[line + 1]))];
        int[] coherent = [.. peaks.Where(line => Lines[line].Coherence >= GoodCoherence)];
        return [.. (coherent.Length > 0 ? coherent : peaks).OrderByDescending(line => strength[line]).Take(ShownLines).Order()];
    }

    private void WarnOfDoubts()
    {
        if (Averages < FewAverages)
        {
            string effect = Averages == 1 ? "With one segment the coherence is 1 whatever the signals are" : $"With {Averages} segments the coherence is too high";
            _warnings.Add(new(Codes.FewAverages, $"{effect}. Give a shorter --segment, or record for longer."));
        }
        if (Lines.Skip(1).Count(line => line.Coherence == 0) is > 0 and int dead)
        {
            _warnings.Add(new(Codes.DeadLines, $"At {dead} of {Lines.Count} lines a channel holds no signal. H1 and the coherence are 0 there, and no stiffness is given."));
        }
        int[] coherent = [.. MainLines.Where(line => Lines[line].Coherence >= GoodCoherence)];
        if (coherent.Length == 0)
        {
            _warnings.Add(new(Codes.LowCoherence, $"The coherence is below {GoodCoherence} wherever the excitation is strong. Check the choice of channels, or try a longer --segment."));
        }
        if (Stiffness is null)
        {
            _warnings.Add(new(
                Codes.NoStiffness,
                $"No stiffness or damping is given: {Describe(Excitation)} and {Describe(Response)} are not a force and a motion. If they are, give their units with --unit CH=UNIT, such as N and um."));
        }
        else if (2 * coherent.Count(line => Stiffness[line] is { } value && value.DampingNsPerM * Math.Tau * FrequencyHz(line) < -1e-4 * Math.Abs(value.StiffnessNPerM)) > coherent.Length)
        {
            _warnings.Add(new(
                Codes.NegativeDamping, "The damping is negative at most of the main lines, which no passive support gives at its driving point. Check each sensor's sign and delay, and that both act at one point."));
        }
    }

    private static string Describe(Channel channel) => $"{channel.Name} ({channel.Unit ?? "no unit"})";
}
