namespace EdgeRig.Inputs;

/// <summary>Opens and writes the files that users name, with errors in their terms.</summary>
public static class UserFile
{
    public static FileStream OpenRead(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = Directory.Exists(path) ? "this is a folder, not a file."
                : !File.Exists(path) ? "there is no such file."
                : $"the file cannot be read: {error.Message}";
            throw new InputException(new Place(path), cause, "Check the path.");
        }
    }

    /// <summary>Writes beside the target and then renames, so that a failure leaves an older file whole.</summary>
    public static async Task WriteAsync(string path, Func<Stream, Task> write)
    {
        // A device or pipe such as /dev/stdout must be written in place, never replaced.
        bool inPlace = path.StartsWith("/dev/", StringComparison.Ordinal);
        string draft = inPlace ? path : $"{path}.{Environment.ProcessId}.part";
        try
        {
            await using (FileStream stream = Create(path, draft))
            {
                await write(stream);
            }
            if (!inPlace)
            {
                File.Move(draft, path, overwrite: true);
            }
        }
        finally
        {
            if (!inPlace && File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    /// <summary>Throws now what <see cref="WriteAsync"/> would throw later.</summary>
    public static void CheckWritable(string path)
    {
        string draft = $"{path}.{Environment.ProcessId}.part";
        Create(path, draft).Dispose();
        File.Delete(draft);
    }

    private static FileStream Create(string path, string draft)
    {
        if (path.Length == 0 || Directory.Exists(path))
        {
            throw new InputException(new Place(path), "this is a folder, not a file.", "Name the file to write.");
        }
        try
        {
            return new FileStream(draft, FileMode.Create, FileAccess.Write, FileShare.ReadWrite);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string cause = error is DirectoryNotFoundException ? "its folder does not exist." : "the file cannot be written.";
            throw new InputException(new Place(path), cause, "Name a file in a folder that you can write to.");
        }
    }
}
