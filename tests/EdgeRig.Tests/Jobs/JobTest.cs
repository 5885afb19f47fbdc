using System.Text.Json;
using System.Text.Json.Nodes;
using EdgeRig.Jobs;
using EdgeRig.Tests.Support;

namespace EdgeRig.Tests.Jobs;

/// <summary>Calls jobs as a batch line does.</summary>
public static class JobTest
{
    /// <param name="inputs">JSON text, or an object to serialise.</param>
    public static JobAnswer Ask(string job, object inputs) =>
        JobRequest.Parse($$"""{"job":"{{job}}","inputs":{{inputs as string ?? JsonSerializer.Serialize(inputs)}}}""").Answer(new JobHost { AllowsFiles = true });

    public static JobAnswer Done(string job, object inputs)
    {
        JobAnswer answer = Ask(job, inputs);
        Assert.Null(answer.Error);
        return answer;
    }

    /// <summary>An output by its path, such as <c>prony.arms.0.time_s</c>.</summary>
    public static JsonNode At(this JobAnswer answer, string path) =>
        path.Split('.').Aggregate((JsonNode)answer.Outputs, (node, step) => int.TryParse(step, out int index) ? node?[index] : node?[step]);

    public static double Number(this JobAnswer answer, string path) => (double)answer.At(path);

    public static string[] Codes(this JobAnswer answer) => [.. answer.Warnings.Select(warning => warning.Code)];

    public static void Near(double expected, double actual, double share) => Assert.Equal(expected, actual, tolerance: share * Math.Abs(expected));

    /// <summary>The same draws on every run. CsCheck's own seed fixes only the first.</summary>
    public static IEnumerable<T> Draws<T>(this CsCheck.Gen<T> generator, int count)
    {
        var random = new CsCheck.PCG(stream: 1, seed: 7);
        return Enumerable.Range(0, count).Select(draw => generator.Generate(random, null, out _));
    }

    public static string Example(string name) => Path.Combine(Folders.Repository, "examples", "jobs", name);

    /// <summary>The cases of a file beside the tests, each as its line.</summary>
    public static string[] ReferenceCases(string name) => File.ReadAllLines(Path.Combine(Folders.Repository, "tests", "EdgeRig.Tests", "Jobs", name));
}
