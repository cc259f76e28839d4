using System.Text.RegularExpressions;
using SozMap.Contracts.Settings;

namespace SozMap.Timeline;

/// <summary>Splits a note into clauses, and those into words with their roles.</summary>
internal sealed partial class NoteSplitter
{
    private const int LongestUnspacedWord = 4;
    private const int LongestCompound = 32;
    private readonly HashSet<string> electrodes;
    private readonly List<SitePhrase> phrases;

    /// <param name="site">Its words come before ours.</param>
    /// <param name="electrodes">The recording's, which reviewers name in place of a seizure.</param>
    public NoteSplitter(SiteWords site, IEnumerable<string> electrodes)
    {
        this.electrodes = [.. electrodes.Select(NoteSpelling.Fold)];
        phrases =
        [
            .. Phrases(site.Ignore, WordRole.Ignored)
                .Concat(Phrases(site.Onset, WordRole.WholeOnset))
                .Concat(Phrases(site.End, WordRole.WholeEnd))
                .Concat(Phrases(site.Seizure, WordRole.Seizure))
                .Where(phrase => phrase.Pieces.Length > 0)
                .OrderByDescending(phrase => phrase.Pieces.Length),
        ];
    }

    public List<List<NoteWord>> Clauses(string text)
    {
        // Nihon Kohden cuts a note at 20 characters, and Micromed at 40.
        var mayBeCut = text.Length is 20 or 40;
        var pieces = Pieces(Ordinal().Replace(text, " "));
        var folded = Array.ConvertAll(pieces, NoteSpelling.Fold);
        List<List<NoteWord>> clauses =
        [
            [],
        ];
        for (var at = 0; at < pieces.Length; )
        {
            var words = clauses[^1];
            if (phrases.Find(phrase => folded.AsSpan(at).StartsWith(phrase.Pieces)) is { } own)
            {
                words.Add(own.Word);
                at += own.Pieces.Length;
            }
            else if (NoteSpelling.IsUnspaced(pieces[at][0]))
                at += AddUnspaced(folded.AsSpan(at), words);
            else
            {
                if (char.IsLetterOrDigit(pieces[at][0]))
                    words.AddRange(Words(pieces.AsSpan(at), folded[at], mayBeCut && at == pieces.Length - 1, words));
                else if (pieces[at] is "?" or "¿" || pieces[at] == "@" && at == 0)
                    words.Add(new(WordRole.Doubt, pieces[at]));
                else if (pieces[at] is not ("-" or "@"))
                    clauses.Add([]);
                at++;
            }
        }
        return clauses;
    }

    private static string[] Pieces(string text) =>
        [.. Piece().Matches(NoteSpelling.Narrow(text)).Select(match => match.Value)];

    private static IEnumerable<SitePhrase> Phrases(IEnumerable<string> texts, WordRole role) =>
        texts.Select(text => new SitePhrase(Array.ConvertAll(Pieces(text), NoteSpelling.Fold), new(role, text.Trim())));

    /// <summary>Takes the longest word that we know, and says how many letters it has.</summary>
    private static int AddUnspaced(ReadOnlySpan<string> letters, List<NoteWord> words)
    {
        for (var length = Math.Min(LongestUnspacedWord, letters.Length); length > 0; length--)
        {
            if (NoteVocabulary.Find(string.Concat(letters[..length])) is { Role: not WordRole.Unknown } word)
            {
                words.Add(word);
                return length;
            }
        }
        if (words is not [.., { Role: WordRole.Unknown }])
            words.Add(NoteWord.Unknown);
        return 1;
    }

    /// <summary>The two words of "szonset" or "Anfallsende"; null for any other.</summary>
    private static NoteWord[]? Compound(string folded)
    {
        for (var cut = 2; cut < folded.Length - 1 && folded.Length <= LongestCompound; cut++)
        {
            var first = NoteVocabulary.Find(folded[..cut]);
            var second = NoteVocabulary.Find(folded[cut..]);
            if (
                first.Role is WordRole.Seizure or WordRole.Electrographic or WordRole.Clinical
                && second.Role is (>= WordRole.Seizure and <= WordRole.End) or WordRole.Topic or WordRole.Description
            )
                return [first, second];
        }
        return null;
    }

    /// <summary>An abbreviation with a slash, an unspaced letter, a word, a number or a sign.</summary>
    [GeneratedRegex(
        @"(?i:\b(?:[rwh]/o|s/p)\b)|[\p{L}-[\u0000-\u303F]]|\p{Lo}+|\p{Lu}*\p{Ll}+'*|\p{Lu}+'*"
            + @"|[0-9]+(?:[.,][0-9]+)?| - |[-,;:.()\[\]?¿@]"
    )]
    private static partial Regex Piece();

    /// <summary>In "Seizure no. 2" the word denies nothing.</summary>
    [GeneratedRegex(@"\bno\.? ?(?=[0-9])", RegexOptions.IgnoreCase)]
    private static partial Regex Ordinal();

    private NoteWord[] Words(ReadOnlySpan<string> rest, string folded, bool mayBeCut, List<NoteWord> before)
    {
        if (char.IsAsciiDigit(folded[0]))
            return [new(WordRole.Number)];

        // Unequivocal electrographic onset, and earliest electrographic change.
        if (folded is "ueo" or "eec")
            return [new(WordRole.WholeOnset, folded)];
        if (folded == "s" && before is [.., { Role: WordRole.Number }])
            return [new(WordRole.TimeUnit, folded)];
        var known = NoteVocabulary.Find(folded.TrimEnd('\''));
        var isNumbered = rest is [_, [>= '0' and <= '9', ..], ..];
        if (folded is "n" or "s" && isNumbered && rest is not [_, _, "-", ..] && rest[1] is "1" or "2" or "3" or "4")
            return [new(WordRole.OtherEvent, "sleep")];
        var isNamed = electrodes.Contains(folded) && (isNumbered || known.Role == WordRole.Unknown);
        var looksNamed =
            isNumbered
            && folded.Length <= 5
            && !rest[0].Any(char.IsLower)
            && known.Role is WordRole.Unknown or >= WordRole.Description;
        if ((isNamed && known.Role != WordRole.Seizure) || looksNamed)
            return [new(WordRole.Contact)];

        // Only a note about a seizure is completed: "Patient taking a nap" is no Polish "napad".
        var isCut =
            mayBeCut
            && before.Exists(word => word.Role is WordRole.Seizure or WordRole.Electrographic or WordRole.Clinical);
        if (isCut && (known.Role == WordRole.Unknown || folded is "on" or "of"))
            return [NoteVocabulary.Completing(folded)];
        if (known.Role != WordRole.Unknown)
            return [known];
        if (Compound(folded) is { } parts)
            return parts;
        return [folded.Length == 1 ? new(WordRole.Filler) : NoteWord.Unknown];
    }

    private sealed record SitePhrase(string[] Pieces, NoteWord Word);
}
