using SozMap.Contracts;
using SozMap.Contracts.Analyses;

namespace SozMap.Formats;

/// <summary>
/// Finds the file in which a recorder goes on: of the same kind, patient and contacts, and next by its clock.
/// </summary>
public sealed class RecorderFolder(Func<RecordingFile, RecordingOrigin?> originOf)
{
    /// <summary>Recorders state a file's start to the second, and may drop a little at the change.</summary>
    public static readonly TimeSpan Seam = TimeSpan.FromSeconds(2);

    /// <summary>A header is read once: null for a file that cannot be this patient's.</summary>
    private readonly Dictionary<string, DateTime?> starts = [];

    /// <summary>Null when no such file starts within <paramref name="longestPause"/> of this one's end.</summary>
    public string? Next(RecordingFile file, TimeSpan longestPause)
    {
        if (file.Start is not { } start)
            return null;
        var end = start.AddSeconds(file.Info.Seconds);
        var candidates =
            from path in Siblings(Path.GetFullPath(file.Path))
            let next = StartOf(path, file)
            where next > start && next >= end - Seam && next <= end + Seam + longestPause
            orderby next
            select path;
        return candidates.FirstOrDefault();
    }

    private static List<string> Siblings(string path)
    {
        try
        {
            return
            [
                .. Directory
                    .EnumerateFileSystemEntries(Path.GetDirectoryName(path)!)
                    .Where(other =>
                        Path.GetExtension(other).Equals(Path.GetExtension(path), StringComparison.OrdinalIgnoreCase)
                    ),
            ];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    private DateTime? StartOf(string path, RecordingFile followed)
    {
        if (starts.TryGetValue(path, out var known))
            return known;
        try
        {
            using var other = RecordingFile.Open(path);

            // Without a key people cannot be compared, and another patient's file must never be taken.
            var isSamePerson = originOf(other) is { } origin && !origin.NamesAnotherPerson(originOf(followed)!);
            return starts[path] = isSamePerson && other.Info.SharesContactWith(followed.Info) ? other.Start : null;
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            // The recorder may have written only half a header so far.
            return null;
        }
    }
}
