using CsCheck;
using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Recordings;
using SozMap.Contracts.Settings;
using SozMap.Pipeline;
using SozMap.Timeline;

namespace SozMap.Cli.Tests;

/// <summary>Timelines, segments and work keys of files that follow each other.</summary>
public class StayClockTests
{
    private const double RateHz = 1000;

    private static readonly RecordingInfo Template = Bench.Noise(3, 0.1, RateHz).Info;

    private static readonly Annotation[] Notes =
    [
        new(30, 0, "Sleep stage N2"),
        new(700, 0, "Sleep stage W"),
        new(1000.25, 0, "Seizure onset"),
        new(1070, 0, "Seizure end"),
    ];

    [Fact]
    public void Wherever_the_files_end_the_segments_are_the_same_and_cover_the_time_once() =>
        Gen.Select(Gen.Int[1, 1_999_999].Array[1, 6], Gen.Int[0, 86_399])
            .ForAll(
                (cutsMs, clockSeconds) =>
                {
                    var cut = OnOneAxis(Files(2000, clockSeconds, [.. cutsMs.Select(ms => ms / 1000.0)], Notes));
                    Assert.Equal(OnOneAxis(Files(2000, clockSeconds, [500], Notes)), cut);

                    // All but the 10 s before the seizure, its 69.75 s and the 600 s after it.
                    var interictal = cut.Where(one => one.Purpose == SegmentPurpose.Interictal);
                    Assert.Equal(2000 - 679.75, interictal.Sum(one => one.Core.Seconds), 3);
                },
                40
            );

    [Fact]
    public void A_seizure_takes_its_baseline_from_the_file_before_and_its_end_from_the_file_after()
    {
        var seizure = TimelineReader.Read(Files(2000, 0, [994, 1020], Notes), new(), true).Seizures.Single();
        Assert.Equal((2, 6.25, 76), (seizure.Recording, seizure.OnsetSeconds, seizure.OffsetSeconds));
        Assert.Equal(new(-73.75, -13.75), seizure.Baseline);
        Assert.Equal(new(-3.75, 41.25), seizure.Search);
    }

    [Fact]
    public void An_onset_noted_or_typed_past_its_files_end_lies_in_the_next_file_and_counts_once()
    {
        var files = Files(400, 0, [200], new Annotation(250, 0, "Seizure onset"));
        var early = files[0] with { Info = files[0].Info with { Annotations = [new(250, 0, "Seizure onset")] } };
        var silent = files[1] with { Info = files[1].Info with { Annotations = [] } };
        AnalysisSettings typed = new() { Ictal = new() { Seizures = ["1:250"] } };
        Assert.All(
            [
                TimelineReader.Read([early, silent], new(), true),
                TimelineReader.Read([early, files[1]], new(), true),
                TimelineReader.Read(files, typed, true),
            ],
            timeline => Assert.Equal([(2, 50.0)], timeline.Seizures.Select(one => (one.Recording, one.OnsetSeconds)))
        );
    }

    [Theory]
    [InlineData(0, 670)]
    [InlineData(5, 670)]
    [InlineData(3600, 170)]
    public void A_sleep_stage_goes_on_into_the_next_file_unless_a_long_pause_parts_them(double pause, double seconds)
    {
        var files = Files(900, 0, [200], Notes[..2]);
        files[1] = files[1] with { ClockSeconds = 200 + pause };
        var segments = Segmenter.Cut(files, new() { Time = new() { Include = ["N2"] } }, true).Segments;
        Assert.Equal(seconds, segments.Sum(segment => segment.Core.Seconds));
    }

    [Fact]
    public void Across_a_change_of_channels_time_goes_on_but_no_sample_is_read()
    {
        var files = Files(2000, 0, [994, 1060], Notes);
        files[0] = files[0] with { Info = files[0].Info with { Channels = [.. Template.Channels.Skip(1)] } };
        var stay = Stay.Of(files);
        var segments = Segmenter.Cut(stay, new(), true).Segments;
        Assert.DoesNotContain(segments, segment => stay.FilesOf(segment).Numbers is [1, _, ..]);
        var interictal = segments.Where(segment => segment.Purpose == SegmentPurpose.Interictal);
        Assert.Equal(2000 - 679.75, interictal.Sum(segment => segment.Core.Seconds));
    }

