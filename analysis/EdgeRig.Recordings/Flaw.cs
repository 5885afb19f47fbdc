using EdgeRig.Inputs;

namespace EdgeRig.Recordings;

/// <summary>A fault in a file that is a warning to one who looks at it, and an error to one who needs what it spoils.</summary>
internal sealed record Flaw(string Code, Place At, string Cause, string Remedy)
{
    public RecordingWarning AsWarning() => new(Code, $"{At}: {Cause} {Remedy}".TrimEnd());

    public InputException AsError() => new(At, Cause, Remedy) { Code = Code };
}

/// <summary>The codes of warnings and errors, which docs/recordings.md explains.</summary>
internal static class Codes
{
    public const string UnsupportedFormat = "unsupported_format", FileTooLarge = "file_too_large", NoData = "no_data",
        BadValue = "bad_value", RaggedRow = "ragged_row", BadHeader = "bad_header", AmbiguousNumber = "ambiguous_number",
        CutOff = "cut_off", TextIgnored = "text_ignored", MissingValues = "missing_values", NoTimeRecords = "no_time_records",
        TimeAssumed = "time_assumed", UnevenTime = "uneven_time", NoRate = "no_rate", RateRounded = "rate_rounded",
        RateConflict = "rate_conflict", RecordsJoined = "records_joined",
        UnknownChannel = "unknown_channel", AmbiguousChannel = "ambiguous_channel", DifferentRates = "different_rates",
        TooFewSamples = "too_few_samples", DeadChannel = "dead_channel", DifferentSpans = "different_spans",
        FewAverages = "few_averages", DeadLines = "dead_lines", LowCoherence = "low_coherence",
        NoStiffness = "no_stiffness", NegativeDamping = "negative_damping";
}
