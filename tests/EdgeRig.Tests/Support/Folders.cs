namespace EdgeRig.Tests.Support;

public static class Folders
{
    public static string Repository { get; } = FindRepository();

    /// <summary>A recording that others made. These are not in the repository, so the test skips where they are absent.</summary>
    public static string Sample(string relativePath)
    {
        string folder = Environment.GetEnvironmentVariable("EDGERIG_SAMPLES") ?? Path.Combine(Repository, "..", "shared", "samples");
        string path = Path.GetFullPath(Path.Combine(folder, relativePath));
        Skip.IfNot(Path.Exists(path), $"The outside sample {relativePath} is absent. Set EDGERIG_SAMPLES to its folder.");
        return path;
    }

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "EdgeRig.sln")))
        {
            folder = folder.Parent;
        }
        return folder.FullName;
    }
}

/// <summary>A folder of one test's own, removed afterwards.</summary>
public sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("edgerig-test-").FullName;

    public string PathOf(string name) => Path.Combine(Folder, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
