namespace SozMap.Formats;

/// <summary>
/// Virtual sensors are named after an atlas's regions, which come in left and right pairs: Precentral_L, insula-rh,
/// ctx-lh-insula.
/// </summary>
internal static class AtlasNames
{
    private const int FewestPairs = 2;

    /// <summary>Which of a recording's labels are regions. None are, unless most labels pair up so.</summary>
    public static bool[] Among(string[] labels)
    {
        var sided = Array.ConvertAll(labels, Side);
        var pairs = sided
            .Where(side => side is not null)
            .GroupBy(side => side?.Region)
            .Count(region => region.DistinctBy(side => side?.Left).Count() == 2);
        var atlas = pairs >= FewestPairs && 4 * pairs > labels.Length;
        return
        [
            .. labels.Select(
                (label, index) =>
                    atlas
                    && (sided[index] is not null || label.StartsWith("Vermis", StringComparison.OrdinalIgnoreCase))
            ),
        ];
    }

    private static (string Region, bool Left)? Side(string label)
    {
        var words = label
            .ToUpperInvariant()
            .Split(['_', '-', ' ', '.'], StringSplitOptions.RemoveEmptyEntries)
            .ToList();
        var at = words.FindIndex(word => word is "L" or "R" or "LH" or "RH" or "LEFT" or "RIGHT");
        if (at < 0)
            return null;
        var left = words[at][0] == 'L';
        words.RemoveAt(at);

        // "L HIP 3" and "R_Amygdala2" are contacts.
        return
            words is [.., [.., var last]]
            && (!char.IsAsciiDigit(last) || at == words.Count)
            && words.Sum(word => word.Count(char.IsLetter)) >= 5
            ? (string.Join(' ', words), left)
            : null;
    }
}
