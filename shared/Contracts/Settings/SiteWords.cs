namespace SozMap.Contracts.Settings;

/// <summary>
/// A site's own words and phrases in notes. They match whole words, in any case and with or without accents.
/// </summary>
public sealed record SiteWords : ISettings
{
    private const int MostPhrases = 200;
    private const int MostCharacters = 60;

    /// <summary>Words for a seizure, which combine with our words for a start, an end or a denial.</summary>
    public IReadOnlyList<string> Seizure { get; init; } = [];

    /// <summary>Each marks an onset by itself.</summary>
    public IReadOnlyList<string> Onset { get; init; } = [];

    /// <summary>Each marks a seizure's end by itself.</summary>
    public IReadOnlyList<string> End { get; init; } = [];

    /// <summary>A note that holds one marks nothing.</summary>
    public IReadOnlyList<string> Ignore { get; init; } = [];

    public IEnumerable<string> Problems()
    {
        List<string> all = [.. Seizure, .. Onset, .. End, .. Ignore];
        if (
            all.Count > MostPhrases
            || all.Exists(phrase => phrase is not { Length: <= MostCharacters } || !phrase.Any(char.IsLetterOrDigit))
        )
            yield return $"The setting ictal.words takes up to {MostPhrases} phrases, each with a letter or a "
                + $"digit and up to {MostCharacters} characters.";
        else if (
            all.GroupBy(phrase => phrase.Trim(), StringComparer.OrdinalIgnoreCase)
                .FirstOrDefault(same => same.Count() > 1) is
            { } twice
        )
            yield return $"The setting ictal.words lists '{twice.Key}' twice. Keep one.";
    }
}
