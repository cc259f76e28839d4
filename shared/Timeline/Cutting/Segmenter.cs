using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Settings;

namespace SozMap.Timeline;

/// <summary>Cuts recordings into the units of work, as their timeline says.</summary>
public static class Segmenter
{
    /// <summary>Less gives no estimate of the background that a threshold could rest on.</summary>
    internal const double ShortestSeconds = 2;

    /// <summary>What rounding leaves over after the last whole segment.</summary>
    internal const double CrumbSeconds = 0.001;

    /// <summary>Reads the timeline and cuts it, without a survey.</summary>
    public static Manifest Cut(IReadOnlyList<RecordingEntry> recordings, AnalysisSettings settings, bool complete) =>
        Cut(recordings, settings, TimelineReader.Read(recordings, settings, complete));

    /// <summary>While a feed grows, gives only the segments that more signal will not change.</summary>
    /// <exception cref="InputException">A complete timeline leaves no time at all.</exception>
    public static Manifest Cut(
        IReadOnlyList<RecordingEntry> recordings,
        AnalysisSettings settings,
        StayTimeline timeline
    )
    {
        var segments = Segments(recordings, settings, timeline);
        var shortSeconds = recordings
            .SelectMany(recording => InterictalTime(recording, settings, timeline))
            .Where(range => range.Seconds < ShortestSeconds)
            .Sum(range => range.Seconds);
        if (timeline.IsComplete && segments.Count == 0)
            throw new InputException(NothingLeft(shortSeconds, timeline));

        List<string> warnings = [.. timeline.TimeWarnings, .. timeline.EpisodeWarnings];
        if (shortSeconds >= 0.05)
        {
            warnings.Add(
                $"{shortSeconds:0.#} s in stretches under {ShortestSeconds} s were left out: "
                    + "they are too short to show a channel's background."
            );
        }
        return new(segments, recordings, warnings);
    }

    /// <summary>In order of name. There may be none.</summary>
    public static List<Segment> Segments(
        IReadOnlyList<RecordingEntry> recordings,
        AnalysisSettings settings,
        StayTimeline timeline
    )
    {
        var segments = EpisodePlanner.Plan(recordings, settings, timeline);
        foreach (var recording in recordings)
        {
            var ranges = InterictalTime(recording, settings, timeline);
            segments.AddRange(Divide(recording, ranges, settings, timeline.IsComplete));
        }
        return [.. segments.OrderBy(segment => segment.Name, StringComparer.Ordinal)];
    }

    /// <summary>The time that a seizure takes from interictal rates.</summary>
    internal static TimeRange AroundSeizure(TimeRange seizure, IctalSettings settings) =>
        new(seizure.StartSeconds - settings.SearchBeforeSeconds, seizure.EndSeconds + settings.PostictalSeconds);

    /// <summary>Each range lies inside one stretch.</summary>
    internal static IEnumerable<Segment> Divide(
        RecordingEntry recording,
        IEnumerable<TimeRange> ranges,
        AnalysisSettings settings,
        bool complete
    )
    {
        // A seizure marked just after the live edge would still take time from before it.
        var unsettledSeconds = Math.Max(settings.Time.MarginSeconds, settings.Ictal.SearchBeforeSeconds);
        var settledSeconds = complete ? double.MaxValue : recording.Info.Seconds - unsettledSeconds;
        foreach (var range in ranges.Where(range => range.Seconds >= ShortestSeconds))
        {
            for (var index = 0; Piece(recording, range, index, settings.Time) is { } piece; index++)
            {
                if (piece.Core.EndSeconds > settledSeconds)
                    break;
                yield return piece;
            }
        }
    }

    /// <summary>A range's segment of that index; null past its end.</summary>
    internal static Segment? Piece(RecordingEntry recording, TimeRange range, int index, TimeSettings settings)
    {
        var core = new TimeRange(
            range.StartSeconds + (index * settings.SegmentSeconds),
            range.StartSeconds + ((index + 1) * settings.SegmentSeconds)
        );
        if (core.StartSeconds >= range.EndSeconds - CrumbSeconds)
            return null;
        var lastWindow = new TimeRange(range.EndSeconds - settings.SegmentSeconds, range.EndSeconds).Clip(range);
        var statistics = core.EndSeconds <= range.EndSeconds ? core : lastWindow;
        var stretch = recording.Info.StretchAt(range.StartSeconds + CrumbSeconds)!.Time;
        return new()
        {
            Recording = recording.Number,
            Core = core.Clip(range),
            Statistics = statistics,
            Padded = statistics.Widen(settings.MarginSeconds).Clip(stretch),
        };
    }

    private static List<TimeRange> InterictalTime(
        RecordingEntry recording,
        AnalysisSettings settings,
        StayTimeline timeline
    )
    {
        var number = recording.Number;
        List<TimeRange> unwanted =
        [
            .. timeline.Times(IntervalKind.LeftOut, number),
            .. timeline.Times(IntervalKind.Stimulation, number),
            .. timeline.Times(IntervalKind.Seizure, number).Select(seizure => AroundSeizure(seizure, settings.Ictal)),
        ];
        if (timeline.IsLimited)
        {
            var included = timeline.Times(IntervalKind.Included, number);
            unwanted.AddRange(TimeRanges.Subtract([new(0, recording.Info.Seconds)], included));
        }
        return TimeRanges.Subtract(recording.Info.Stretches.Select(stretch => stretch.Time), unwanted);
    }

    private static string NothingLeft(double shortSeconds, StayTimeline timeline)
    {
        if (shortSeconds > 0)
        {
            return $"No stretch of the time to analyse lasts {ShortestSeconds} s, the least that shows a channel's "
                + "background. Give a longer recording or choice of time.";
        }
        const string Cause =
            $"No time is left to analyse: {SettingName.Include}, {SettingName.Exclude}, seizures and "
            + "stimulation take all of it, with any spans marked BAD. "
            + $"Choose more time, or give {SettingName.Seizure} none or a {SettingName.Baseline}.";
        return string.Join(' ', timeline.EpisodeWarnings.Take(2).Prepend(Cause));
    }
}
