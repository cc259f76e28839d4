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
        stream = new(
            Path.Combine(folder, $".{Path.GetRandomFileName()}.part"),
            FileMode.CreateNew,
            FileAccess.ReadWrite,
            FileShare.None,
            1 << 16
        );
    }

    public Stream Stream => stream;

    public static void Write(string path, Action<Stream> write)
    {
        using var file = new OutputFile(path);
        write(file.Stream);
        file.Commit();
    }

    /// <summary>Refuses to write where an input lies, by whatever link or letter case it is reached.</summary>
    public static void Protect(IEnumerable<string> inputs, IEnumerable<string> outputs)
    {
        var kept = inputs
            .Select(input => RealPath(Path.GetFullPath(input)))
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        if (outputs.FirstOrDefault(output => kept.Contains(RealPath(Path.GetFullPath(output)))) is { } clash)
            throw new Contracts.InputException(
                $"Writing {clash} would replace a file of the input. Choose another name or folder."
            );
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

    private static string RealPath(string full)
    {
        if (Path.GetDirectoryName(full) is not { } folder)
            return full;
        var entry = new FileInfo(Path.Combine(RealPath(folder), Path.GetFileName(full)));
        return entry.LinkTarget is not null && entry.ResolveLinkTarget(returnFinalTarget: true) is { } target
            ? RealPath(target.FullName)
            : entry.FullName;
    }
}
