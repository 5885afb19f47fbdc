namespace EdgeRig.Gateway.Store;

/// <summary>Lock files in the data folder. The system frees one when its process dies, however that happens.</summary>
internal static class FolderLock
{
    /// <summary>Null when another process holds it.</summary>
    public static FileStream? TryTake(string folder, string name)
    {
        Directory.CreateDirectory(Path.Combine(folder, "locks"));
        try
        {
            return new FileStream(PathOf(folder, name), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0, FileOptions.DeleteOnClose);
        }
        catch (IOException) when (File.Exists(PathOf(folder, name)))
        {
            return null;
        }
    }

    public static bool IsHeld(string folder, string name)
    {
        try
        {
            using var probe = new FileStream(PathOf(folder, name), FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            return false;
        }
        catch (IOException error)
        {
            return error is not (FileNotFoundException or DirectoryNotFoundException);
        }
    }

    private static string PathOf(string folder, string name) => Path.Combine(folder, "locks", $"{name}.lock");
}
