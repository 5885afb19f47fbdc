using System.Text;
using EdgeRig.Inputs;
using EdgeRig.Recordings;
using EdgeRig.Tests.Support;

namespace EdgeRig.Tests.Recordings;

/// <summary>Reads recordings that a test writes into a folder of its own.</summary>
public abstract class RecordingTest : IDisposable
{
    protected Scratch Scratch { get; } = new();

    public void Dispose()
    {
        Scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static string[] Codes(IEnumerable<RecordingWarning> warnings) => [.. warnings.Select(warning => warning.Code)];

    protected static void AssertRefused(Func<object> work, string code, string place)
    {
        InputException error = Assert.Throws<InputException>(work);
        Assert.Equal(code, error.Code);
        Assert.Contains(place, error.Message);
    }

    protected Recording Read(string text, Encoding encoding = null)
    {
        encoding ??= new UTF8Encoding(false);
        File.WriteAllBytes(Scratch.PathOf("data.txt"), [.. encoding.GetPreamble(), .. encoding.GetBytes(text)]);
        return Recording.Read(Scratch.PathOf("data.txt"));
    }
}
