using SozMap.Contracts.Events;

namespace SozMap.Simulation.Tests;

public class ScorecardTests
{
    private static readonly PlantedEvent[] Truth =
    [
        new("A1-A2", PlantedKind.Ripple, 0.98, 0.05, 12, 140, false),
        new("A1-A2", PlantedKind.FastRipple, 0.99, 0.03, 6, 300, false),
        new("A1-A2", PlantedKind.Pop, 5, 0.1, 20, null, false),
    ];

    [Fact]
    public void Each_event_is_matched_once_and_false_alarms_name_their_cause()
    {
        var card = new Scorecard().Add(
            Truth,
            item => item.Kind == PlantedKind.Ripple,
            [Ripple(1.01), Ripple(1.02), Ripple(5.01), Ripple(9), Ripple(1, "B1-B2")]
        );
        Assert.Equal(0.2, card.Precision);
        Assert.Equal(1, card.Recall(_ => true));
        Assert.Equal([PlantedKind.Ripple, PlantedKind.Pop, null, null], card.FalseAlarms.Select(alarm => alarm.Cause));
    }

    [Fact]
    public void Of_two_events_at_once_a_mark_takes_that_of_its_band()
    {
        var card = new Scorecard().Add(
            Truth,
            item => item.IsOscillation,
            [Ripple(1) with { Type = EventType.FastRipple }]
        );
        Assert.Equal(1, card.Recall(item => item.SnrDb < 10));
        Assert.Equal(0, card.Recall(item => item.SnrDb >= 10));
    }

    private static ScoredEvent Ripple(double onset, string channel = "A1-A2") =>
        new(channel, EventType.Ripple, onset, 0.01);
}
