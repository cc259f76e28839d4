using SozMap.Contracts;

namespace SozMap.Formats.Reading;

/// <summary>
/// The other files of a recording. They are only ever sought in its own folder, whatever a header says.
/// </summary>
internal static class Companion
{
    /// <summary>The file with the same base name and this extension, in any letter case.</summary>
    public static string? Find(string main, string extension) =>
        Named(main, Path.GetFileNameWithoutExtension(main) + extension);

    /// <summary>
    /// The file that a header names, or else, since renaming leaves headers stale, the one named as the header is.
    /// </summary>
    public static string? Find(Draft draft, string? stated, string extension)
    {
        var name = Leaf(stated);
        if (Named(draft.Path, name) is { } named)
            return draft.Uses(named);
        if (
            (
                Find(draft.Path, extension)
                ?? (Path.HasExtension(name) ? Find(draft.Path, Path.GetExtension(name)) : null)
            )
                is not { } renamed
            || renamed == draft.Path
        )
            return null;
        if (name.Length > 0)
            draft.Warnings.Add(
                $"The {extension} file that the header names is not there, "
                    + "so the one with the header's own name is read."
            );
        return draft.Uses(renamed);
    }

    public static string Require(Draft draft, string? stated, string extension, string holding) =>
        Find(draft, stated, extension)
        ?? throw new InputException(
            $"{draft.Path} needs "
                + $"{(Leaf(stated) is [_, ..] name ? Wording.Short(name) : Path.GetFileNameWithoutExtension(draft.Path) + extension)}, "
                + $"which holds {holding} and is missing or empty. Copy it into the same folder."
        );

    public static string? Named(string main, string? name)
    {
        var folder = Path.GetDirectoryName(main) ?? "";
        var leaf = Leaf(name);
        if (leaf.Length == 0)
            return null;
        if (BinaryFile.HoldsBytes(Path.Combine(folder, leaf)))
            return Path.Combine(folder, leaf);
        return new DirectoryInfo(folder.Length > 0 ? folder : ".")
            .EnumerateFiles()
            .Select(file => file.Name)
            .Where(other => other.Equals(leaf, StringComparison.OrdinalIgnoreCase))
            .Order(StringComparer.Ordinal)
            .Select(other => Path.Combine(folder, other))
            .FirstOrDefault(BinaryFile.HoldsBytes);
    }

    private static string Leaf(string? name) =>
        name is null ? "" : name[(name.LastIndexOfAny(['/', '\\', ':']) + 1)..].Trim().Trim('"');
}
