using CsCheck;
using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Ictal;
using SozMap.Contracts.Recordings;
using SozMap.Contracts.Settings;
using SozMap.Timeline;

namespace SozMap.Ictal.Tests;

public class MarkTests
{
    [Theory]
    [InlineData("eeg sz start", MarkKind.Onset)]
    [InlineData("Seizure onset", MarkKind.Onset)]
    [InlineData("SzOnset", MarkKind.Onset)]
    [InlineData("sz onset, no clinical signs", MarkKind.Onset)]
    [InlineData("Début crise", MarkKind.Onset)]
    [InlineData("Anfallsbeginn", MarkKind.Onset)]
    [InlineData("UEO", MarkKind.Onset)]
    [InlineData("SZ EVENT # (EEG SZ)", MarkKind.Mention)]
    [InlineData("clinical onset", MarkKind.Mention)]
    [InlineData("sz offset", MarkKind.Offset)]
    [InlineData("Seizure: end", MarkKind.Offset)]
    [InlineData("Z ELECTROGRAPHIC END", MarkKind.Offset)]
    [InlineData("sz?", MarkKind.Doubt)]
    [InlineData("no seizure", MarkKind.None)]
    [InlineData("Not a seizure", MarkKind.None)]
    [InlineData("Z POST ICTAL VOLT DE", MarkKind.None)]
    [InlineData("interictal spikes", MarkKind.None)]
    [InlineData("seizure onset zone", MarkKind.None)]
    [InlineData("ISI Onset", MarkKind.None)]
    [InlineData("Segment: REC START BP ALL EEG", MarkKind.None)]
    [InlineData("A1+A2 OFF", MarkKind.None)]
    public void Clinicians_words_are_read_as_they_mean_them(string text, MarkKind kind) =>
        Assert.Equal(kind, AnnotationWords.ReadSeizure(text).Kind);

    [Fact]
    public void Nothing_but_our_own_words_is_kept_of_an_annotation() =>
        Gen.String[Gen.Char["abcxyzé ,.:?-(1"], 0, 30]
            .ForAll(noise =>
                Assert.DoesNotContain(
                    "kowalska",
                    AnnotationWords.ReadSeizure($"Kowalska sz onset {noise}").Words
                        + AnnotationWords.ReadSeizure(noise + " Kowalska sz").Words
                )
            );

    [SharedTheory]
    [InlineData("ds003029", "jh101", 58.95, 79.875)]
    [InlineData("ds003029", "umf001", 60.0, 91.0)]
    [InlineData("ds003029", "ummc001", 31.0, 133.0)]
    [InlineData("ds004100", "HUP060", 120.0, 317.998)]
    [InlineData("ds003848", "RESP0521", null, null)]
    [InlineData("ds004473", "sub-1", null, null)]
    public void Real_event_tables_give_their_one_seizure_or_none(
        string set,
        string subject,
        double? onset,
        double? offset
    )
    {
        var rows = File.ReadLines(
                Directory.GetFiles(SharedData.PathOf($"bids/{set}"), $"*{subject}*_events.tsv").Single()
            )
            .Skip(1)
            .Select(line => line.Split('\t'));
        var found = Seizures
            .Find(
                Marked(
                    4000,
                    [.. rows.Select(row => new Annotation(Number(row[0]), Number(row[1]), row[2], FromBids: true))]
                ),
                new()
            )
            .All;
        Assert.Equal(
            onset is null ? [] : [(onset.Value, offset.Value, OnsetSource.BidsEvent)],
            found.Select(one => (Math.Round(one.OnsetSeconds, 3), Math.Round(one.OffsetSeconds.Value, 3), one.Source))
        );
    }

    [Fact]
    public void A_nurses_button_near_an_onset_is_the_same_seizure()
    {
        var found = Seizures
            .Find(
                Marked(
                    2000,
                    new(190, 0, "seizure"),
                    new(200, 0, "eeg sz start, type B"),
                    new(260, 0, "sz end"),
                    new(1500, 0, "seizure")
                ),
                new()
            )
            .All;
        Assert.Equal(
            [(200, 260, "type b"), (1500, null, null)],
            found.Select(one => (one.OnsetSeconds, one.OffsetSeconds, one.Type))
        );
    }

