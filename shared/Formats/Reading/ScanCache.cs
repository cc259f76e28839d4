using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace SozMap.Formats.Reading;

/// <summary>
/// Some layouts show their pauses only to a reader of the whole file. The places that such a search finds are kept in
/// the user's own folder until the file changes. They are positions in the file, and say nothing of the patient.
/// </summary>
internal static class ScanCache
{
    /// <summary>A smaller file is searched in a few milliseconds.</summary>
    private const long LeastBytes = 8 << 20;

    public static List<long> Find(string path, long length, Func<List<long>> search) =>
        length < LeastBytes ? search() : Find(path, length, search, () => UserState.Private("scans"));

    internal static List<long> Find(string path, long length, Func<List<long>> search, Func<string> folder)
    {
        var file = File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true) ?? new FileInfo(path);
        var stamp = FormattableString.Invariant($"{length} {file.LastWriteTimeUtc.Ticks}");
        var name = Digest(file.FullName);
        try
        {
            // The digest covers the places too, so a note that is damaged or half written is passed over.
            var note = Path.Combine(folder(), name);
            if (
                File.Exists(note)
                && File.ReadAllText(note).Split('\n') is [var digest, var listed]
                && digest == Digest($"{stamp}\n{listed}")
            )
                return [.. listed.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(Number)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return search();
        }
        var places = search();
        try
        {
            var text = string.Join(' ', places);
            File.WriteAllText(Path.Combine(folder(), name), $"{Digest($"{stamp}\n{text}")}\n{text}");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The next reader searches again.
        }
        return places;
    }

    private static long Number(string digits) => long.Parse(digits, CultureInfo.InvariantCulture);

    private static string Digest(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
}
