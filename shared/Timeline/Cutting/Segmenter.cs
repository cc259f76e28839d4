using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Settings;

namespace SozMap.Timeline;

/// <summary>Cuts recordings into the units of work, as their timeline says.</summary>
public static class Segmenter
{
    /// <summary>Less gives no estimate of the background that a threshold could rest on.</summary>
    internal const double ShortestSeconds = 2;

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
        var stay = Stay.Of(recordings, settings.Stay);
        var segments = Segments(stay, settings, timeline);
        var shortSeconds = stay
            .Runs.SelectMany(run => InterictalTime(run, settings, timeline))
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
        return new(segments, stay.Recorded, warnings);
    }

    /// <summary>In order of name. There may be none.</summary>
    public static List<Segment> Segments(
        IReadOnlyList<RecordingEntry> recordings,
        AnalysisSettings settings,
        StayTimeline timeline
    )
    {
        var stay = Stay.Of(recordings, settings.Stay);
        var segments = EpisodePlanner.Plan(stay, settings, timeline);
        foreach (var run in stay.Runs)
        {
            var resumptions = timeline
                .Times(IntervalKind.Seizure, run)
                .Select(seizure => AroundSeizure(seizure, settings.Ictal).EndSeconds)
                .ToHashSet();
            segments.AddRange(
                Divide(run, InterictalTime(run, settings, timeline), settings, timeline.IsComplete, resumptions)
            );
        }
        return [.. segments.OrderBy(segment => segment.Name, StringComparer.Ordinal)];
    }

    /// <summary>The time that a seizure takes from interictal rates.</summary>
    internal static TimeRange AroundSeizure(TimeRange seizure, IctalSettings settings) =>
        new(seizure.StartSeconds - settings.SearchBeforeSeconds, seizure.EndSeconds + settings.PostictalSeconds);

    /// <summary>Each range is in the run's seconds, and lies inside one stretch. One that resumes after a seizure
    /// returns to the grid.</summary>
    internal static IEnumerable<Segment> Divide(
        FileRun run,
        IEnumerable<TimeRange> ranges,
        AnalysisSettings settings,
        bool complete,
        HashSet<double>? resumptions = null
    )
    {
        // A seizure marked just after the live edge would still take time from before it.
        var unsettledSeconds = Math.Max(settings.Time.MarginSeconds, settings.Ictal.SearchBeforeSeconds);
        var settledSeconds = complete ? double.MaxValue : run.Whole.Info.Seconds - unsettledSeconds;
        return ranges
            .Where(range => range.Seconds >= ShortestSeconds)
            .SelectMany(range =>
                resumptions?.Contains(range.StartSeconds) == true
                    ? Tiling.DivideOnGrid(run, range, settings.Time)
                    : Tiling.Divide(run, range, settings.Time)
            )
            .Where(piece => piece.Statistics.EndSeconds <= settledSeconds)
            .Select(piece => run.InFile(piece));
    }

    private static List<TimeRange> InterictalTime(FileRun run, AnalysisSettings settings, StayTimeline timeline)
    {
        var info = run.Whole.Info;
        List<TimeRange> unwanted =
        [
            .. timeline.Times(IntervalKind.LeftOut, run),
            .. timeline.Times(IntervalKind.Stimulation, run),
            .. timeline.Times(IntervalKind.Seizure, run).Select(seizure => AroundSeizure(seizure, settings.Ictal)),
        ];
        if (timeline.IsLimited)
            unwanted.AddRange(TimeRanges.Subtract([new(0, info.Seconds)], timeline.Times(IntervalKind.Included, run)));
        return TimeRanges.Subtract(info.Stretches.Select(stretch => stretch.Time), unwanted);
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
