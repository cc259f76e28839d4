using MathNet.Numerics.Distributions;
using SozMap.Contracts;
using SozMap.Contracts.Events;
using SozMap.Contracts.Findings;
using SozMap.Contracts.Recordings;
using SozMap.SozStatistics.Methods;

namespace SozMap.SozStatistics.Tests;

public sealed class ScoreTests
{
    [Fact]
    public void The_score_is_the_documented_sum_of_its_parts()
    {
        var ranking = new Patient()
            .Add(
                new("A1", 10, EventType.Ripple, OnSpike: true),
                new("A1", 5, EventType.FastRipple),
                new("A1", 28),
                new("A1", 100, EventType.Ripple),
                new("A5", 500, EventType.Ripple),
                new("A8", 20)
            )
            .Rank();
        Assert.Equal([0.4, 0.2, 0.28, 0.02], ranking.Channels[0].Parts.Select(part => Math.Round(part.Points, 9)));
        Assert.Equal(
            [(0.9, 1), (0.1, 3), (0.2, 2), (0, 4)],
            new[] { 0, 4, 7, 9 }.Select(i => (ranking.Channels[i].Score.Value, ranking.Channels[i].Rank.Value))
        );
        Assert.Equal(["A1"], ranking.Verdict.Area);
    }

    [Fact]
    public void With_only_published_detectors_the_score_is_the_first_ones_rate()
    {
        var ranking = new Patient { Detectors = ["staba", "hilbert"] }
            .Add(new("A1", 30, EventType.Ripple), new("A1", 10, EventType.FastRipple))
            .Rank();
        Assert.Equal(
            (ScoreBasis.DetectorRate, "staba", 20),
            (ranking.Verdict.Basis, ranking.Verdict.UnreviewedDetector, ranking.Channels[0].Score)
        );
    }

    [Fact]
    public void Nothing_is_ranked_without_time_events_or_differences()
    {
        Patient[] patients =
        [
            new(),
            new Patient().Add(),
            new Patient().AddSeizure([]),
            new Patient().Add([.. Patient.Shaft("A", 10).Select(channel => new Planted(channel.Name, 9))]),
        ];
        Assert.All(patients.Select(patient => patient.Rank()), ranking =>
        {
            Assert.False(ranking.Verdict.ClearFocus);
            Assert.All(ranking.Channels, channel => Assert.Null(channel.Rank));
            Assert.All(ranking.Markers.SelectMany(marker => marker.Areas), area => Assert.Empty(area.Channels));
        });
        Assert.Contains("No seizure shows an ictal change", patients[2].Rank().Warnings.Single());
    }

    [Theory]
    [InlineData(2, EventType.FastRipple, "too few events")]
    [InlineData(200, EventType.Ripple, "only by plain ripples")]
    public void A_leader_is_no_focus_on_weak_evidence(int count, EventType type, string reason)
    {
        var ranking = new Patient().Add(new Planted("A3", count, type)).Rank();
        Assert.Equal((1, false), (ranking.Channels[2].Rank, ranking.Verdict.ClearFocus));
        Assert.Contains(reason, ranking.Verdict.Reason);
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(1)]
    [InlineData(10)]
    public void One_rate_everywhere_is_hardly_ever_called_a_focus(double mean)
    {
        var random = new Random(3);
        var called = Enumerable
            .Range(0, 100)
            .Count(_ =>
                new Patient { Channels = Patient.Shaft("A", 30) }
                    .Add([
                        .. Patient
                            .Shaft("A", 30)
                            .SelectMany(channel =>
                                new[] { EventType.Spike, EventType.FastRipple }.Select(type => new Planted(
                                    channel.Name,
                                    Poisson.Sample(random, mean),
                                    type
                                ))
                            ),
                    ])
                    .Rank()
                    .Verdict.ClearFocus
            );
        Assert.InRange(called, 0, 1);
    }

