using SozMap.Cli.Analyze;
using SozMap.Contracts;
using SozMap.Formats;

namespace SozMap.Cli.Statistics;

/// <summary>
/// Where `soz` and `cohort` put their files. They replace neither their own input nor an analysis's results.
/// </summary>
internal static class OutputFolder
{
    public static void Write(
        string folder,
        IReadOnlyList<(string Name, byte[] Content)> files,
        IEnumerable<string?> inputs
    )
    {
        if (File.Exists(folder))
            throw new InputException($"{folder} is a file. Give --out a folder.");
        ResultFolder.RefuseAnalysis(folder);
        var paths = files.Select(file => Path.GetFullPath(Path.Combine(folder, file.Name))).ToList();
        if (inputs.OfType<string>().FirstOrDefault(input => paths.Contains(Path.GetFullPath(input))) is { } lost)
            throw new InputException(
                $"The results would replace {lost}, which they are made from. Give --out another folder."
            );

        // All are written before any replaces an earlier one, so a full disk leaves those whole.
        var written = new List<OutputFile>();
        try
        {
            foreach (var (path, (_, content)) in paths.Zip(files))
            {
                written.Add(new(path));
                written[^1].Stream.Write(content);
                written[^1].Stream.Flush();
            }
            written.ForEach(file => file.Commit());
        }
        finally
        {
            written.ForEach(file => file.Dispose());
        }
    }
}
