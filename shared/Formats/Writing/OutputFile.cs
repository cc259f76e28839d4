namespace SozMap.Formats;

/// <summary>A file that appears whole or not at all, so that a failed write leaves an earlier file as it was.</summary>
public sealed class OutputFile : IDisposable
{
    private readonly string path;
    private readonly FileStream stream;

    public OutputFile(string path)
    {
        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
            throw new Contracts.InputException($"{path} is a folder. Name the file to write.");
        this.path = Path.GetFullPath(path);
        var folder = Directory.CreateDirectory(Path.GetDirectoryName(this.path) ?? ".").FullName;
        stream = new(Path.Combine(folder, $".{Path.GetRandomFileName()}.part"), FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, 1 << 16);
    }

    public Stream Stream => stream;

    public static void Write(string path, Action<Stream> write)
    {
        using var file = new OutputFile(path);
        write(file.Stream);
        file.Commit();
    }

    public void Commit()
    {
        stream.Dispose();
        File.Move(stream.Name, path, overwrite: true);
    }

    public void Dispose()
    {
        try
        {
            stream.Dispose();
        }
        finally
        {
            File.Delete(stream.Name);
        }
    }
}