    [Fact]
    public void A_seizure_outweighs_interictal_events_unless_its_onset_is_diffuse()
    {
        Ranking Rank(bool diffuse) => new Patient().Add(new Planted("A1", 90)).AddSeizure(["A6"], diffuse).Rank();
        Assert.Equal((0.36, 0.6), (Rank(false).Channels[0].Score, Rank(false).Channels[5].Score));
        Assert.Equal((0.36, 0.3), (Rank(true).Channels[0].Score, Rank(true).Channels[5].Score));
        Assert.Equal(0, Rank(false).Agreement.Single(pair => pair is { First: "spikes", Second: "energy" }).Overlap);
        Assert.Equal(["A6"], new Patient().AddSeizure(["A6"]).Rank().Verdict.Area);
        Assert.Empty(new Patient().AddSeizure(["A6"], diffuse: true).Rank().Verdict.Area);
    }

    [Fact]
    public void The_interval_covers_the_true_rate_about_95_times_in_100()
    {
        var random = new Random(5);
        var patient = new Patient { Detectors = ["staba"], Channels = Patient.Shaft("A", 100) };
        for (var segment = 0; segment < 300; segment++)
            patient.Add([
                .. patient.Channels.Select(channel => new Planted(
                    channel.Name,
                    Poisson.Sample(random, 2),
                    EventType.Ripple
                )),
            ]);
        var channels = patient.Rank().Channels;
        Assert.InRange(channels.Count(channel => channel.Interval.Low <= 1 && channel.Interval.High >= 1), 89, 99);
        Assert.Equal(
            2 * 1.96 * Math.Sqrt(600) / 600,
            channels.Average(channel => channel.Interval.High - channel.Interval.Low),
            0.01
        );
    }

    [Theory]
    [InlineData("A2", true)]
    [InlineData("A8", false)]
    public void The_ranking_has_settled_when_the_next_night_repeats_it(string second, bool settled)
    {
        var patient = new Patient { ClockSeconds = (24 * 3600) - 120 };
        for (var i = 0; i < 3; i++)
            patient.Add(new Planted("A2", 30));
        Assert.Null(patient.Findings().Stability.Settled);
        patient.Seconds = 24 * 3600;
        for (var i = 0; i < 3; i++)
            patient.Add(new Planted(second, 30));
        var stability = patient.Findings().Stability;
        Assert.Equal(settled, stability.Settled);
        Assert.Equal([(1, "A2"), (2, second)], stability.Nights.Select(night => (night.Number, night.Area.Single())));
    }

    [Fact]
    public void The_clinicians_soz_is_scored_against_and_changes_nothing()
    {
        var patient = new Patient()
            .Change("A9", channel => channel with { BadReason = "flat" })
            .Add(new("A1", 50), new("A2", 45));
        var blind = patient.Rank();
        patient.Settings = new() { Soz = ["a01", "A3", "A9"] };
        var ranking = patient.Rank();
        var counts = ranking.Markers[0].Areas[(int)AreaRule.KMeans].Soz;
        Assert.Equal(blind.Markers[0].Values, ranking.Markers[0].Values);
        Assert.Equal((1, 6, 1, 1), (counts.Tp, counts.Tn, counts.Fp, counts.Fn));
        Assert.Contains("A9, left out as bad", ranking.Warnings.Single());
    }

    [Theory]
    [InlineData("b’2", "B'1-B'2 B'2-B'3")]
    [InlineData("B'3-B'2", "B'2-B'3")]
    [InlineData("B'1-2", "B'1-B'2")]
    [InlineData("G1-G2", "G1 G2")]
    public void A_contact_stands_for_every_channel_that_includes_it(string typed, string expected)
    {
        string[] channels = ["B1-B2", "B'1-B'2", "B'2-B'3", "G1", "G2", "G12"];
        var included = Reference.Match([typed], channels, out _);
        Assert.Equal(expected, string.Join(' ', channels.Where((_, i) => included[i])));
    }

    [Fact]
    public void A_mistyped_name_is_refused_with_the_nearest()
    {
        var recording = new RecordingInfo
        {
            Format = "EDF",
            Stretches = [],
            Channels =
            [
                new()
                {
                    Label = "EEG HIP1",
                    Name = "HIP1",
                    Type = ChannelType.Seeg,
                    RateHz = 512,
                    Format = SampleFormat.Sixteen,
                },
            ],
        };
        Reference.Check(new() { Soz = ["hip1"] }, [recording]);
        Assert.Contains(
            "Did you mean 'HIP1'?",
            Assert.Throws<InputException>(() => Reference.Check(new() { Resected = ["HPI1"] }, [recording])).Message
        );
    }
}
