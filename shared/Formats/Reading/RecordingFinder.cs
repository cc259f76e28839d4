using SozMap.Contracts;

namespace SozMap.Formats.Reading;

/// <summary>Expands what a user names into recordings.</summary>
internal static class RecordingFinder
{
    private static readonly string[] MainExtensions =
    [
        ".edf",
        ".bdf",
        ".vhdr",
        ".trc",
        ".set",
        ".fif",
        ".npx",
        ".nwb",
        ".ns1",
        ".ns2",
        ".ns3",
        ".ns4",
        ".ns5",
        ".ns6",
    ];

    public static List<string> Find(IEnumerable<string> paths)
    {
        var found = paths
            .SelectMany(path => Directory.Exists(path) ? InFolder(path) : [RecordingFormat.Recognise(path).Main])
            .DistinctBy(Path.GetFullPath)
            .Take(Limits.Recordings + 1)
            .ToList();
        return found.Count <= Limits.Recordings
            ? found
            : throw new InputException(
                $"There are more than {Limits.Recordings} recordings, which is the limit for one analysis. Name fewer."
            );
    }

    /// <summary>
    /// A damaged file with a recording's extension counts, so that it is refused and not passed over.
    /// </summary>
    public static bool IsRecording(string path)
    {
        if (Path.GetFileName(path).StartsWith('.'))
            return false;
        if (Directory.Exists(path))
            return RecordingFormat.OfFolder(path) is not null;
        var extension = Path.GetExtension(path).ToLowerInvariant();
        var head = RecordingFormat.Head(path);

        // MAT, HDF5, FIF, EDF+ and Persyst files hold much besides recordings.
        if (Fif.FifReader.Begins(head))
            return Fif.FifReader.StartsRecording(path);
        if (Edf.EdfHeader.HoldsOnlyAnnotations(head))
            return false;
        if (Persyst.PersystReader.Begins(head))
            return extension == ".lay" && Persyst.PersystReader.OwnsSamples(head);
        return MainExtensions.Contains(extension)
            || (extension == ".eeg" && NihonKohden.NihonKohdenReader.Signed(head))
            || (
                extension is not (".bak" or ".part" or ".tmp")
                && !Matlab.EeglabReader.Begins(head)
                && !RecordingFormat.IsHdf5(head)
                && RecordingFormat.Of(path) is not null
            );
    }

    private static List<string> InFolder(string folder)
    {
        var found = Walk(RecordingFormat.FolderOf(folder) ?? folder, 0).ToList();
        return found.Count > 0
            ? found
            : throw ClosedFormats.Refusal(folder)
                ?? new InputException(
                    $"{folder} holds no recording that SozMap reads ({RecordingFormat.Names}). Check the path."
                );
    }

    private static IEnumerable<string> Walk(string folder, int depth) =>
        Directory
            .EnumerateFiles(folder)
            .Order(StringComparer.Ordinal)
            .Where(IsRecording)
            .Concat(RecordingFormat.OfFolder(folder) is null ? [] : [folder])
            .Concat(
                Directory
                    .EnumerateDirectories(folder)
                    .Order(StringComparer.Ordinal)
                    .Where(inner =>
                        depth < 6
                        && Path.GetFileName(inner) is not (['.', ..] or "derivatives" or "sourcedata")
                        && !inner.EndsWith(".timd", StringComparison.OrdinalIgnoreCase)
                    )
                    .SelectMany(inner => Walk(inner, depth + 1))
            );
}
