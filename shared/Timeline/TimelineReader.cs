using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Ictal;
using SozMap.Contracts.Settings;

namespace SozMap.Timeline;

/// <summary>What the survey adds to a timeline.</summary>
/// <param name="Intervals">What it has found.</param>
/// <param name="AwaitedStates">The states that it has yet to look for. Choosing time by one of them is no error.</param>
public sealed record SurveyFindings(IReadOnlyList<TimelineInterval> Intervals, IReadOnlyList<string> AwaitedStates)
{
    public static SurveyFindings None { get; } = new([], []);
}

/// <summary>The one reader of annotations: joins them with the user's marks and the survey's findings.</summary>
public static class TimelineReader
{
    /// <summary>Of each recording. An automatic detector may leave thousands.</summary>
    private const int MostNotes = 2000;

    /// <param name="recordings">In order of number.</param>
    /// <param name="settings">They hold the user's marks and choice of time.</param>
    /// <param name="complete">False while a feed grows: a time beyond its end is then no error.</param>
    /// <param name="survey">Null without a survey.</param>
    /// <exception cref="InputException">The settings name a time that the recordings don't have.</exception>
    public static StayTimeline Read(
        IReadOnlyList<RecordingEntry> recordings,
        AnalysisSettings settings,
        bool complete,
        SurveyFindings? survey = null
    )
    {
        survey ??= SurveyFindings.None;
        var seizures = Seizures.Find(recordings, settings, complete, survey.Intervals);
        var stimuli = complete ? Stimuli.Find(recordings, settings.Pulses) : new([], []);
        var choice = new TimeChoice(recordings, settings.Time, complete, survey);
        List<TimelineInterval> stimulated = [.. recordings.SelectMany(recording => Stimulated(recording, settings))];
        var unanalysed = settings.Pulses.Stimuli.Count > 0 ? [] : stimulated.DistinctBy(one => one.Recording);
        return new()
        {
            IsComplete = complete,
            IsLimited = settings.Time.Include.Count > 0,
            Intervals =
            [
                .. choice.Intervals,
                .. seizures.All.Where(one => one.Source != OnsetSource.Detected).Select(one => Marked(one, settings)),
                .. stimulated,
                .. survey.Intervals,
            ],
            Seizures = seizures.All,
            Notes =
            [
                .. recordings
                    .SelectMany(recording => SeizureNotes.Of(recording, settings.Ictal, seizures.All).Take(MostNotes))
                    .Select(read => read.Note),
            ],
            Stimuli = stimuli.Runs,
            TimeWarnings = choice.Warnings,
            EpisodeWarnings = [.. seizures.Warnings, .. stimuli.Warnings, .. unanalysed.Select(StimulationWarning)],
        };
    }

    private static TimelineInterval Marked(Seizure seizure, AnalysisSettings settings) =>
        new(
            IntervalKind.Seizure,
            seizure.Source == OnsetSource.Option ? IntervalSource.Setting : IntervalSource.Annotation,
            seizure.Recording,
            Seizures.Span(seizure, settings.Ictal)
        );

    private static IEnumerable<TimelineInterval> Stimulated(RecordingEntry recording, AnalysisSettings settings) =>
        Stimuli
            .BusyTime(recording, settings.Pulses)
            .Select(time => new TimelineInterval(
                IntervalKind.Stimulation,
                IntervalSource.Annotation,
                recording.Number,
                time
            ));

    private static string StimulationWarning(TimelineInterval stimulated) =>
        $"Recording {stimulated.Recording} has annotations of electrical stimulation, whose time stays out of "
        + $"interictal rates. To analyse responses to single pulses, give {SettingName.Stimuli}.";
}
