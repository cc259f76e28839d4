using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Ictal;
using SozMap.Contracts.Settings;
using SozMap.Ingestion.Methods.Episodes;

namespace SozMap.Ingestion.Methods.Segments;

/// <summary>Cuts recordings into the units of work.</summary>
public static class Segmenter
{
    /// <summary>Less gives no estimate of the background that a threshold could rest on.</summary>
    private const double ShortestSeconds = 2;

    /// <summary>What rounding leaves over after the last whole segment.</summary>
    private const double CrumbSeconds = 0.001;

    /// <summary>While a feed grows (<paramref name="complete"/> is false), gives only the segments that more signal will not change.</summary>
    /// <exception cref="InputException">The settings choose a time that the recordings don't have, or no time at all.</exception>
    public static Manifest Cut(IReadOnlyList<RecordingEntry> recordings, AnalysisSettings settings, bool complete)
    {
        var episodes = EpisodePlanner.Plan(recordings, settings, complete);
        var choice = new TimeChoice(recordings, settings.Time, complete);
        var segments = new List<Segment>(episodes.Segments);
        var shortSeconds = 0.0;
        var excluded = episodes.Excluded.ToLookup(range => range.Recording, range => range.Range);
        foreach (var recording in recordings)
        {
            // A seizure marked just after the live edge would still take time from before it.
            var settledSeconds = complete
                ? double.MaxValue
                : recording.Info.Seconds - Math.Max(settings.Time.MarginSeconds, settings.Ictal.SearchBeforeSeconds);
            foreach (var range in TimeRanges.Subtract(choice.Of(recording), excluded[recording.Number]))
            {
                if (range.Seconds >= ShortestSeconds)
                    segments.AddRange(
                        Divide(recording, range, settings.Time)
                            .TakeWhile(segment => segment.Core.EndSeconds <= settledSeconds)
                    );
                else
                    shortSeconds += range.Seconds;
            }
        }

        if (complete && segments.Count == 0)
        {
            throw new InputException(
                shortSeconds > 0
                    ? $"No stretch of the time to analyse lasts {ShortestSeconds} s, the least that shows a channel's background. Give a longer recording or choice of time."
                    : string.Join(
                        ' ',
                        episodes
                            .Warnings.Take(2)
                            .Prepend(
                                "No time is left to analyse: --include, --exclude, seizures and stimulation take all of it. Choose more time, or give --seizure none or a --baseline."
                            )
                    )
            );
        }
        List<string> warnings = [.. choice.Warnings, .. episodes.Warnings];
        if (shortSeconds >= 0.05)
            warnings.Add(
                $"{shortSeconds:0.#} s in stretches under {ShortestSeconds} s were left out: they are too short to show a channel's background."
            );
        return new([.. segments.OrderBy(segment => segment.Name, StringComparer.Ordinal)], recordings, warnings);
    }

    private static IEnumerable<Segment> Divide(RecordingEntry recording, TimeRange range, TimeSettings settings)
    {
        var stretch = recording.Info.StretchAt(range.StartSeconds + CrumbSeconds)!.Time;
        for (
            var index = 0;
            range.StartSeconds + (index * settings.SegmentSeconds) < range.EndSeconds - CrumbSeconds;
            index++
        )
        {
            var core = new TimeRange(
                range.StartSeconds + (index * settings.SegmentSeconds),
                range.StartSeconds + ((index + 1) * settings.SegmentSeconds)
            );
            var statistics =
                core.EndSeconds <= range.EndSeconds
                    ? core
                    : new TimeRange(range.EndSeconds - settings.SegmentSeconds, range.EndSeconds).Clip(range);
            yield return new()
            {
                Recording = recording.Number,
                Core = core.Clip(range),
                Statistics = statistics,
                Padded = statistics.Widen(settings.MarginSeconds).Clip(stretch),
            };
        }
    }
}
