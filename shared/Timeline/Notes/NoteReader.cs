using SozMap.Contracts.Recordings;
using SozMap.Contracts.Settings;

namespace SozMap.Timeline;

/// <param name="Kind">What the note marks.</param>
/// <param name="Words">The words of ours that say so. Never its other text, which may name the patient.</param>
/// <param name="LooksLikeSeizure">A reader might take it for one, whatever we do.</param>
internal sealed record NoteReading(MarkKind Kind, string Words, bool LooksLikeSeizure);

/// <summary>
/// Reads seizures from what clinicians type while they review. No list of words is complete, so a note whose unknown
/// words could change its meaning is a doubt, of which the user is told.
/// </summary>
internal sealed class NoteReader(SiteWords site, IEnumerable<string> electrodes)
{
    private const int MostQuoted = 4;
    private readonly NoteSplitter splitter = new(site, electrodes);
    private readonly Dictionary<string, NoteReading> read = [];

    public static NoteReader For(RecordingInfo info, SiteWords site) =>
        new(
            site,
            info.Channels.Where(channel => channel.IsBrain)
                .Select(channel => channel.Electrode ?? channel.Pair?[0].TrimEnd("0123456789".ToCharArray()))
                .OfType<string>()
        );

    public NoteReading Read(Annotation note)
    {
        if (!read.TryGetValue(note.Text, out var reading))
            read[note.Text] = reading = Read(note.Text);

        // A note that spans its seizure starts with it, whatever length it states.
        return reading.Kind == MarkKind.Summary && note.DurationSeconds > 2
            ? reading with
            {
                Kind = MarkKind.Mention,
            }
            : reading;
    }

    public NoteReading Read(string text)
    {
        var clauses = splitter.Clauses(text);
        var all = clauses.SelectMany(words => words).ToList();
        var (kind, words) = Has(all, WordRole.Ignored) ? (MarkKind.None, all) : FirstMark(clauses, all);
        var isUsed = kind is MarkKind.Onset or MarkKind.Mention or MarkKind.Offset;
        var quoted = words.Where(word =>
            word.Role is (>= WordRole.Seizure and <= WordRole.Clinical) or >= WordRole.WholeOnset
            || (!isUsed && word.Role is WordRole.Denial or WordRole.Topic or WordRole.Doubt or WordRole.TimeUnit)
        );
        var looksLike =
            kind != MarkKind.None
            || Has(all, WordRole.Seizure, WordRole.WholeOnset)
            || (
                all.Exists(word => word.Text == "onset")
                && (Has(all, WordRole.Clinical) || !Has(all, WordRole.OtherEvent))
            );
        return new(kind, string.Join(' ', quoted.Select(word => word.Text).Distinct().Take(MostQuoted)), looksLike);
    }

    private static bool Has(IEnumerable<NoteWord> words, params WordRole[] roles) =>
        words.Any(word => roles.Contains(word.Role));

    /// <summary>A denial reaches only to the end of its clause: "sz onset, no clinical signs" is an onset.</summary>
    private static (MarkKind Kind, List<NoteWord> Words) FirstMark(List<List<NoteWord>> clauses, List<NoteWord> all)
    {
        foreach (var (index, clause) in clauses.Index())
        {
            var isNamed = Has(clause, WordRole.Seizure, WordRole.WholeOnset, WordRole.WholeEnd);
            var kind = isNamed ? Named(clause) : Unnamed(clause);

            // What "Stim: onset" begins is said in another clause.
            if (
                kind == MarkKind.None
                || (
                    !isNamed
                    && Has(
                        clauses.Take(index).SelectMany(words => words),
                        WordRole.Unknown,
                        WordRole.OtherEvent,
                        WordRole.Topic
                    )
                )
            )
                continue;
            if (kind != MarkKind.Mention || !isNamed)
                return (kind, clause);
            if (Has(all, WordRole.Topic) || clauses[^1] is [{ Role: WordRole.Denial }])
                break;

            // "Seizure: end" and "sz (possible)" finish in another clause.
            var joined = clauses
                .Where(other => other == clause || !Has(other, WordRole.Unknown))
                .SelectMany(words => words)
                .ToList();
            return Named(joined) is not MarkKind.None and var whole ? (whole, joined) : (kind, clause);
        }
        return (MarkKind.None, all);
    }

