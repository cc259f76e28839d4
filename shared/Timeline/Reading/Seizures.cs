using System.Globalization;
using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Ictal;
using SozMap.Contracts.Settings;
using static System.FormattableString;

namespace SozMap.Timeline;

/// <summary>The seizures of an analysis, each with its baseline and search window.</summary>
internal sealed record Seizures(IReadOnlyList<Seizure> All, IReadOnlyList<string> Warnings)
{
    private const double ShortestBaselineSeconds = 0.4;

    /// <summary>
    /// Less holds too few windows for a threshold, and lies so near the mark that the seizure may have begun. It is
    /// used only when asked for.
    /// </summary>
    private const double ShortestChosenSeconds = 2;

    private const double LongestBaselineSeconds = 600;
    private const double ShortestSearchSeconds = 0.5;

    /// <param name="recordings">In order of number.</param>
    /// <param name="settings">Of the analysis.</param>
    /// <param name="complete">False while a feed grows: a time beyond its end is then no error.</param>
    /// <param name="surveyed">What the survey found. Its seizures join those that are marked.</param>
    public static Seizures Find(
        IReadOnlyList<RecordingEntry> recordings,
        AnalysisSettings settings,
        bool complete = true,
        IReadOnlyList<TimelineInterval>? surveyed = null
    )
    {
        var ictal = settings.Ictal;
        var warnings = new List<string>();
        var marks = SeizureMarks.Read(recordings, ictal, complete, surveyed ?? [], warnings);
        var baselines = ictal
            .Baselines.Select(text => GivenBaseline(text, recordings, marks, ictal, complete))
            .ToList();
        if (complete)
        {
            if (ictal.Skip.FirstOrDefault(name => !marks.Any(mark => IsCalled(mark, name))) is { } unknown)
            {
                var types = string.Concat(
                    marks.Select(mark => mark.Type).OfType<string>().Distinct().Select(type => $", type '{type}'")
                );
                throw new InputException(
                    $"{SettingName.SkipSeizure} '{unknown}' matches no seizure. "
                        + $"Give a seizure's number or type (found: {marks.Count} seizure(s){types})."
                );
            }
            foreach (
                var (recording, _) in baselines.Where(given => !marks.Any(mark => mark.Recording == given.Recording))
            )
                warnings.Add(
                    $"{SettingName.Baseline} was not used: recording {recording} has no seizure. "
                        + $"Give its onset with {SettingName.Seizure}."
                );
        }

        var all = new List<Seizure>();
        foreach (var group in marks.GroupBy(mark => mark.Recording))
        {
            var recording = recordings[group.Key - 1];
            var busy = group.Select(mark => Span(mark, ictal)).Concat(Stimuli.BusyTime(recording, settings.Pulses));
            var quiet = TimeRanges.Subtract(recording.Info.Stretches.Select(stretch => stretch.Time), busy);
            TimeRange[] given =
            [
                .. baselines
                    .Where(one => one.Recording == group.Key)
                    .Select(one => one.Range)
                    .OrderBy(range => range.StartSeconds),
            ];
            foreach (var mark in group)
            {
                all.Add(
                    ictal.Skip.Any(name => IsCalled(mark, name))
                        ? mark with
                        {
                            LeftOut = $"left out with {SettingName.SkipSeizure}",
                        }
                        : Frame(mark, recording.Info.StretchAt(mark.OnsetSeconds)!.Time, quiet, given, ictal, warnings)
                );
            }
        }
        foreach (var text in ictal.Onsets)
            MarkByHand(text, recordings, all, complete);
        return new(all, warnings);
    }

    /// <summary>From the onset to the marked or assumed end.</summary>
    public static TimeRange Span(Seizure seizure, IctalSettings settings) =>
        new(seizure.OnsetSeconds, seizure.OffsetSeconds ?? (seizure.OnsetSeconds + settings.AssumedSeconds));

    /// <summary>How long after an onset later annotations can still move it.</summary>
    public static double SettlingSeconds => SeizureMarks.NearSeconds;

    private static bool IsCalled(Seizure seizure, string name) =>
        name.Trim().Equals(seizure.Type, StringComparison.OrdinalIgnoreCase)
        || name.Trim() == seizure.Number.ToString(CultureInfo.InvariantCulture);

    private static void MarkByHand(
        string text,
        IReadOnlyList<RecordingEntry> recordings,
        List<Seizure> all,
        bool complete
    )
    {
        var (recording, seconds, to, channel) = SeizureMarks.Parse(SettingName.ChannelOnset, text, recordings);
        if (channel is null || to is not null)
            throw new InputException(
                $"{SettingName.ChannelOnset} '{text}' must give one time and a channel, such as 91.5=A1-A2."
            );
        var index = all.FindLastIndex(seizure =>
            seizure.Recording == recording.Number && seizure.Search.Contains(seconds)
        );
        if (index >= 0)
            all[index] = all[index] with { MarkedByHand = [.. all[index].MarkedByHand, new(channel, seconds)] };
        else if (complete)
            throw new InputException(
                $"{SettingName.ChannelOnset} {text} lies in no analysed seizure's search window. "
                    + "Give a time near an onset, or widen ictal.search_before_seconds or "
                    + "ictal.search_after_seconds."
            );
    }

