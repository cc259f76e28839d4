using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Ictal;
using SozMap.Contracts.Settings;

namespace SozMap.Ingestion.Methods.Episodes;

/// <param name="Segments">Of seizures, the epochs around them, and stimulation.</param>
/// <param name="Excluded">Time that stays out of interictal rates.</param>
/// <param name="Warnings">About marks and baselines.</param>
internal sealed record EpisodePlan(
    IReadOnlyList<Segment> Segments,
    IReadOnlyList<(int Recording, TimeRange Range)> Excluded,
    IReadOnlyList<string> Warnings
);

/// <summary>Cuts the time around seizures and stimuli into segments.</summary>
internal static class EpisodePlanner
{
    /// <summary>Less is too little for notches, bad contacts or a detector's threshold.</summary>
    private const double ShortestSeconds = 5;

    private const double StatisticsSeconds = 60;

    /// <summary>While a feed grows (<paramref name="complete"/> is false), gives only the segments that more signal cannot change.</summary>
    internal static EpisodePlan Plan(IReadOnlyList<RecordingEntry> recordings, AnalysisSettings settings, bool complete)
    {
        var ictal = settings.Ictal;
        var margin = settings.Time.MarginSeconds;
        var seizures = Seizures.Find(recordings, settings, complete);
        var stimuli = complete ? Stimuli.Find(recordings, settings.Pulses) : new([], []);
        var segments = new List<Segment>();
        var excluded = new List<(int, TimeRange)>();
        var warnings = seizures.Warnings.Concat(stimuli.Warnings).ToList();
        var settling =
            Math.Max(Math.Max(ictal.SearchAfterSeconds, ictal.PeriIctalAfterSeconds), Seizures.SettlingSeconds)
            + margin;
        foreach (var recording in recordings)
        {
            var own = seizures.All.Where(seizure => seizure.Recording == recording.Number).ToList();
            var stimulated = Stimuli.BusyTime(recording, settings.Pulses);
            var aroundSeizures = own.Select(seizure => new TimeRange(
                seizure.OnsetSeconds - ictal.SearchBeforeSeconds,
                Seizures.Span(seizure, ictal).EndSeconds + ictal.PostictalSeconds
            ));
            excluded.AddRange(
                TimeRanges
                    .Unite(aroundSeizures.Concat(stimulated))
                    .Select(range =>
                        (recording.Number, new TimeRange(Math.Max(0, range.StartSeconds), range.EndSeconds))
                    )
            );
            if (stimulated.Count > 0 && settings.Pulses.Stimuli.Count == 0)
                warnings.Add(
                    $"Recording {recording.Number} has annotations of electrical stimulation, whose time stays out of interictal rates. To analyse responses to single pulses, give --stimuli."
                );

            var unstimulated = TimeRanges.Subtract(
                recording.Info.Stretches.Select(stretch => stretch.Time),
                stimulated
            );
            // A baseline after the seizure moves as the feed grows.
            foreach (
                var seizure in own.Where(seizure =>
                    seizure.LeftOut is null
                    && (
                        complete
                        || (
                            seizure.OnsetSeconds + settling <= recording.Info.Seconds
                            && seizure.Baseline.EndSeconds <= seizure.OnsetSeconds
                        )
                    )
                )
            )
            {
                segments.Add(OfSeizure(recording, seizure, margin));
                segments.AddRange(PeriIctal(recording, seizure, unstimulated, ictal, margin));
            }
        }
        segments.AddRange(stimuli.Runs.Select(run => OfStimulus(recordings[run.Recording - 1], run, margin)));
        return new(segments, excluded, warnings);
    }

    /// <summary>Cleaning is decided before the seizure, so that no ictal rhythm is notched and no contact is dropped for saturating in it.</summary>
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
        var span = new TimeRange(onset - settings.PeriIctalBeforeSeconds, onset + settings.PeriIctalAfterSeconds);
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

    /// <summary>The first minute of a stimulus decides its montage and bad contacts; Ictal reads each trial where it lies.</summary>
    private static Segment OfStimulus(RecordingEntry recording, StimulusRun run, double margin)
    {
        var start = run.OnsetsSeconds[0] - run.BeforeSeconds;
        var core = new TimeRange(start, Math.Min(start + StatisticsSeconds, run.OnsetsSeconds[^1] + run.AfterSeconds));
        return Plain(
            recording,
            SegmentPurpose.Stimulation,
            run.Number,
            core.Clip(recording.Info.StretchAt(start)!.Time),
            margin
        );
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
