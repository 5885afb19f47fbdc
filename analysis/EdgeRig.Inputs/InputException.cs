namespace EdgeRig.Inputs;

/// <summary>Where a value came from: a file and its line (from 1), or a flag.</summary>
public readonly record struct Place(string Source, int? Line = null)
{
    public override string ToString() => Line is int line ? $"{Source}:{line}" : Source;
}

/// <summary>Bad input: where it is, what is wrong, and what to write. Commands exit with 2 on it.</summary>
public sealed class InputException(Place? at, string cause, string hint)
    : Exception($"{(at is null ? "" : $"{at}: ")}{cause} {hint}".TrimEnd())
{
    /// <summary>The error's code in JSON.</summary>
    public string Code { get; init; } = "bad_input";

    /// <summary>The key itself is unknown, as against its value being wrong.</summary>
    public bool IsUnknownKey { get; init; }
}