    private static (int Recording, TimeRange Range) GivenBaseline(
        string text,
        IReadOnlyList<RecordingEntry> recordings,
        List<Seizure> marks,
        IctalSettings settings,
        bool complete
    )
    {
        var (recording, from, to, type) = SeizureMarks.Parse(SettingName.Baseline, text, recordings);
        var range = new TimeRange(from, to ?? from);
        if (type is not null || range.Seconds is < ShortestBaselineSeconds or > LongestBaselineSeconds)
            throw new InputException(
                $"{SettingName.Baseline} {text} must be a range of {ShortestBaselineSeconds} to "
                    + $"{LongestBaselineSeconds} s, such as 5-65."
            );
        if (
            (complete || range.EndSeconds < recording.Info.Seconds)
            && !(recording.Info.StretchAt(from)?.Time.EndSeconds >= range.EndSeconds - 1e-6)
        )
            throw new InputException(
                $"{SettingName.Baseline} {text} reaches outside recording {recording.Number}, which lasts "
                    + $"{recording.Info.Seconds:0.###} s, or into a gap. Choose recorded time before the seizure."
            );
        if (
            marks.FirstOrDefault(mark => mark.Recording == recording.Number && Span(mark, settings).Overlaps(range)) is
            { } seizure
        )
        {
            var end = seizure.OffsetSeconds is null ? "is assumed to last until" : "ends at";
            throw new InputException(
                $"{SettingName.Baseline} {text} overlaps the seizure that starts at "
                    + $"{seizure.OnsetSeconds:0.###} s and {end} {Span(seizure, settings).EndSeconds:0.###} s. "
                    + "Choose a baseline that ends before the onset."
            );
        }
        return (recording.Number, range);
    }

    private static Seizure Frame(
        Seizure seizure,
        TimeRange stretch,
        List<TimeRange> quiet,
        TimeRange[] given,
        IctalSettings settings,
        List<string> warnings
    )
    {
        var onset = seizure.OnsetSeconds;
        var chosen =
            given.Length > 0
                ? given.LastOrDefault(range => range.EndSeconds <= onset, given[0])
                : BestBaseline(onset, quiet, settings);
        if (chosen is not { } baseline || stretch.EndSeconds - onset < ShortestSearchSeconds)
        {
            var reason = chosen is null
                ? "too little time free of seizures was recorded for a baseline"
                : "the recording stops at its onset";
            warnings.Add(
                $"Seizure {seizure.Number} at {onset:0.#} s has no indices: {reason}. Export a longer clip"
                    + (chosen is null ? $", or give {SettingName.Baseline}." : ".")
            );
            return seizure with { LeftOut = reason };
        }
        var usual = new TimeRange(
            onset - settings.BaselineGapSeconds - settings.BaselineSeconds,
            onset - settings.BaselineGapSeconds
        );
        if (
            given.Length == 0
            && Math.Abs(baseline.StartSeconds - usual.StartSeconds) + Math.Abs(baseline.EndSeconds - usual.EndSeconds)
                > 0.001
        )
        {
            warnings.Add(
                Invariant(
                    $"Seizure {seizure.Number} at {onset:0.#} s lacks the usual baseline of {settings.BaselineSeconds:0.#} s ending {settings.BaselineGapSeconds:0.#} s before it. "
                )
                    + $"The best available, {baseline.StartSeconds:0.##}-{baseline.EndSeconds:0.##} s, was "
                    + $"used: check its onsets in the traces, or give {SettingName.Baseline}."
            );
        }
        var from = Math.Max(
            onset - settings.SearchBeforeSeconds,
            baseline.EndSeconds <= onset ? baseline.EndSeconds : 0
        );
        return seizure with
        {
            Baseline = baseline,
            Search = new TimeRange(from, onset + settings.SearchAfterSeconds).Clip(stretch),
        };
    }

    /// <summary>
    /// The latest quiet time long enough to keep its distance from what follows; else half of what leads up to the
    /// onset; else later time.
    /// </summary>
    private static TimeRange? BestBaseline(double onset, List<TimeRange> quiet, IctalSettings settings)
    {
        var earlier = quiet.Where(range => range.EndSeconds <= onset).ToList();
        var enough =
            settings.BaselineGapSeconds + Math.Min(settings.BaselineSeconds, Math.Max(settings.BaselineGapSeconds, 1));
        if (earlier.FindLastIndex(range => range.Seconds >= enough) is >= 0 and var index)
            return Ending(earlier[index], earlier[index].EndSeconds - settings.BaselineGapSeconds);
        if (
            earlier.Count > 0
            && earlier.MaxBy(range => range.Seconds) is { Seconds: >= 2 * ShortestChosenSeconds } longest
        )
            return Ending(longest, longest.StartSeconds + (longest.Seconds / 2));
        return quiet.FindIndex(range => range.StartSeconds > onset && range.Seconds >= enough) is >= 0 and var later
            ? Ending(
                quiet[later],
                Math.Min(
                    quiet[later].EndSeconds - settings.BaselineGapSeconds,
                    quiet[later].StartSeconds + settings.PostictalSeconds + settings.BaselineSeconds
                )
            )
            : null;

        TimeRange Ending(TimeRange range, double end) =>
            new(Math.Max(range.StartSeconds, end - settings.BaselineSeconds), end);
    }
}
