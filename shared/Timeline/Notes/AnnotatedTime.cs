using SozMap.Contracts;
using SozMap.Contracts.Recordings;

namespace SozMap.Timeline;

/// <summary>The time that annotations with certain words cover.</summary>
/// <param name="Ranges">In order of onset.</param>
/// <param name="Guessed">Some had nothing to say where they end.</param>
internal sealed record AnnotatedTime(List<TimeRange> Ranges, bool Guessed)
{
    private static readonly HashSet<string> Stages =
    [
        "W",
        "R",
        "N1",
        "N2",
        "N3",
        "N4",
        "S1",
        "S2",
        "S3",
        "S4",
        "REM",
        "NREM",
        "SWS",
        "WAKE",
        "AWAKE",
        "ASLEEP",
        "SLEEP",
        "STAGE",
    ];
    private static readonly HashSet<string> Starts =
    [
        "START",
        "STARTS",
        "STARTED",
        "BEGIN",
        "BEGINS",
        "ON",
        "ONSET",
        "DEBUT",
        "DÉBUT",
        "BEGINN",
        "INIZIO",
        "INICIO",
    ];
    private static readonly HashSet<string> Ends =
    [
        "END",
        "ENDS",
        "ENDED",
        "STOP",
        "STOPPED",
        "OFF",
        "OFFSET",
        "FIN",
        "ENDE",
        "FINE",
    ];

    /// <summary>
    /// Matches whole words in any case, so "N2" finds "Sleep stage N2" and "REM" does not find "NREM". An annotation
    /// without a duration lasts until its end mark, a sleep stage until the next stage, and any other until the next
    /// annotation.
    /// </summary>
    public static AnnotatedTime Find(RecordingInfo info, string text)
    {
        var notes = info.Annotations.OrderBy(note => note.OnsetSeconds).ToList();
        var wanted = Words(text);
        var subject = wanted.Where(word => !Starts.Contains(word)).ToArray();
        var ranges = new List<TimeRange>();
        var guessed = false;
        double? nextEnd = null;
        double nextStage = info.Seconds,
            nextNote = info.Seconds;
        for (var i = notes.Count - 1; i >= 0; i--)
        {
            var note = notes[i];
            var words = Words(notes[i].Text);
            var isStage = words.Any(Stages.Contains);
            if (i + 1 < notes.Count && notes[i + 1].OnsetSeconds > note.OnsetSeconds)
                nextNote = notes[i + 1].OnsetSeconds;
            if (
                note.DurationSeconds <= 0
                && words.Any(Ends.Contains)
                && !wanted.Any(Ends.Contains)
                && Holds(words, subject)
            )
            {
                nextEnd = note.OnsetSeconds;
            }
            else if (Holds(words, wanted) || note.Text.Trim().Equals(text, StringComparison.OrdinalIgnoreCase))
            {
                var end =
                    note.DurationSeconds > 0
                        ? note.OnsetSeconds + note.DurationSeconds
                        : nextEnd ?? (isStage ? nextStage : null);
                guessed |= end is null;
                ranges.Add(new(note.OnsetSeconds, end ?? nextNote));
            }
            nextStage = isStage ? note.OnsetSeconds : nextStage;
        }
        ranges.Reverse();
        return new(ranges, guessed);
    }

    private static string[] Words(string text) =>
        string.Concat(
                text.Select(character => char.IsLetterOrDigit(character) ? char.ToUpperInvariant(character) : ' ')
            )
            .Replace("NON REM", "NREM", StringComparison.Ordinal)
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static bool Holds(string[] words, string[] phrase) =>
        phrase.Length > 0 && words.AsSpan().IndexOf(phrase) >= 0;
}
