using CsCheck;
using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Recordings;
using SozMap.Contracts.Settings;
using SozMap.Timeline;

namespace SozMap.Cli.Tests;

public class ChoiceOfTimeTests
{
    private static readonly Annotation[] Notes =
    [
        new(100, 0, "Sleep stage N2"),
        new(150, 0, "nurse in"),
        new(200, 0, "Sleep stage REM"),
        new(300, 30, "NREM"),
        new(400, 0, "EEG test start"),
        new(420, 0, "cough"),
        new(450, 0, "EEG test end"),
    ];

    [Theory]
    [InlineData("600-700", null, "600-700")]
    [InlineData("1:600.5 - 700 s", null, "600.5-700")]
    [InlineData("7100-", null, "7100-7200")]
    [InlineData("23:30-00:10", null, "1800-4200")]
    [InlineData("00:30-23:01:30", null, "0-90 5400-7200")]
    [InlineData("n2", null, "100-200")]
    [InlineData("REM", null, "200-300")]
    [InlineData("NREM", null, "300-330")]
    [InlineData("0-500", "eeg test", "0-400 450-500")]
    public void Time_is_chosen_by_seconds_clock_or_annotation(string include, string? exclude, string expected)
    {
        var manifest = Cut(
            new()
            {
                SegmentSeconds = 3600,
                Include = [include],
                Exclude = exclude is null ? [] : [exclude],
            }
        );

        Assert.Equal(
            expected,
            string.Join(
                ' ',
                manifest.Segments.Select(segment => $"{segment.Core.StartSeconds}-{segment.Core.EndSeconds}")
            )
        );
    }

    [Theory]
    [InlineData("N3", "'Sleep stage N2'")]
    [InlineData("8000-9000", "lasts 7200 s")]
    [InlineData("700-600", "does not end after")]
    [InlineData("10,5-20,5", "decimal point")]
    [InlineData("25:00-26:00", "no time of day")]
    [InlineData("1:10-1:50", "01:10-01:50 or 1:10-50")]
    [InlineData("2:10-50", "names recording 2")]
    [InlineData("5-6", "lasts 2 s")]
    public void A_choice_that_cannot_be_met_names_the_cause(string include, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => Cut(new() { Include = [include] })).Message);

    [Fact]
    public void An_exclusion_that_matches_nothing_is_warned_of() =>
        Assert.Contains("matches no recorded time", Assert.Single(Cut(new() { Exclude = ["stim"] }).Warnings));

    [Fact]
    public void Segments_tile_each_stretch_and_a_feed_never_takes_one_back() =>
        Gen.Select(Gen.Double[2, 700], Gen.Double[0, 50], Gen.Double[2, 700], Gen.Double[0, 1])
            .ForAll(
                (first, gap, second, share) =>
                {
                    RecordingEntry[] Upto(double seconds) =>
                        [Entry(new(new(0, first), 0), new(new(first + gap, first + gap + seconds), first))];
                    var all = Segmenter.Cut(Upto(second), new(), complete: true).Segments;

                    Assert.Equal(first + second, all.Sum(segment => segment.Core.Seconds), 0.01);
                    Assert.All(all, segment =>
                        Assert.True(segment.Padded.EndSeconds <= first || segment.Padded.StartSeconds >= first + gap)
                    );
                    Assert.All(all, segment =>
                        Assert.Equal(
                            Math.Min(120, segment.Core.StartSeconds < first ? first : second),
                            segment.Statistics.Seconds,
                            0.01
                        )
                    );
                    Assert.Subset(
                        all.ToHashSet(),
                        Segmenter.Cut(Upto(second * share), new(), complete: false).Segments.ToHashSet()
                    );
                },
                cases: 300
            );

    /// <summary>Two hours from 23:00.</summary>
    private static Manifest Cut(TimeSettings time)
    {
        var entry = Entry(new Stretch(new(0, 7200), 0));
        return Segmenter.Cut(
            [entry with { Info = entry.Info with { Annotations = Notes } }],
            new() { Time = time },
            complete: true
        );
    }

    private static RecordingEntry Entry(params Stretch[] stretches) =>
        new(
            1,
            "id",
            new()
            {
                Format = "memory",
                Channels = [],
                Stretches = stretches,
            },
            23 * 3600,
            []
        );
}
