using System.Globalization;
using System.Text;

namespace SozMap.Formats.Tests;

/// <summary>Pauses, cuts and splices, in and out.</summary>
public sealed class TimeTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Each_pause_of_a_1200A_file_is_a_gap_and_no_channel_shifts()
    {
        VendorFiles.NihonKohden(folder["a.eeg"], 3, 512, extended: true);
        Append("20190403223012", from: 512);
        Append("20190403223100", from: 768);
        Append("20190403223200", from: 0, channels: 2);
        using var file = RecordingFile.Open(folder["a.eeg"]);
        Assert.Equal([new(0, 2), new(12, 13), new(60, 61)], file.Info.Stretches.Select(stretch => stretch.Time));
        Assert.Equal(
            Enumerable.Range(0, 1024).Select(sample => Planted.Pattern(2, sample)),
            file.ReadPhysical(2).Select(value => Math.Round(value / 0.09765625))
        );
        Assert.Equal(60, Assert.Single(file.Info.Annotations).OnsetSeconds);
        Assert.Contains("1 of its 4 blocks have other inputs", Assert.Single(file.Warnings));

        void Append(string clock, int from, int channels = 3) =>
            File.AppendAllBytes(folder["a.eeg"], VendorFiles.NihonKohdenStretch(clock, channels, from, 256));
    }

    [Fact]
    public void A_block_header_that_samples_spell_off_a_frames_edge_is_no_pause()
    {
        VendorFiles.NihonKohden(folder["a.eeg"], 3, 1024, extended: true);
        Overwrite("a.eeg", ^1002, VendorFiles.NihonKohdenStretch("20190403223012", 3, 0, 0));
        using var file = RecordingFile.Open(folder["a.eeg"]);
        Assert.Equal(new(0, 4), Assert.Single(file.Info.Stretches).Time);
    }

    [Theory]
    [InlineData("000003")]
    [InlineData("000013")]
    public void A_log_entrys_clock_places_it_however_its_count_treats_the_pause(string elapsed)
    {
        VendorFiles.Write(folder["1100.eeg"]);
        Overwrite("1100.LOG", 1064, Encoding.ASCII.GetBytes($"{elapsed}(190403223013)"));
        using var file = RecordingFile.Open(folder["1100.eeg"]);
        Assert.Equal(13, Assert.Single(file.Info.Annotations).OnsetSeconds);
    }

    [Fact]
    public void A_long_nihon_kohden_note_comes_from_the_comment_file_or_is_missed_aloud()
    {
        VendorFiles.Write(folder["1100.eeg"]);
        Overwrite("1100.LOG", 1044, "P_COMMENT\0\0\0\0\0\0\0\0\0\0\0000003(190403223013)"u8.ToArray());
        using (var without = RecordingFile.Open(folder["1100.eeg"]))
            Assert.Contains(".CMT", Assert.Single(without.Warnings));
        File.WriteAllText(
            folder["1100.cmt"],
            new string('\0', 1000) + Comment("20190403223001", "deleted") + Comment("20190403223013", "Surname: onset")
        );
        using var file = RecordingFile.Open(folder["1100.eeg"]);
        Assert.Equal([new(13, 0, "[patient]: onset")], file.Info.Annotations);
        Assert.Empty(file.Warnings);

        static string Comment(string clock, string text) =>
            ($"{clock}250000".PadRight(44, '\0') + text).PadRight(560, '\0');
    }

    [Theory]
    [InlineData("a.edf", "EDGE boundary")]
    [InlineData("a.vhdr", "BAD boundary")]
    [InlineData("a.npx", "boundary")]
    [InlineData("a.edf", "New Segment/")]
    [InlineData("a.set", "Comment/EDGE boundary")]
    [InlineData("a.bdf", "REC START IIB EEG")]
    public void Another_programs_splice_is_a_gap_of_no_length(string name, string text) =>
        Assert.Equal([new(0, 3), new(3, 8)], StretchesWith(name, new(0, 0, text), new(3, 0, text), new(3, 0, text)));

    [Fact]
    public void Filled_in_samples_are_parted_from_real_ones_and_other_notes_part_nothing() =>
        Assert.Equal(
            [new(0, 3), new(3, 5), new(5, 8)],
            StretchesWith("a.edf", new(1, 1, "BAD_blink"), new(3, 2, "BAD_ACQ_SKIP"), new(6, 0, "edge of the bed"))
        );

    [Theory]
    [InlineData("a.edf")]
    [InlineData("a.vhdr")]
    [InlineData("a.set")]
    [InlineData("a.npx")]
    public void A_splice_between_records_and_a_note_across_a_pause_survive_writing(string name)
    {
        const double splice = 257 / 256.0;
        var source = Planted
            .Of(2, 256, 6)
            .With(info =>
                info with
                {
                    Stretches = [new(new(0, splice), 0), new(new(splice, 4), splice), new(new(14, 16), 4)],
                    Annotations = [new(3, 12, "seizure")],
                }
            );
        RecordingWriter.Write(folder[name], source);
        using var file = RecordingFile.Open(folder[name]);
        Assert.Equal([0, splice, 14], file.Info.Stretches.Select(one => one.Time.StartSeconds), (a, b) =>
            Math.Abs(a - b) < 1e-5
        );
        Assert.Equal(12, Assert.Single(file.Info.Annotations, note => note.Text == "seizure").DurationSeconds, 1e-5);
        var second = file.Info.Stretches[1];
        Assert.Equal(Planted.Pattern(1, 257), file.ReadPhysical(1, second.ToStored(second.Time))[0], 0.1);
    }

    [Theory]
    [InlineData(2.5, "640", "Comment/seizure", 12.5, 2)] // MNE-BIDS repeats the file's note, in stored time.
    [InlineData(12.5, "3200", "seizure", 12.5, 2)] // From EDF+D it keeps the note's time, and gives a wrong sample.
    [InlineData(3, "768", "spike", 13, 3)]
    [InlineData(3, "769", "spike", 13, 3)]
    [InlineData(13, "768", "spike", 13, 3)]
    [InlineData(13, "n/a", "spike", 13, 3)]
    public void A_bids_event_after_a_pause_lies_on_its_sample(
        double onset,
        string sample,
        string text,
        double expected,
        int notes
    )
    {
        using var file = WithEvent(onset, sample, text);
        Assert.Equal(expected, Assert.Single(file.Info.Annotations, note => note.FromBids).OnsetSeconds);
        Assert.Equal(notes, file.Info.Annotations.Count);
        Assert.Empty(file.Warnings);
    }

    [Fact]
    public void Bids_onsets_that_could_count_either_way_are_named()
    {
        using var file = WithEvent(3, "n/a", "spike");
        Assert.Contains("'sample'", Assert.Single(file.Warnings));
    }

    [Fact]
    public void A_fifs_bad_channel_is_found_under_its_shortened_name()
    {
        VendorFiles.Fif(folder["a.fif"], 3, 1, longName: number => $"Left hippocampus {number}");
        using var file = RecordingFile.Open(folder["a.fif"]);
        Assert.Equal("Left hippocampus 2", Assert.Single(file.Info.Channels, one => one.BadReason is not null).Label);
    }

    [Fact]
    public async Task Time_marked_bad_is_left_out_of_the_analysis()
    {
        var random = new Random(1);
        var noise = Enumerable.Range(0, 3 * 30_000).Select(_ => 20 * random.NextDouble()).ToArray();
        var source = Planted.Of(3, 1000, 30, (channel, sample) => noise[(3 * sample) + channel]);
        Annotation[] notes = [new(6, 12, "BAD_muscle"), new(20, 5, "badge fell off")];
        RecordingWriter.Write(folder["a.edf"], source.With(info => info with { Annotations = notes }));
        var run = await Sozmap.RunAsync("analyze", folder["a.edf"], "--out", folder["r"], "--detectors", "staba");
        Assert.Contains("mark as BAD", run.Errors);
        Assert.Equal(
            0.3,
            double.Parse(Sozmap.Table(folder["r"], "rates.tsv")[0]["minutes"], CultureInfo.InvariantCulture),
            1e-3
        );
    }

    private RecordingFile WithEvent(double onset, string sample, string text)
    {
        RecordingWriter.Write(folder["sub-1_ieeg.vhdr"], Planted.Paused());
        File.WriteAllText(
            folder["sub-1_events.tsv"],
            $"onset\tduration\ttrial_type\tsample\n{onset}\t0\t{text}\t{sample}\n"
        );
        return RecordingFile.Open(folder["sub-1_ieeg.vhdr"]);
    }

    private List<TimeRange> StretchesWith(string name, params Annotation[] notes)
    {
        RecordingWriter.Write(folder[name], Planted.Of(2, 256, 8).With(info => info with { Annotations = notes }));
        using var file = RecordingFile.Open(folder[name]);
        return [.. file.Info.Stretches.Select(stretch => stretch.Time)];
    }

    private void Overwrite(string name, Index at, byte[] part)
    {
        var bytes = File.ReadAllBytes(folder[name]);
        part.CopyTo(bytes.AsSpan(at));
        File.WriteAllBytes(folder[name], bytes);
    }
}