    [Theory]
    [InlineData(100, 20, 80, false)]
    [InlineData(50, 0, 30, true)]
    [InlineData(10, 0, 5, true)]
    public void The_baseline_is_the_best_available_and_a_lesser_one_is_warned_of(
        double onset,
        double from,
        double to,
        bool warned
    )
    {
        var found = Seizures.Find(Marked(200, new Annotation(onset, 0, "sz onset")), new());
        Assert.Equal(new(from, to), found.All.Single().Baseline);
        Assert.Equal(new(Math.Max(onset - 10, to), onset + 35), found.All.Single().Search);
        Assert.Equal(warned, found.Warnings.Any(warning => warning.Contains("best available")));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_seizure_without_a_usable_baseline_gets_no_indices(double onset) =>
        Assert.Contains(
            "baseline",
            Seizures.Find(Marked(30, new Annotation(onset, 0, "sz onset")), new()).All.Single().LeftOut
        );

    [Theory]
    [InlineData("500", null, null, "lies outside recording 1, which lasts 200 s")]
    [InlineData("-3", null, null, "lies outside")]
    [InlineData("1:30:00", null, null, "not understood")]
    [InlineData("90,5", null, null, "decimal point")]
    [InlineData("2:30", null, null, "not minutes and seconds")]
    [InlineData("90", "60-95", null, "overlaps the seizure")]
    [InlineData("90", "60-10", null, "does not end after it starts")]
    [InlineData("90-100", "150-260", null, "reaches outside")]
    [InlineData("90", null, "20=A1", "no analysed seizure's search window")]
    [InlineData("90", null, "91", "one time and a channel")]
    public void A_wrong_time_is_refused_with_its_cause(string seizure, string? baseline, string? onset, string cause)
    {
        var settings = new AnalysisSettings
        {
            Ictal = new()
            {
                Seizures = [seizure],
                Baselines = baseline is null ? [] : [baseline],
                Onsets = onset is null ? [] : [onset],
            },
        };
        Assert.Contains(cause, Assert.Throws<InputException>(() => Seizures.Find(Marked(200), settings)).Message);
    }

    [Fact]
    public void Seizures_their_aftermath_and_stimulation_stay_out_of_interictal_time()
    {
        var settings = new AnalysisSettings
        {
            Ictal = new()
            {
                Seizures = ["1000-1060", "3000-3030=aura"],
                Skip = ["aura"],
                PostictalSeconds = 300,
            },
        };
        var segments = Segmenter
            .Cut(Marked(4000, new Annotation(2000, 100, "electrical stimulation")), settings, complete: true)
            .Segments.ToLookup(segment => segment.Purpose, segment => segment.Core);
        Assert.Equal(
            [new(0, 990), new(1360, 1999), new(2110, 2990), new(3330, 4000)],
            TimeRanges.Unite(segments[SegmentPurpose.Interictal])
        );
        Assert.Equal(
            [400, 520, 640, 760, 880, 1000],
            segments[SegmentPurpose.PeriIctal].Select(core => core.StartSeconds)
        );
        Assert.Equal([new(990, 1035)], segments[SegmentPurpose.Seizure]);
    }

    [Fact]
    public void Pulses_are_grouped_by_pair_and_current_and_trains_are_left_out()
    {
        var found = Stimuli.Find(
            Marked(
                100,
                new(5, 0, "Stim C01-C02 4mA"),
                new(10, 0, "Stim C03-04 4mA"),
                new(15, 0, "Stim C01-C02 4mA"),
                new(20, 0, "Stim C01-C02 8mA"),
                new(30, 0, "Stim C1-C2"),
                new(30.02, 0, "Stim C1-C2"),
                new(50, 0, "stim end")
            ),
            new() { Stimuli = ["stim"] }
        );
        Assert.Equal(
            [("C1-C2 4 mA", 2), ("C3-C4 4 mA", 1), ("C1-C2 8 mA", 1)],
            found.Runs.Select(run => (run.Label, run.OnsetsSeconds.Count))
        );
        Assert.Contains("2 stimuli were left out", found.Warnings.Single());
        Assert.Throws<InputException>(() => Stimuli.Find(Marked(100), new() { Stimuli = ["stim"] }));
    }

    [Fact]
    public void Subtracting_ranges_keeps_exactly_the_time_in_none_of_them() =>
        Gen.Select(Gen.Int[-5, 50], Gen.Int[0, 9])
            .List[0, 8]
            .ForAll(drawn =>
            {
                var holes = drawn.ConvertAll(one => new TimeRange(one.Item1, one.Item1 + one.Item2));
                var left = TimeRanges.Subtract([new(0, 20), new(25, 50)], holes);
                Assert.All(Enumerable.Range(0, 50), second =>
                    Assert.Equal(
                        second is < 20 or >= 25 && !holes.Any(hole => hole.Contains(second)),
                        left.Any(range => range.Contains(second))
                    )
                );
            });

    private static double Number(string text) => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture);

    private static RecordingEntry[] Marked(double seconds, params Annotation[] notes) =>
        [
            new(
                1,
                "marks",
                Bench.Noise(2, 0.1, 1000).Info with
                {
                    Stretches = [new(new(0, seconds), 0)],
                    Annotations = notes,
                },
                null,
                []
            ),
        ];
}
