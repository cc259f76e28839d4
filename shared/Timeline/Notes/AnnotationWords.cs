using System.Text.RegularExpressions;

namespace SozMap.Timeline;

public enum MarkKind
{
    None,

    /// <summary>Names the electrographic onset, as "eeg sz start" does.</summary>
    Onset,

    /// <summary>Names a seizure or its clinical onset: taken for the onset where nothing better is near.</summary>
    Mention,
    Offset,

    /// <summary>"sz?" or "possible seizure": never used, and the user is told.</summary>
    Doubt,
}

/// <summary>Reads seizures and stimulation from what clinicians type while they review.</summary>
public static partial class AnnotationWords
{
    private static readonly HashSet<string> Seizures = Set(
        "sz seiz seizure seizures ictal ictus crise crisi crisis anfall aanval napad gtc gtcs"
    );
    private static readonly HashSet<string> Starts = Set(
        "onset start starts started begin begins beginning debut début beginn inizio inicio"
    );
    private static readonly HashSet<string> Ends = Set(
        "end ends ended ending offset off stop stops stopped over terminates termination fin ende einde fine koniec"
    );
    private static readonly HashSet<string> Denials = Set(
        "no not without never false pas kein keine geen nicht nessuna post pre inter peri after before last previous prior since"
    );
    private static readonly HashSet<string> Unrelated = Set(
        "zone free psychogenic pnes nonepileptic medication medications meds history precautions threshold detector test alarm ruled"
    );
    private static readonly HashSet<string> Doubts = Set(
        "possible possibly poss probable questionable suspected suspect maybe query like"
    );
    private static readonly HashSet<string> Electrographic = Set(
        "eeg ieeg ecog seeg electrographic electrical electric"
    );
    private static readonly HashSet<string> Clinical = Set("clinical clin");
    private static readonly HashSet<string> Qualifiers = Set("the first earliest unequivocal definite z");
    private static readonly HashSet<string> OtherStimuli = Set(
        "photic visual auditory sensory tactile verbal noxious no"
    );

    /// <summary>What a text marks, and the words of ours that say so.</summary>
    public static (MarkKind Kind, string Words) ReadSeizure(string text)
    {
        // A denial reaches only to the end of its clause: "sz onset, no clinical signs" is an onset.
        var clauses = Clause().Split(text).Select(ReadClause).Where(mark => mark.Kind != MarkKind.None).ToList();
        if (clauses.Count == 0 || Words(text).Any(Unrelated.Contains))
            return (MarkKind.None, "");
        var (kind, words) = clauses[0];
        if (kind != MarkKind.Mention)
            return (kind, words);
        // "Seizure: end" and "sz (possible)" finish in the next clause.
        var whole = ReadClause(text);
        return whole.Kind == MarkKind.None ? (kind, words) : whole;
    }

    /// <summary>True for electrical stimulation. "Stim" alone is as often a task's cue, and "Stimulus" always is.</summary>
    public static bool IsStimulation(string text)
    {
        var words = Words(text);
        return !words.Any(OtherStimuli.Contains)
            && (
                words.Any(word => word is "stimulation" or "spes" or "ccep")
                || (words.Contains("stim") && Stimuli.NamesSite(text))
            );
    }

    internal static bool IsEndOrDenial(string text) =>
        Words(text).Any(word => Ends.Contains(word) || word is "no" or "not");

    internal static string[] Words(string text) =>
        [.. Word().Matches(text).SelectMany(match => Parts(match.Value.ToLowerInvariant()))];

    private static (MarkKind Kind, string Words) ReadClause(string clause)
    {
        var words = Words(clause);
        var noun = Array.FindIndex(words, Seizures.Contains);
        var known = string.Join(' ', words.Where(IsKnown).Distinct().Take(4));
        var start = Array.FindIndex(words, Starts.Contains);
        var end = Array.FindIndex(words, Ends.Contains);
        var ends = end >= 0 && (start < 0 || end < start) && (words[end] != "over" || end == words.Length - 1);
        var doubted = clause.Contains('?') || words.Any(Doubts.Contains) || RuleOut().IsMatch(clause);
        if (noun >= 0)
        {
            var before = words[..noun];
            if (
                before.Any(Denials.Contains)
                || before is [.., "non"] or [.., "non", "epileptic"]
                || words[noun..] is [_, "no" or "none"]
            )
                return (MarkKind.None, "");
        }
        else if (words is ["ueo" or "eec"])
        {
            // Unequivocal electrographic onset, and earliest electrographic change.
            return (doubted ? MarkKind.Doubt : MarkKind.Onset, words[0]);
        }
        else if (
            !words.All(word => IsKnown(word) || Qualifiers.Contains(word) || Doubts.Contains(word))
            || !(
                words.Contains("onset")
                || words.Contains("offset")
                || (words.Contains("electrographic") && (start >= 0 || ends))
            )
        )
        {
            return (MarkKind.None, "");
        }
        if (ends)
            return (MarkKind.Offset, known);
        if (doubted)
            return (MarkKind.Doubt, known);
        var clinicalOnly =
            words.Any(Clinical.Contains) && !words.Any(Electrographic.Contains) && !words.Any(Denials.Contains);
        return (start >= 0 && !clinicalOnly ? MarkKind.Onset : MarkKind.Mention, known);
    }

    private static bool IsKnown(string word) =>
        Seizures.Contains(word)
        || Starts.Contains(word)
        || Ends.Contains(word)
        || Electrographic.Contains(word)
        || Clinical.Contains(word);

    /// <summary>Splits compounds such as "szonset" and "anfallsende".</summary>
    private static string[] Parts(string word) =>
        Compound().Match(word) is { Success: true } match
        && (Starts.Contains(match.Groups[2].Value) || Ends.Contains(match.Groups[2].Value))
            ? [match.Groups[1].Value, match.Groups[2].Value]
            : [word];

    private static HashSet<string> Set(string words) => [.. words.Split(' ')];

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})")]
    private static partial Regex Word();

    [GeneratedRegex(@"[,;:.()\[\]]| - ")]
    private static partial Regex Clause();

    [GeneratedRegex("^(sz|seizure|anfall)(?:(?<=anfall)s)?(.+)$")]
    private static partial Regex Compound();

    [GeneratedRegex(@"\br/o\b|\brule out\b", RegexOptions.IgnoreCase)]
    private static partial Regex RuleOut();
}
