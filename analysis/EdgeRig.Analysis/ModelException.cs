namespace EdgeRig.Analysis;

/// <summary>A model has no answer: its input is impossible, or its solver did not converge.</summary>
/// <param name="key">The input to change, by its JSON key, such as <c>squeeze</c> or <c>frequency_hz</c>.</param>
/// <param name="message">The cause and the remedy.</param>
public sealed class ModelException(string key, string message) : Exception(message)
{
    public string Key { get; } = key;

    /// <summary>True when the input was possible, but the solver gave up.</summary>
    public bool FailedToConverge { get; init; }
}
