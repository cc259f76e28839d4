using System.Globalization;
using SozMap.Contracts;
using SozMap.Formats;
using SozMap.Tables;

namespace SozMap.Imaging.Inputs;

/// <summary>
/// An atlas's look-up table: lines of a number and a name, as FreeSurfer, MRIcron and ITK-SNAP write them, or a table
/// with a header.
/// </summary>
internal static class AtlasNames
{
    private const string Number = "index|id|number|value|code|label id|label";
    private const string Name = "name|region|label name|structure";

    /// <summary>
    /// From the file given, else from one beside the atlas, else FreeSurfer's if the atlas is named as its own are.
    /// </summary>
    public static IReadOnlyDictionary<int, string> For(string? atlas, string? names)
    {
        if (atlas is null)
            return new Dictionary<int, string>();
        var unpacked = atlas.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? atlas[..^3] : atlas;
        string[] beside =
        [
            atlas + ".txt",
            unpacked + ".txt",
            Path.ChangeExtension(unpacked, ".txt"),
            Path.ChangeExtension(unpacked, ".tsv"),
        ];
        if ((names ?? Array.Find(beside, File.Exists)) is { } path)
            return Read(path);
        var file = Path.GetFileName(atlas);
        if (!file.Contains("aseg", StringComparison.Ordinal) && !file.StartsWith("wmparc", StringComparison.Ordinal))
            return new Dictionary<int, string>();
        var installed = Environment.GetEnvironmentVariable("FREESURFER_HOME") is { Length: > 0 } home
            ? Path.Combine(home, "FreeSurferColorLUT.txt")
            : null;
        return file.Contains("a2009s", StringComparison.Ordinal) || file.StartsWith("wmparc", StringComparison.Ordinal)
            ? Read(installed, FreeSurferNames.All)
            : FreeSurferNames.All;
    }

    private static IReadOnlyDictionary<int, string> Read(string? path, IReadOnlyDictionary<int, string> otherwise) =>
        File.Exists(path) ? Read(path) : otherwise;

    private static Dictionary<int, string> Read(string path)
    {
        var lines = path.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase)
            ? []
            : TextFile
                .Read(path)
                .Split(['\r', '\n'], StringSplitOptions.TrimEntries)
                .Where(line => line is [not '#', ..] && line.Trim(',', ';').Length > 0)
                .ToList();
        var entries = lines.ConvertAll(Entry);
        var pairs = entries is [not null, ..]
            ? entries.Select(
                (entry, i) =>
                    entry
                    ?? throw new InputException(
                        $"{path}: '{Wording.Short(lines[i])}' is not a label's number followed by its name. "
                            + "Correct or remove the line."
                    )
            )
            : Table.Read(path, Number, Name).Rows.Select(row => (row.Count(Number), row.Text(Name)));
        Dictionary<int, string> names = [];
        foreach (var (number, name) in pairs)
        {
            if (!names.TryAdd(number, name) && names[number] != name)
                throw new InputException(
                    $"{path} gives label {number} two names, {Wording.Short(names[number])} and "
                        + $"{Wording.Short(name)}. Keep one."
                );
        }
        return names;
    }

    /// <summary>The name is the words after the number, without the colours or codes on either side of them.</summary>
    private static (int, string)? Entry(string line)
    {
        var digits = line.AsSpan().IndexOfAnyExceptInRange('0', '9');
        if (
            digits <= 0
            || !int.TryParse(line.AsSpan(0, digits), CultureInfo.InvariantCulture, out var number)
            || line[digits] is not (' ' or '\t' or ',' or ';' or '|')
        )
            return null;
        var rest = line[(digits + 1)..];
        if (rest.Split('"') is [_, { Length: > 0 } quoted, _, ..])
            return (number, quoted);
        static bool IsNumber(string word) => double.TryParse(word, CultureInfo.InvariantCulture, out _);
        var words = rest.Split(
            line[digits] is ' ' or '\t' ? [' ', '\t'] : [line[digits]],
            StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries
        );
        var name =
            line[digits] == ' ' || (line[digits] == '\t' && words.Length > 4 && words[^4..].All(IsNumber))
                ? string.Join(' ', words.TakeWhile((word, i) => i == 0 || !IsNumber(word)))
                : rest.Split(line[digits], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                    .FirstOrDefault();
        return string.IsNullOrEmpty(name) ? null : (number, name);
    }
}
