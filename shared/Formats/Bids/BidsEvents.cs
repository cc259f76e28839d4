using SozMap.Formats.Reading;
using SozMap.Tables;

namespace SozMap.Formats.Bids;

/// <summary>
/// Adds the rows of an events table to a recording's notes. BIDS does not say whether an onset counts the pauses before
/// it. MNE-BIDS and FieldTrip count only stored samples, and other converters copy the recorder's times.
/// </summary>
internal sealed class BidsEvents(Draft draft)
{
    private const double SameMomentSeconds = 0.005;
    private const int MostNeighbours = 1000;
    private readonly StretchCollector timeline = draft.StretchCollector;
    private readonly ILookup<long, int> ownByTenth = Enumerable
        .Range(0, draft.Annotations.Count)
        .ToLookup(index => Tenth(draft.Annotations[index].OnsetSeconds));

    public void Apply(Table table)
    {
        var events = table.Rows.Select(Parse).OfType<Event>().ToList();
        var countsStored = timeline.HasPauses && CountsStoredTime(events);
        HashSet<int> repeated = [];
        foreach (var row in events)
        {
            repeated.UnionWith(Repeats(row, countsStored ? timeline.ToTime(row.OnsetSeconds) : row.OnsetSeconds));
            if (countsStored)
                draft.AnnotateStored(row.OnsetSeconds, row.DurationSeconds, row.Text, fromBids: true);
            else
                draft.Annotate(row.OnsetSeconds, row.DurationSeconds, row.Text, fromBids: true);
        }
        var kept = draft.Annotations.Where((_, index) => !repeated.Contains(index)).ToList();
        draft.Annotations.Clear();
        draft.Annotations.AddRange(kept);
    }

    private static long Tenth(double seconds) => (long)Math.Round(seconds * 10);

    private static Event? Parse(TableRow row)
    {
        var value = row.OptionalText("value");
        if (row.OptionalNumber("onset") is not { } onset || (row.OptionalText("trial_type") ?? value) is not { } type)
            return null;
        var text = row.OptionalText("electrical_stimulation_site") is { } site
            ? $"{type} {site}{Current(row)}{TrainRate(row)}"
            : $"{type} {row.OptionalText("sub_type")}";
        var sample = Text.Number(row.OptionalText("sample") ?? row.OptionalText("sample_start"));
        return new(onset, row.OptionalNumber("duration") ?? 0, sample, text, type, value);
    }

    /// <summary>Single pulses come at a few hertz at most, and their rate says nothing of one of them.</summary>
    private static string TrainRate(TableRow row) =>
        Text.Number(row.OptionalText("electrical_stimulation_frequency")) is > 5 and var rateHz
            ? FormattableString.Invariant($" {rateHz:0.###} Hz")
            : "";

    /// <summary>BIDS asks for amperes, but some data sets write milliamperes, or add the unit.</summary>
    private static string Current(TableRow row) =>
        Text.Number(row.OptionalText("electrical_stimulation_current")?.Replace("mA", "", StringComparison.Ordinal))
            is > 0
                and var current
            ? FormattableString.Invariant($" {(current < 0.05 ? current * 1000 : current):0.###} mA")
            : "";

    /// <summary>Weighs the evidence, strongest first, of the rows that the two readings place differently.</summary>
    private bool CountsStoredTime(List<Event> events)
    {
        var moved = events.FindAll(row => timeline.ToTime(row.OnsetSeconds) - row.OnsetSeconds > SameMomentSeconds);
        if (moved.Count == 0)
            return false;

        // The recording's own notes come first: for EDF+D, MNE keeps the recorder's times and derives wrong samples.
        var byNotes =
            moved.Count(row => Repeats(row, timeline.ToTime(row.OnsetSeconds)).Any())
            - moved.Count(row => Repeats(row, row.OnsetSeconds).Any());
        if (byNotes != 0)
            return byNotes > 0;

        // MNE fills the pauses of a FIF file with zeros, and so counts them.
        if (draft.Format == "FIF")
            return false;
        var bySamples =
            moved.Count(row => IsAtSample(row, row.OnsetSeconds))
            - moved.Count(row => IsAtSample(row, timeline.ToStored(row.OnsetSeconds)));
        if (bySamples != 0)
            return bySamples > 0;
        if (moved.TrueForAll(row => row.OnsetSeconds <= timeline.StoredSeconds))
            draft.Warnings.Add(
                "The recording has pauses, and events.tsv does not show whether its onsets count them. They are taken "
                    + "to. If they count only stored samples, add the column 'sample'."
            );
        return false;
    }

    /// <summary>Samples are counted from 0 or from 1, and onsets are often rounded.</summary>
    private bool IsAtSample(Event row, double storedSeconds) =>
        draft.Inputs.Exists(input =>
            Math.Abs(storedSeconds - (row.Sample / input.RateHz) ?? 1e9) < 0.05 + (1 / input.RateHz)
        );

    /// <summary>
    /// Converters write each event into the recording too, some under its text and some under its code.
    /// </summary>
    private IEnumerable<int> Repeats(Event row, double seconds)
    {
        var tenth = Tenth(seconds);
        var code = row.Value is null ? null : $"Stimulus/S{row.Value, 3}";
        return ownByTenth[tenth - 1]
            .Concat(ownByTenth[tenth])
            .Concat(ownByTenth[tenth + 1])
            .Take(MostNeighbours)
            .Where(index =>
                draft.Annotations[index] is var note
                && Math.Abs(note.OnsetSeconds - seconds) < SameMomentSeconds
                && (note.Text == row.Type || note.Text == code || $"Comment/{note.Text}" == row.Type)
            );
    }

    private sealed record Event(
        double OnsetSeconds,
        double DurationSeconds,
        double? Sample,
        string Text,
        string Type,
        string? Value
    );
}
