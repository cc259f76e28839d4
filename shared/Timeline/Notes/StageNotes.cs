using System.Text.RegularExpressions;
using SozMap.Contracts;
using SozMap.Contracts.Analyses;

namespace SozMap.Timeline;

/// <summary>A recording's own sleep scoring: the notes that name a stage and say nothing else.</summary>
internal static partial class StageNotes
{
    /// <summary>The recording's scored stages, and the survey's intervals less the epochs that those cover.</summary>
    /// <param name="recordings">Each run of files as one recording.</param>
    /// <param name="surveyed">In the same terms.</param>
    public static List<TimelineInterval> Overrule(
        IEnumerable<RecordingEntry> recordings,
        IReadOnlyList<TimelineInterval> surveyed
    )
    {
        List<TimelineInterval> scored = [.. recordings.SelectMany(Read)];
        if (scored.Count == 0)
            return [.. surveyed];
        var covered = scored
            .GroupBy(one => one.Recording)
            .ToDictionary(same => same.Key, same => TimeRanges.Unite(same.Select(one => one.Time)));
        return [.. scored, .. surveyed.SelectMany(Uncovered)];

        IEnumerable<TimelineInterval> Uncovered(TimelineInterval interval)
        {
            if (interval.Kind != IntervalKind.State || !covered.TryGetValue(interval.Recording, out var times))
                return [interval];
            var left = TimeRanges.Subtract([interval.Time], times.Where(interval.Time.Overlaps));
            return left.Where(time => time.Seconds >= 1).Select(time => interval with { Time = time });
        }
    }

    /// <summary>A stage without a duration lasts until the next. A lone "W" or "R" may mean anything, so it takes two.</summary>
    private static IEnumerable<TimelineInterval> Read(RecordingEntry recording)
    {
        var stages = recording
            .Info.Annotations.Select(note => (Note: note, Match: Stage().Match(note.Text)))
            .Where(one => one.Match.Success)
            .OrderBy(one => one.Note.OnsetSeconds)
            .ToList();
        if (stages.Count == 1 && stages[0].Note.Text.Trim().Length == 1)
            yield break;
        for (var i = 0; i < stages.Count; i++)
        {
            var (note, match) = stages[i];
            var nextSeconds = i + 1 < stages.Count ? stages[i + 1].Note.OnsetSeconds : recording.Info.Seconds;
            var endSeconds =
                note.DurationSeconds > 0
                    ? Math.Min(note.OnsetSeconds + note.DurationSeconds, nextSeconds)
                    : nextSeconds;
            if (endSeconds <= note.OnsetSeconds)
                continue;
            yield return new(
                IntervalKind.State,
                IntervalSource.Annotation,
                recording.Number,
                new(note.OnsetSeconds, endSeconds)
            )
            {
                Label = LabelOf(match.Groups["stage"].Value),
            };
        }
    }

    private static string LabelOf(string stage) =>
        stage.ToUpperInvariant() switch
        {
            "W" or "WAKE" => SleepStages.Wake,
            "R" or "REM" => SleepStages.Rem,
            [.., '1'] => SleepStages.N1,
            [.., '2'] => SleepStages.N2,
            _ => SleepStages.N3,
        };

    [GeneratedRegex(
        @"^\s*(?:(?:sleep[\s_]*)?stage[\s_:-]*(?<stage>W|wake|R|REM|[NS]?[1-4])|(?<stage>W|wake|R|REM|N[1-3]|SWS))\s*$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Stage();
}
