namespace SozMap.Formats.Reading;

/// <summary>
/// The parts of a recording that is a folder, in order of name and without the hidden copies that macOS adds.
/// </summary>
internal static class FolderEntries
{
    public static List<string> Files(string folder, string extension) =>
        Ending(Directory.EnumerateFiles(folder), extension);

    public static List<string> Folders(string folder, string extension) =>
        Ending(Directory.EnumerateDirectories(folder), extension);

    private static List<string> Ending(IEnumerable<string> paths, string extension) =>
        [
            .. paths
                .Where(path => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase))
                .Where(path => !Path.GetFileName(path).StartsWith('.'))
                .Order(StringComparer.Ordinal),
        ];
}
