using SozMap.Contracts.Analyses;
using SozMap.Contracts.Ictal;
using SozMap.Contracts.Recordings;
using SozMap.Contracts.Settings;

namespace SozMap.Timeline;

/// <summary>An annotation, whose text no report may quote, and how it was read.</summary>
public sealed record ReadNote(Annotation Annotation, SeizureNote Note);

/// <summary>
/// Lists every note that looks like a seizure with what became of it, so that a misreading can be seen.
/// </summary>
public static class SeizureNotes
{
    /// <summary>Of one recording on its own.</summary>
    /// <exception cref="Contracts.InputException">It marks more seizures than the limit.</exception>
    public static List<ReadNote> Of(RecordingInfo info, SiteWords words)
    {
        var recording = new RecordingEntry(1, "", info, null, []);
        var settings = new IctalSettings { Words = words };
        return [.. Of(recording, settings, SeizureMarks.Read([recording], settings, complete: true, [], []))];
    }

    internal static IEnumerable<ReadNote> Of(
        RecordingEntry recording,
        IctalSettings settings,
        IReadOnlyList<Seizure> seizures
    )
    {
        var reader = NoteReader.For(recording.Info, settings.Words);
        var own = seizures
            .Where(seizure => seizure.Recording == recording.Number && seizure.Source != OnsetSource.Detected)
            .ToList();
        foreach (var note in recording.Info.Annotations.OrderBy(note => note.OnsetSeconds))
        {
            if (reader.Read(note) is { LooksLikeSeizure: true } reading)
                yield return new(
                    note,
                    new(recording.Number, note.OnsetSeconds, reading.Words, Use(note.OnsetSeconds, reading.Kind))
                );
        }

        NoteUse Use(double seconds, MarkKind kind) =>
            kind switch
            {
                MarkKind.None => NoteUse.NoSeizure,
                _ when settings.Seizures.Count > 0 => NoteUse.Overruled,
                MarkKind.Offset => own.Exists(seizure => seizure.OffsetSeconds == seconds)
                    ? NoteUse.End
                    : NoteUse.UnusedEnd,
                MarkKind.Onset or MarkKind.Mention when own.Exists(seizure => seizure.OnsetSeconds == seconds) =>
                    NoteUse.Onset,
                MarkKind.Onset or MarkKind.Mention when recording.Info.StretchAt(seconds) is null => NoteUse.Unrecorded,
                MarkKind.Onset or MarkKind.Mention => NoteUse.SameSeizure,
                _ => SeizureMarks.BelongsTo(own, seconds, kind, settings) ? NoteUse.SameSeizure : NoteUse.Doubtful,
            };
    }
}
