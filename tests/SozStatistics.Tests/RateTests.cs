using SozMap.Contracts.Analyses;
using SozMap.Contracts.Events;
using SozMap.Contracts.Findings;

namespace SozMap.SozStatistics.Tests;

public sealed class RateTests
{
    [Fact]
    public void A_rate_covers_only_the_time_in_which_the_channel_was_good_and_alive()
    {
        var patient = new Patient()
            .Add(new("A1", 10), new("A2", 10))
            .Change("A1", channel => channel with { Dead = [new(130, 190)] })
            .Add(new Planted("A1", 5));
        var rates = patient.Change("A1", channel => channel with { BadReason = "flat" }).Add().Rank().Rates;
        Assert.Equal(
            new("A1", "spikes", EventType.Spike, 15, 3, 0.6),
            rates.Single(rate => rate is { Channel: "A1", Type: EventType.Spike })
        );
        Assert.Equal(
            new("A2", "spikes", EventType.Spike, 10, 6, 0.4),
            rates.Single(rate => rate is { Channel: "A2", Type: EventType.Spike })
        );
    }

    [Fact]
    public void A_channel_that_is_mostly_bad_has_no_rate_and_is_named_beside_the_leaders()
    {
        var patient = new Patient()
            .Add(new("A3", 40), new("A4", 90))
            .Change("A4", channel => channel with { BadReason = "saturated" })
            .Change("A9", channel => channel with { BadReason = "flat" });
        var ranking = patient.Add(new Planted("A3", 40)).Add(new Planted("A3", 40)).Rank();
        Assert.Equal(("saturated", null), (ranking.Channels[3].BadReason, ranking.Channels[3].Score));
        Assert.DoesNotContain(ranking.Rates, rate => rate.Channel == "A4");
        var border = Assert.Single(ranking.Verdict.Bordering);
        Assert.Equal(("A4", "saturated", "A3"), (border.Contact, border.Reason, border.Leaders.Single()));
    }

    [Fact]
    public void Channels_that_differ_between_recordings_join_their_electrodes()
    {
        var patient = new Patient { Channels = [.. Patient.Shaft("A", 2), .. Patient.Shaft("B", 2)] }.Add(
            new Planted("B1", 8)
        );
        patient.Recording = 2;
        patient.Seconds = 0;
        patient.Channels = [.. Patient.Shaft("b", 1), .. Patient.Shaft("A", 3)];
        var ranking = patient.Add(new("b1", 4), new("A3", 4)).Rank();
        Assert.Equal(
            [("A1", 4), ("A2", 4), ("A3", 2), ("B1", 4), ("B2", 2)],
            ranking.Channels.Select(channel => (channel.Name, channel.Minutes))
        );
        Assert.Equal([0, 0, 2, 3, 0], ranking.Markers.Single(marker => marker.Name == "spikes").Values);
        Assert.Contains("analysed for only 50% of the time", ranking.Channels[2].Cautions);
    }

    [Fact]
    public void Artefacts_are_counted_apart()
    {
        var findings = new Patient()
            .Add(new Planted("A2", 7, EventType.Artefact))
            .Add(new Planted("A2", 2, EventType.Artefact))
            .Findings();
        Assert.Equal([new("A2", "hfo", ArtefactReason.ElectrodePop, 9)], findings.Artefacts);
        Assert.All(findings.Ranking.Rates, rate => Assert.Equal(0, rate.Count));
    }

    [Fact]
    public void Peri_ictal_areas_are_united_over_seizures_and_stay_out_of_rates()
    {
        var findings = new Patient()
            .Add()
            .AddEpoch(SegmentPurpose.PeriIctal, 1, new("A1", 90), new("A2", 10))
            .AddEpoch(SegmentPurpose.PeriIctal, 2, new Planted("A7", 5))
            .Findings();
        Assert.Equal(
            ["A7", "A1"],
            findings
                .Ranking.Markers.Single(marker => marker.Name == "spikes:peri-ictal")
                .Areas[(int)AreaRule.KMeans]
                .Channels
        );
        Assert.Equal(
            [0.9, 0.1],
            findings.PeriIctal.Single(epoch => epoch is { Seizure: 1, Detector: "spikes" }).Shares.Take(2)
        );
        Assert.All(findings.Ranking.Rates, rate => Assert.Equal((0, 2), (rate.Count, rate.Minutes)));
    }

    [Fact]
    public void The_timeline_follows_the_clock_and_leaves_gaps_empty()
    {
        var patient = new Patient { ClockSeconds = 3605 }.Add(new Planted("A1", 120));
        patient.Seconds += 60;
        var timeline = patient.Add(new Planted("A1", 240)).Findings().Timeline;
        var rates = timeline.Series.Single(series => series.Type == EventType.Spike).PerMinute[0];
        Assert.Equal(
            (true, 3600, 10, 240, 5),
            (
                timeline.IsClock,
                timeline.StartSeconds,
                timeline.BinSeconds,
                timeline.AnalysedSeconds.Sum(),
                timeline.AnalysedSeconds[0]
            )
        );
        Assert.Equal([60, 60, float.NaN, 120], new[] { rates[0], rates[12], rates[15], rates[25] });
    }

    [Fact]
    public void A_drifting_tone_is_one_tone_and_overlapping_notches_count_once()
    {
        var patient = new Patient()
            .Change("A1", channel => channel with { Notches = [new(150, 4, 8, 2, true), new(152, 4, 2, 1, false)] })
            .Add();
        var noise = patient
            .Change("A1", channel => channel with { Notches = [new(150.5, 2, 4, 1, true)] })
            .Add()
            .Findings()
            .Noise[0];
        Assert.Equal([new(150.25, 3, 6, 1, true), new(152, 4, 2, 0.5, false)], noise.Tones);
        Assert.Equal((7, 0.01), (noise.Power, Math.Round(noise.RemovedShare, 9)));
    }

    [Fact]
    public void The_clearest_event_of_the_weightiest_kind_is_shown_first()
    {
        var shown = new Patient()
            .Add(new("A2", 30), new("A2", 4, EventType.Ripple, OnSpike: true))
            .Add(new Planted("A2", 9, EventType.Ripple, OnSpike: true))
            .Findings()
            .ClearestEvents;
        Assert.Equal(
            [
                (EventType.Ripple, 8f, 120d),
                (EventType.Spike, 29, 0),
                (EventType.Ripple, 7, 120),
                (EventType.Spike, 28, 0),
            ],
            shown.Select(clear => (clear.Event.Type, clear.Event.SalienceDb, clear.Segment.Core.StartSeconds))
        );
    }
}
