using SozMap.Contracts.Events;
using SozMap.Contracts.Findings;

namespace SozMap.SozStatistics.Tests;

public sealed class HealthyCortexTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(720)]
    public void A_healthy_trickle_never_piles_up_to_a_focus(int segments)
    {
        var patient = new Patient();
        for (var i = 0; i < segments; i++)
        {
            patient.Add(
                new("A3", 9),
                new("A3", i % 2) { AreUnmistakable = true },
                new("A3", i % 4 == 3 ? 1 : 0, EventType.FastRipple)
            );
        }

        var verdict = patient.Rank().Verdict;

        Assert.Empty(verdict.Area);
        Assert.True(verdict.IsWithinHealthyRange);
        Assert.Contains("6 spikes, 0.5 unmistakable spikes and 0.2 fast ripples", verdict.Reason);
    }

    [Theory]
    [InlineData(2, 6, true)]
    [InlineData(720, 2, true)]
    [InlineData(2, 24, false)]
    public void Rare_unmistakable_spikes_or_many_plain_ones_are_a_focus(int segments, int count, bool areUnmistakable)
    {
        var patient = new Patient();
        for (var i = 0; i < segments; i++)
            patient.Add(new Planted("A3", count) { AreUnmistakable = areUnmistakable });

        var verdict = patient.Rank().Verdict;

        Assert.Equal(["A3"], verdict.Area);
        Assert.False(verdict.IsWithinHealthyRange);
        Assert.Equal(new SpikeRates("A3", count / 2.0, areUnmistakable ? count / 2.0 : 0), verdict.Healthy.Channels[2]);
    }

    [Fact]
    public void A_healthy_channel_with_more_spikes_stays_out_of_the_area()
    {
        var patient = new Patient();
        for (var i = 0; i < 3; i++)
            patient.Add(new("A1", 6) { AreUnmistakable = true }, new("A2", 6) { AreUnmistakable = true }, new("A8", 8));

        var ranking = patient.Rank();

        Assert.Equal(1, ranking.Channels[7].Rank);
        Assert.Equal(["A1", "A2"], ranking.Verdict.Area);
    }

    [Fact]
    public void A_rate_just_above_the_range_in_a_short_recording_is_neither_healthy_nor_a_focus()
    {
        var verdict = new Patient().Add(new Planted("A3", 14)).Rank().Verdict;

        Assert.False(verdict.ClearFocus || verdict.IsWithinHealthyRange);
        Assert.Contains("not clearly above", verdict.Reason);
    }

    [Fact]
    public void No_events_and_a_published_detector_say_nothing_of_healthy_cortex()
    {
        var published = new Patient { Detectors = ["staba"] }.Add(new Planted("A3", 1, EventType.Ripple));

        Assert.False(new Patient().Add().Rank().Verdict.IsWithinHealthyRange);
        Assert.False(published.Rank().Verdict.IsWithinHealthyRange);
        Assert.Null(published.Rank().Verdict.Healthy);
    }
}
