using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Events;
using SozMap.Contracts.Findings;
using SozMap.Contracts.Settings;
using SozMap.SozStatistics.Methods.Areas;
using SozMap.SozStatistics.Methods.Counting;
using SozMap.SozStatistics.Methods.Scoring;
using SozMap.Timeline;

namespace SozMap.SozStatistics.Methods.Summaries;

/// <summary>Pools interictal time by waking and the kinds of sleep.</summary>
internal sealed class States(Stay stay, StayTimeline timeline)
{
    private static readonly string[] Order = [SleepStages.Wake, SleepStages.Nrem, SleepStages.N1, SleepStages.Rem];

    private readonly Dictionary<string, Tally> tallies = [];

    /// <summary>The staged epochs of each run of files, in its seconds and in order.</summary>
    private readonly Dictionary<int, TimelineInterval[]> epochs = timeline
        .Intervals.Where(one => one.Kind == IntervalKind.State && SleepStages.All.Contains(one.Label))
        .Select(stay.InRun)
        .GroupBy(one => one.Recording)
        .ToDictionary(run => run.Key, run => run.OrderBy(one => one.Time.StartSeconds).ToArray());

    public void Add(Placed placed, Evidence evidence)
    {
        var core = placed.Segment.Core;
        var inRun = stay.InRun(placed.Segment);
        var shiftSeconds = core.StartSeconds - inRun.Core.StartSeconds;
        var parts = Overlapping(epochs.GetValueOrDefault(inRun.Recording, []), inRun.Core)
            .Select(epoch => (Time: epoch.Time.Later(shiftSeconds).Clip(core), Tally: TallyOf(epoch.Label!)))
            .ToList();
        if (parts.Count == 0)
            return;
        foreach (var (time, tally) in parts)
        {
            placed.AddSearches(tally, time);
            evidence.AddValues(placed, tally, time.Seconds / core.Seconds);
        }
        var unstaged = new Tally();
        placed.AddEvents(onset => parts.Find(part => part.Time.Contains(onset)).Tally ?? unstaged);
    }

    public List<StateFindings> Finish(Evidence evidence, Ranker ranker, StatisticsSettings settings) =>
        [.. Order.Where(tallies.ContainsKey).Select(state => FindingsOf(state, evidence, ranker, settings))];

    private static IEnumerable<TimelineInterval> Overlapping(TimelineInterval[] ordered, TimeRange time)
    {
        var low = 0;
        var high = ordered.Length;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (ordered[middle].Time.EndSeconds <= time.StartSeconds)
                low = middle + 1;
            else
                high = middle;
        }
        return ordered.Skip(low).TakeWhile(epoch => epoch.Time.StartSeconds < time.EndSeconds);
    }

    private Tally TallyOf(string stage)
    {
        var state = SleepStages.IsMeant(stage, SleepStages.Nrem) ? SleepStages.Nrem : stage;
        return tallies.TryGetValue(state, out var tally) ? tally : tallies[state] = new();
    }

    private StateFindings FindingsOf(string state, Evidence evidence, Ranker ranker, StatisticsSettings settings)
    {
        var tally = tallies[state];
        var channels = ranker.Channels;
        var scores = ranker.Scorer.Score(tally, []);
        List<StateMarker> markers = [new(Marker.Score, scores)];
        foreach (var (id, detector) in evidence.Detectors.Index())
        {
            for (var type = EventType.Ripple; type < EventType.Artefact; type++)
                markers.Add(
                    new($"{detector}:{type.Word()}", Each(channel => tally.PerMinute(id, channel, Tally.KindsOf(type))))
                );
        }
        foreach (var (id, marker) in evidence.Markers.Index())
            markers.Add(new(marker, Each(channel => tally.Mean(id, channel))));
        markers.RemoveAll(marker => marker.Values.All(value => value is null));

        var area = AreaRules.Select(settings.Focus.Rule, scores, settings.Areas);
        return new(state, tally.Seconds / 60, Array.ConvertAll(area, channel => channels[channel].Name), markers);

        double?[] Each(Func<int, double?> measure) =>
            Array.ConvertAll(channels, channel => channel.BadReason is null ? measure(channel.Id) : null);
    }
}
