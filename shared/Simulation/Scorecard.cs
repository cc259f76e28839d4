using SozMap.Contracts.Events;

namespace SozMap.Simulation;

/// <summary>A detection, on a bipolar channel.</summary>
public sealed record ScoredEvent(string Channel, EventType Type, double OnsetSeconds, double DurationSeconds);

/// <param name="Mark">It matches nothing that was sought.</param>
/// <param name="Cause">
/// The strongest thing planted under it, which may be an event that was already matched; null when nothing there rises
/// above the background.
/// </param>
public sealed record FalseAlarm(ScoredEvent Mark, PlantedKind? Cause);

/// <summary>Detections matched one to one with planted events that they overlap on the same channel.</summary>
public sealed class Scorecard
{
    private const double ToleranceSeconds = 0.02;
    private readonly List<PlantedEvent> sought = [];
    private readonly HashSet<PlantedEvent> found = [];
    private readonly List<FalseAlarm> falseAlarms = [];

    public IReadOnlyList<FalseAlarm> FalseAlarms => falseAlarms;

    /// <summary>A detection of a planted event is right however faint that is. NaN without detections.</summary>
    public double Precision => found.Count / (double)(found.Count + falseAlarms.Count);

    /// <summary>Among the sought events that meet a condition. NaN when none does.</summary>
    public double Recall(Func<PlantedEvent, bool> among) => found.Count(among) / (double)Count(among);

    public int Count(Func<PlantedEvent, bool> among) => sought.Count(among);

    /// <summary>Adds one recording.</summary>
    /// <param name="truth">All that was planted.</param>
    /// <param name="isSought">What the detector is meant to find.</param>
    /// <param name="marks">What it found, without what it rejected.</param>
    public Scorecard Add(
        IEnumerable<PlantedEvent> truth,
        Func<PlantedEvent, bool> isSought,
        IEnumerable<ScoredEvent> marks
    )
    {
        var planted = truth.ToList();
        sought.AddRange(planted.Where(isSought));
        var bySecond = planted
            .SelectMany(item => Seconds(item.OnsetSeconds, item.DurationSeconds), (item, second) => (item, second))
            .ToLookup(entry => (entry.item.Channel, entry.second), entry => entry.item);
        foreach (var mark in marks)
        {
            var under = Seconds(mark.OnsetSeconds, mark.DurationSeconds)
                .SelectMany(second => bySecond[(mark.Channel, second)])
                .Where(item => Overlap(item, mark))
                .OrderByDescending(item => SameBand(item, mark))
                .ThenByDescending(item => item.SnrDb)
                .ToList();
            if (under.Find(item => isSought(item) && !found.Contains(item)) is { } hit)
                found.Add(hit);
            else
                falseAlarms.Add(
                    new(mark, under.Find(item => item.SnrDb >= 0 || item.Kind == PlantedKind.Muscle)?.Kind)
                );
        }
        return this;
    }

    private static IEnumerable<int> Seconds(double onset, double duration) =>
        Enumerable.Range(
            (int)(onset - ToleranceSeconds),
            (int)(onset + duration + ToleranceSeconds) - (int)(onset - ToleranceSeconds) + 1
        );

    private static bool Overlap(PlantedEvent item, ScoredEvent mark) =>
        mark.OnsetSeconds < item.OnsetSeconds + item.DurationSeconds + ToleranceSeconds
        && item.OnsetSeconds < mark.OnsetSeconds + mark.DurationSeconds + ToleranceSeconds;

    private static bool SameBand(PlantedEvent item, ScoredEvent mark) =>
        (item.Kind, mark.Type)
            is
                (PlantedKind.Ripple, EventType.Ripple)
                or
                (PlantedKind.FastRipple, EventType.FastRipple);
}