    [Fact]
    public void Left_out_time_is_no_baseline_no_epoch_and_no_index()
    {
        var files = Files(2000, 0, [], Notes);
        AnalysisSettings Without(params string[] times) => new() { Time = new() { Exclude = times } };
        TimeRange[] leftOut = [new(950, 960), new(1020, 1030)];
        var settings = Without("950-960", "1020-1030");

        var seizure = TimelineReader.Read(files, settings, true).Seizures.Single();
        Assert.Equal(new(960, 980.25), seizure.Baseline);
        Assert.Equal(new(990.25, 1020), seizure.Search);
        Assert.Equal(new TimeRange(960, 1020), seizure.Bounds);
        Assert.DoesNotContain(Segmenter.Cut(files, settings, true).Segments, one =>
            leftOut.Any(one.Statistics.Overlaps)
        );

        Assert.Contains("left out", TimelineReader.Read(files, Without("990-1010"), true).Seizures.Single().LeftOut);
        var given = settings with { Ictal = new() { Baselines = ["900-955"] } };
        Assert.Contains("leaves out", Assert.Throws<InputException>(() => Segmenter.Cut(files, given, true)).Message);
    }

    [Fact]
    public void A_file_that_arrives_late_changes_only_the_work_that_touches_it()
    {
        const double FileSeconds = 3601.333;
        var files = Files(
            6 * FileSeconds,
            80_017,
            [.. Enumerable.Range(1, 5).Select(index => index * FileSeconds)],
            new Annotation(1000, 0, "Seizure onset"),
            new Annotation((4 * FileSeconds) + 5, 0, "Seizure onset")
        );

        // Headers state starts to the second.
        files = Array.ConvertAll(files, file => file with { ClockSeconds = Math.Floor(file.ClockSeconds.Value) });
        var all = KeysOf(files);
        foreach (var late in new[] { files[0], files[2], files[5] })
        {
            var before = KeysOf(files.Except([late]));
            var fresh = all.Where(work => !before.ContainsKey(work.Key)).ToList();
            Assert.InRange(fresh.Count, 25, 34);
            Assert.All(fresh, work => Assert.Contains(late.Id, work.Value));
        }
    }

    [Fact]
    public void An_alias_joins_two_names_and_leaves_other_files_work_alone()
    {
        var files = Files(900, 0, [300, 600]);
        files[2] = files[2] with { Info = new Aliases(["A=NEW"]).Rename(files[2].Info) };
        Assert.Contains("`stay.aliases` NEW=A.", ChannelChanges.Of(Stay.Of(files)).Single());

        StaySettings joined = new() { Aliases = ["new=A"] };
        Assert.Empty(ChannelChanges.Of(Stay.Of(files, joined)));
        Assert.Equal(Seam.Seamless, Stay.Of(files, joined).SeamBefore(3));
        var before = KeysOf(files);
        Assert.All(KeysOf(files, joined), work =>
            Assert.Equal(!work.Value.Contains(files[2].Id), before.ContainsKey(work.Key))
        );
        Assert.Throws<InputException>(() => Stay.Of(files, new() { Aliases = ["A1=A2"] }));
    }

