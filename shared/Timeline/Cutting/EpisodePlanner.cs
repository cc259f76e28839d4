using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Ictal;
using SozMap.Contracts.Settings;

namespace SozMap.Timeline;

/// <summary>Cuts the time around seizures and stimuli into segments.</summary>
internal static class EpisodePlanner
{
    /// <summary>Less is too little for notches, bad contacts or a detector's threshold.</summary>
    private const double ShortestSeconds = 5;

    private const double StatisticsSeconds = 60;

    /// <summary>While a feed grows, gives only the segments that more signal cannot change.</summary>
    public static List<Segment> Plan(
        IReadOnlyList<RecordingEntry> recordings,
        AnalysisSettings settings,
        StayTimeline timeline
    )
    {
        var margin = settings.Time.MarginSeconds;
        var segments = new List<Segment>();
        foreach (var seizure in timeline.Seizures.Where(seizure => seizure.LeftOut is null))
        {
            var recording = recordings[seizure.Recording - 1];
            if (!timeline.IsComplete && !HasSettled(seizure, recording, settings))
                continue;
            var unstimulated = TimeRanges.Subtract(
                recording.Info.Stretches.Select(stretch => stretch.Time),
                timeline.Times(IntervalKind.Stimulation, recording.Number)
            );
            segments.Add(OfSeizure(recording, seizure, margin));
            segments.AddRange(PeriIctal(recording, seizure, unstimulated, settings.Ictal, margin));
        }
        segments.AddRange(timeline.Stimuli.Select(run => OfStimulus(recordings[run.Recording - 1], run, margin)));
        return segments;
    }

    public static TimeRange PeriIctalTime(Seizure seizure, IctalSettings settings) =>
        new(
            seizure.OnsetSeconds - settings.PeriIctalBeforeSeconds,
            seizure.OnsetSeconds + settings.PeriIctalAfterSeconds
        );

    /// <summary>Later notes can move a fresh onset, and a baseline after the seizure moves as the feed grows.</summary>
    private static bool HasSettled(Seizure seizure, RecordingEntry recording, AnalysisSettings settings)
    {
        var analysedSeconds = Math.Max(settings.Ictal.SearchAfterSeconds, settings.Ictal.PeriIctalAfterSeconds);
        var settlingSeconds = Math.Max(analysedSeconds, Seizures.SettlingSeconds) + settings.Time.MarginSeconds;
        return seizure.OnsetSeconds + settlingSeconds <= recording.Info.Seconds
            && seizure.Baseline.EndSeconds <= seizure.OnsetSeconds;
    }

    /// <summary>
    /// Cleaning is decided before the seizure, so that no ictal rhythm is notched and no contact is dropped for
    /// saturating in it.
    /// </summary>
    private static Segment OfSeizure(RecordingEntry recording, Seizure seizure, double margin)
    {
        var search = seizure.Search;
        var stretch = recording.Info.StretchAt(seizure.OnsetSeconds)!.Time;
        var before = new TimeRange(search.StartSeconds - StatisticsSeconds, search.StartSeconds).Clip(stretch);
        var whole = new TimeRange(before.StartSeconds, search.EndSeconds);
        return new()
        {
            Recording = recording.Number,
            Purpose = SegmentPurpose.Seizure,
            Episode = seizure.Number,
            EpisodeDigest = Json.Digest(seizure),
            Core = search,
            Statistics = before.Seconds >= ShortestSeconds ? before : whole,
            Padded = whole.Widen(margin).Clip(stretch),
        };
    }

    /// <summary>The epochs of Quitadamo 2018, counted from the onset.</summary>
    private static IEnumerable<Segment> PeriIctal(
        RecordingEntry recording,
        Seizure seizure,
        List<TimeRange> usable,
        IctalSettings settings,
        double margin
    )
    {
        var onset = seizure.OnsetSeconds;
        var length = settings.PeriIctalEpochSeconds;
        var span = PeriIctalTime(seizure, settings);
        var near = usable.Where(span.Overlaps).ToList();
        for (
            var epoch = -Math.Ceiling(settings.PeriIctalBeforeSeconds / length);
            epoch * length < settings.PeriIctalAfterSeconds;
            epoch++
        )
        {
            var whole = new TimeRange(onset + (epoch * length), onset + ((epoch + 1) * length)).Clip(span);
            foreach (var core in near.Select(range => whole.Clip(range)).Where(core => core.Seconds >= ShortestSeconds))
                yield return Plain(recording, SegmentPurpose.PeriIctal, seizure.Number, core, margin);
        }
    }

    /// <summary>
    /// The first minute of a stimulus decides its montage and bad contacts; Ictal reads each trial where it lies.
    /// </summary>
    private static Segment OfStimulus(RecordingEntry recording, StimulusRun run, double margin)
    {
        var start = run.OnsetsSeconds[0] - run.BeforeSeconds;
        var core = new TimeRange(start, Math.Min(start + StatisticsSeconds, run.OnsetsSeconds[^1] + run.AfterSeconds));
        core = core.Clip(recording.Info.StretchAt(start)!.Time);
        var segment = Plain(recording, SegmentPurpose.Stimulation, run.Number, core, margin);
        return segment with { EpisodeDigest = Json.Digest(run) };
    }

    private static Segment Plain(
        RecordingEntry recording,
        SegmentPurpose purpose,
        int episode,
        TimeRange core,
        double margin
    ) =>
        new()
        {
            Recording = recording.Number,
            Purpose = purpose,
            Episode = episode,
            Core = core,
            Statistics = core,
            Padded = core.Widen(margin).Clip(recording.Info.StretchAt(core.StartSeconds)!.Time),
        };
}