    /// <summary>A clause with a word for a seizure.</summary>
    private static MarkKind Named(List<NoteWord> words)
    {
        var noun = words.FindIndex(word => word.Role is WordRole.Seizure or WordRole.WholeOnset or WordRole.WholeEnd);
        if (IsDenied(words, noun) || (words[noun].Role == WordRole.Seizure && Has(words, WordRole.Topic)))
            return MarkKind.None;
        if (Has(words, WordRole.WholeEnd) || Ends(words))
            return MarkKind.Offset;
        if (Has(words, WordRole.Doubt))
            return MarkKind.Doubt;
        if (Has(words, WordRole.WholeOnset))
            return MarkKind.Onset;

        // In "seizure pads" the seizure only describes the word after it.
        var start = words.FindIndex(word => word.Role is WordRole.Onset or WordRole.Start);
        if (RoleAfter(words, noun) == WordRole.Unknown && (start < 0 || words[start].Role == WordRole.Start))
            return MarkKind.Doubt;
        if (start >= 0)
            return IsClinicalOnly(words) ? MarkKind.Mention : MarkKind.Onset;
        if (words.Zip(words.Skip(1)).Any(pair => pair is ({ Role: WordRole.Number }, { Role: WordRole.TimeUnit })))
            return MarkKind.Summary;
        return words.Take(noun).Count(word => word.Role == WordRole.Unknown) > 1 ? MarkKind.Doubt : MarkKind.Mention;
    }

    /// <summary>A clause such as "onset TT3", which leaves the seizure understood.</summary>
    private static MarkKind Unnamed(List<NoteWord> words)
    {
        var edge = words.FindIndex(word => word.Role is WordRole.Onset or WordRole.Start or WordRole.End);
        if (
            edge < 0
            || Has(words, WordRole.Topic)
            || Has(words.Take(edge), WordRole.Unknown, WordRole.Denial, WordRole.OtherEvent)
        )
            return MarkKind.None;
        var isPlain =
            words[edge].Text is "onset" or "offset"
            || words.Exists(word => word.Text == "electrographic")
            || (words[edge].Role == WordRole.Onset && Has(words, WordRole.Contact));
        if (!isPlain)
            return MarkKind.None;
        var next = RoleAfter(words, edge);
        var isPlaced = Has(words, WordRole.Contact, WordRole.Electrographic, WordRole.Clinical);
        if (
            next == WordRole.OtherEvent
            || (next == WordRole.Unknown && !isPlaced)
            || words.Exists(word => word.Text == "ma")
        )
            return MarkKind.None;
        return words[edge].Role == WordRole.End ? MarkKind.Offset
            : Has(words, WordRole.Doubt) ? MarkKind.Doubt
            : IsClinicalOnly(words) ? MarkKind.Mention
            : MarkKind.Onset;
    }

    private static WordRole? RoleAfter(List<NoteWord> words, int index) =>
        words
            .Skip(index + 1)
            .Select(word => (WordRole?)word.Role)
            .FirstOrDefault(role => role is not (WordRole.Number or WordRole.Filler));

    /// <summary>
    /// "Non" denies no more than the adjective in "non motor seizure". Turkish and Japanese deny after the noun.
    /// </summary>
    private static bool IsDenied(List<NoteWord> words, int noun) =>
        Enumerable
            .Range(0, noun)
            .Any(at =>
                words[at].Role == WordRole.Denial
                && !(
                    words[at].Text == "non" && words[at + 1].Text is "motor" or "convulsive" or "clinical" or "habitual"
                )
            )
        || words[(noun + 1)..]
            is [{ Role: WordRole.Denial }]
                or [{ Role: WordRole.Filler or WordRole.Unknown }, { Role: WordRole.Denial }];

    /// <summary>"Over" ends a seizure only as the last word, and not in "sz over left temporal".</summary>
    private static bool Ends(List<NoteWord> words) =>
        words.FindIndex(word => word.Role is WordRole.Onset or WordRole.Start or WordRole.End) is >= 0 and var edge
        && words[edge].Role == WordRole.End
        && (words[edge].Text != "over" || edge == words.Count - 1);

    private static bool IsClinicalOnly(List<NoteWord> words) =>
        Has(words, WordRole.Clinical) && !Has(words, WordRole.Electrographic, WordRole.Denial);
}
