using System.Globalization;
using System.Text;
using SozMap.Contracts.Analyses;

namespace SozMap.Formats;

/// <summary>The personal fields of a header. They stay at the site, and so never print.</summary>
public sealed class PatientFields
{
    private const string Blank = "[patient]";

    /// <summary>Words that stand in a patient field without naming anybody, and that annotations need.</summary>
    private static readonly string[] CommonWords =
    [
        "no",
        "name",
        "noname",
        "unknown",
        "anonymous",
        "anon",
        "patient",
        "test",
        "male",
        "female",
        "the",
        "and",
        "of",
        "in",
        "on",
        "de",
        "la",
        "le",
        "eeg",
        "seeg",
        "ecog",
        "seizure",
        "sz",
        "onset",
        "start",
        "end",
        "sleep",
        "wake",
        "rem",
        "stage",
        "stim",
        "ictal",
        "interictal",
        "left",
        "right",
    ];

    public string Id { get; init; } = "";

    public string Name { get; init; } = "";

    /// <summary>M, F or empty.</summary>
    public string Sex { get; init; } = "";

    public DateTime? Birth { get; init; }

    /// <summary>Further numbers by which a hospital knows the patient.</summary>
    internal string OtherIds { get; init; } = "";

    internal PatientFields WithText(Func<string, string> change) =>
        new()
        {
            Id = change(Id),
            Name = change(Name),
            Sex = Sex,
            Birth = Birth,
            OtherIds = change(OtherIds),
        };

    /// <summary>The fields in one spelling, whatever their case, order of words and punctuation.</summary>
    /// <param name="hide">Turns a spelling into what may be compared elsewhere.</param>
    internal PersonSign Sign(Func<string, string> hide)
    {
        var name = Words(Name.ToUpperInvariant()).Where(NamesSomebody).Order(StringComparer.Ordinal);
        var id = string.Concat(Words(Id.ToUpperInvariant()).Where(NamesSomebody)).TrimStart('0');
        var birth = Birth?.ToString("yyyyMMdd", CultureInfo.InvariantCulture) ?? "";
        return new(Hidden("id", id), Hidden("name", string.Join(' ', name)), Hidden("birth", birth));

        string? Hidden(string field, string text) => text.Length == 0 ? null : hide($"{field} {text}");

        static bool NamesSomebody(string word) => word != "X" && !CommonWords.Contains(word.ToLowerInvariant());
    }

    /// <summary>Returns a function that takes the patient's name, id and birth date out of a text.</summary>
    internal Func<string, string> Redactor()
    {
        var words = Words($"{Name} {Id} {OtherIds}")
            .Where(word =>
                word.Length >= (word.Any(char.IsDigit) ? 4 : 2) && !CommonWords.Contains(word.ToLowerInvariant())
            )
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        string[] layouts =
        [
            "dd-MMM-yyyy",
            "yyyy-MM-dd",
            "yyyy/MM/dd",
            "dd.MM.yyyy",
            "dd/MM/yyyy",
            "MM/dd/yyyy",
            "yyyyMMdd",
        ];
        List<string> phrases = Birth is { } birth
            ? [.. layouts.Select(layout => birth.ToString(layout, CultureInfo.InvariantCulture))]
            : [];
        if (Id.Length >= 4 && !Id.All(char.IsLetterOrDigit))
            phrases.Add(Id);

        // Japanese and Chinese put no space between a name and the next word.
        phrases.AddRange(words.Where(word => word[0] >= '\u3040'));
        return text =>
            Redact(
                phrases.Aggregate(text, (rest, phrase) =>
                    rest.Replace(phrase, Blank, StringComparison.OrdinalIgnoreCase)
                ),
                words
            );
    }

    private static string[] Words(string text) =>
        string.Concat(text.Select(character => char.IsLetterOrDigit(character) ? character : ' '))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static string Redact(string text, HashSet<string> words)
    {
        if (words.Count == 0)
            return text;
        var result = new StringBuilder();
        var lookup = words.GetAlternateLookup<ReadOnlySpan<char>>();
        for (int start = 0, end; start < text.Length; start = end)
        {
            for (
                end = start + 1;
                end < text.Length && char.IsLetterOrDigit(text[start]) && char.IsLetterOrDigit(text[end]);

            )
                end++;
            result.Append(lookup.Contains(text.AsSpan(start..end)) ? Blank : text.AsSpan(start..end));
        }
        return result.ToString();
    }
}