    [Fact]
    public void Every_tile_is_known_as_one_and_a_segment_that_a_seizure_shortens_is_not()
    {
        var stay = Stay.Of(Files(2000, 77, [333.3, 994], Notes));
        var segments = Segmenter.Cut(stay, new(), true).Segments;
        var tiles = SurveyGrid.Tiles(stay, new(), true, segments);
        Assert.Equal(2000, tiles.Sum(tile => tile.Core.Seconds), 4);

        // Eight end by second 883, before the seizure, and three start from second 1723, after the postictal time.
        Assert.Equal(11, tiles.Intersect(segments).Count());
        Assert.All(segments, one => Assert.Equal(tiles.Contains(one), SurveyGrid.IsTile(one, stay, new())));
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 0.5)]
    public async Task Samples_run_across_a_seam_whatever_each_files_scale(double firstGain, double secondGain)
    {
        var whole = Bench.Noise(3, 20, RateHz);
        Bench[] parts = [Part(..7333, firstGain), Part(7333.., secondGain)];
        RecordingEntry[] files = [new(1, "a", parts[0].Info, 100, []), new(2, "b", parts[1].Info, 107, [])];
        var analysis = Planner.Create("site", "patient", new(), files, []);
        TimeRange time = new(-4, 6);
        Segment segment = new()
        {
            Recording = 2,
            Core = time,
            Statistics = time,
            Padded = time,
        };

        var joined = await new Source(parts).OpenAsync(analysis, segment, default);
        var stored = joined.Info.Stretches.Single().ToStored(time);
        Assert.Equal(whole.Traces[1][3333..13_333], joined.ReadPhysical(1, stored));

        Bench Part(Range samples, double gain)
        {
            var traces = whole.Traces.Select(trace => Array.ConvertAll(trace[samples], uv => (float)(uv / gain)));
            var part = new Bench([.. traces], RateHz);
            part.Info = part.Info with { Channels = [.. part.Info.Channels.Select(one => one with { Gain = gain })] };
            return part;
        }
    }

    /// <summary>Files that continue each other, each with the notes that fall into it.</summary>
    private static RecordingEntry[] Files(double seconds, double clockSeconds, double[] cuts, params Annotation[] notes)
    {
        double[] edges = [0, .. cuts.Distinct().Order(), seconds];
        return
        [
            .. edges
                .Zip(edges.Skip(1), (start, end) => new TimeRange(start, end))
                .Select(
                    (time, index) =>
                    {
                        var own = notes.Where(note => time.Contains(note.OnsetSeconds));
                        var info = Template with
                        {
                            Stretches = [new(new(0, time.Seconds), 0)],
                            Annotations =
                            [
                                .. own.Select(note =>
                                    note with
                                    {
                                        OnsetSeconds = note.OnsetSeconds - time.StartSeconds,
                                    }
                                ),
                            ],
                        };
                        return new RecordingEntry(
                            index + 1,
                            $"file{index}",
                            info,
                            clockSeconds + time.StartSeconds,
                            []
                        );
                    }
                ),
        ];
    }

    /// <summary>In the first file's seconds, to the sample.</summary>
    private static List<Segment> OnOneAxis(RecordingEntry[] files)
    {
        var stay = Stay.Of(files);
        static TimeRange Rounded(TimeRange time) =>
            new(Math.Round(time.StartSeconds, 3), Math.Round(time.EndSeconds, 3));
        return
        [
            .. from cut in Segmenter.Cut(stay, new(), true).Segments
            let segment = stay.InRun(cut)
            orderby segment.Purpose, segment.Core.StartSeconds
            select segment with
            {
                Core = Rounded(segment.Core),
                Statistics = Rounded(segment.Statistics),
                Padded = Rounded(segment.Padded),
                Reach = null,
                EpisodeDigest = null,
            },
        ];
    }

    /// <summary>
    /// Each segment's key with the ids of the files that it reads, as a server plans files in any order.
    /// </summary>
    private static Dictionary<string, string[]> KeysOf(IEnumerable<RecordingEntry> files, StaySettings settings = null)
    {
        var arrived = files
            .Reverse()
            .Select(file => file with { Origin = new("key", file.ClockSeconds, new(null, null, null)) });
        var analysis = Planner.Create(
            "site",
            "patient",
            new() { Stay = settings ?? new() },
            StayOrder.Of(arrived).Recordings,
            []
        );
        var stay = Stay.Of(analysis);
        return Planner
            .PlanProvisionally(analysis, complete: true)
            .Segments.ToDictionary(
                segment =>
                    segment.IsEpisode ? WorkKeys.EpisodeResult(analysis, segment) : WorkKeys.Plan(analysis, segment),
                segment => stay.FilesOf(segment).Numbers.Select(number => stay.Recording(number).Id).ToArray()
            );
    }

    private sealed class Source(Bench[] parts) : IRecordingSource
    {
        public Task<IRecording> OpenAsync(Analysis analysis, int recording, CancellationToken cancellation) =>
            Task.FromResult<IRecording>(parts[recording - 1]);
    }
}
