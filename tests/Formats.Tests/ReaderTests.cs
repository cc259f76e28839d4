using CsCheck;
using SozMap.Contracts;
using SozMap.Contracts.Recordings;

namespace SozMap.Formats.Tests;

public sealed class ReaderTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public static TheoryData<string> Layouts => [.. VendorFiles.Names];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Layouts))]
    public void Any_range_of_any_channel_holds_the_planted_values(string name)
    {
        using var file = RecordingFile.Open(VendorFiles.Write(folder[name], channels: 40, seconds: 6));
        var step = name.EndsWith(".eeg", StringComparison.Ordinal) ? 0.09765625 : 1;
        Assert.Equal((40, 6.0), (file.Info.Channels.Count, file.Info.StoredSeconds));
        Assert.All(file.Info.Channels, channel =>
            Assert.Equal((256.0, "uV", true), (channel.RateHz, channel.Unit, channel.IsBrain))
        );
        Gen.Select(Gen.Int[0, 39], Gen.Int[0, 1536], Gen.Int[0, 1536])
            .ForAll(
                (channel, a, b) =>
                {
                    var values = file.ReadPhysical(channel, new(Math.Min(a, b) / 256.0, Math.Max(a, b) / 256.0));
                    Assert.Equal(Math.Abs(a - b), values.Length);
                    Assert.All(values, (value, index) =>
                        Assert.Equal(step * Planted.Pattern(channel, Math.Min(a, b) + index), value, 0.02)
                    );
                },
                cases: 40
            );
    }

    [Theory]
    [InlineData("a.trc", "[patient] wakes")]
    [InlineData("1100.eeg", "[patient] wakes")]
    [InlineData("a.fif", "a:b")]
    public void A_note_after_a_pause_keeps_its_place(string name, string text)
    {
        using var file = RecordingFile.Open(VendorFiles.Write(folder[name]));
        Assert.Equal([new(new(0, 2), 0), new(new(12, 14), 2)], file.Info.Stretches);
        Assert.Equal((13.0, text), (file.Info.Annotations[^1].OnsetSeconds, file.Info.Annotations[^1].Text));
        Assert.Empty(file.Warnings);
    }

    [Fact]
    public void A_micromed_clip_gives_its_own_start_and_triggers_inside_the_data()
    {
        using var file = RecordingFile.Open(VendorFiles.Write(folder["a.trc"]));
        Assert.Equal(new DateTime(2019, 4, 3, 22, 30, 15).AddSeconds(5000 / 256.0), file.Start);
        Assert.Equal(["Trigger 7", "[patient] wakes"], file.Info.Annotations.Select(note => note.Text));
    }

    [Fact]
    public void A_split_fif_is_one_recording_and_its_missing_part_is_named()
    {
        VendorFiles.Fif(folder["b.fif"], 3, 1, next: "/elsewhere/b-1.fif");
        Assert.Contains("b-1.fif", Assert.Throws<InputException>(() => RecordingFile.Open(folder["b.fif"])).Message);
        VendorFiles.Fif(folder["b-1.fif"], 3, 1, fromSecond: 1);
        using var file = RecordingFile.Open(Assert.Single(RecordingFile.Find([folder.Root])));
        Assert.Equal(Planted.Pattern(2, 511), file.ReadPhysical(2)[^1], 0.01);
        Assert.Equal([null, "marked bad in the file", null], file.Info.Channels.Select(channel => channel.BadReason));
    }

    [Theory]
    [InlineData("a.vhdr", "a.eeg")]
    [InlineData("a.set", "a.fdt")]
    [InlineData("a.npx", "a.bin")]
    [InlineData("1100.eeg", "1100.21E")]
    public void A_companion_opens_its_recording_and_is_named_when_missing(string name, string companion)
    {
        VendorFiles.Write(folder[name]);
        Assert.Equal([folder[name]], RecordingFile.Find([folder[companion], folder.Root]));
        File.Delete(folder[companion]);
        Assert.Contains(companion, Assert.Throws<InputException>(() => RecordingFile.Open(folder[name])).Message);
    }

    [Theory]
    [InlineData("../a.eeg")]
    [InlineData(@"..\a.eeg")]
    [InlineData(null)]
    public void A_name_in_a_header_stays_in_its_folder(string? stated)
    {
        var header = File.ReadAllText(VendorFiles.Write(folder["a.vhdr"]));
        Directory.CreateDirectory(folder["inner"]);
        File.WriteAllText(
            folder["inner/a.vhdr"],
            header.Replace("DataFile=a.eeg", $"DataFile={stated ?? folder["a.eeg"]}")
        );
        Assert.Contains(
            "needs a.eeg",
            Assert.Throws<InputException>(() => RecordingFile.Open(folder["inner/a.vhdr"])).Message
        );
    }

    [Fact]
    public void Renamed_files_are_found_by_the_headers_own_name()
    {
        VendorFiles.Write(folder["a.vhdr"]);
        foreach (var extension in new[] { ".vhdr", ".vmrk", ".eeg" })
            File.Move(folder[$"a{extension}"], folder[$"night{extension.ToUpperInvariant()}"]);
        using var file = RecordingFile.Open(folder["night.VHDR"]);
        Assert.Equal(("note", 2), (file.Info.Annotations[0].Text, file.Warnings.Count));
    }

    [Theory]
    [InlineData("a.edf")]
    [InlineData("a.trc")]
    [InlineData("a.fif")]
    [InlineData("1100.eeg")]
    public void A_cut_off_file_is_read_as_far_as_it_goes_whatever_its_extension(string name)
    {
        File.WriteAllBytes(
            Path.ChangeExtension(folder[name], ".xyz"),
            File.ReadAllBytes(VendorFiles.Write(folder[name]))[..^301]
        );
        using var file = RecordingFile.Open(Path.ChangeExtension(folder[name], ".xyz"));
        Assert.InRange(file.Info.StoredSeconds, 3, 3.99);
        Assert.Contains("cut off", Assert.Single(file.Warnings));
    }

    [Fact]
    public void A_growing_edf_gains_its_records_gaps_and_notes()
    {
        EdfWriter.Write(folder["whole.edf"], Planted.Paused());
        var bytes = File.ReadAllBytes(folder["whole.edf"]);
        File.WriteAllBytes(folder["a.edf"], bytes[..(bytes.Length / 2)]);
        using var early = RecordingFile.Open(folder["a.edf"]);
        File.AppendAllBytes(folder["a.edf"], bytes[(bytes.Length / 2)..]);
        using var late = early.Reopen();
        Assert.Equal((1.0, 14.0), (early.Info.Seconds, late.Info.Seconds));
        Assert.Equal(Planted.Paused().Info.Annotations, late.Info.Annotations);
    }

    [Fact]
    public void Samples_beyond_four_gigabytes_are_reached()
    {
        VendorFiles.Write(folder["a.vhdr"], channels: 4);
        using (var samples = File.OpenWrite(folder["a.eeg"]))
        {
            samples.Position = (5L << 30) - 4;
            samples.Write(BitConverter.GetBytes(42f));
        }
        using var file = RecordingFile.Open(folder["a.vhdr"]);
        Assert.Equal(42, file.ReadPhysical(3, new(file.Info.Seconds - 1, file.Info.Seconds))[^1]);
    }

    [Fact]
    public void Bids_sidecars_supply_types_status_mains_events_and_labels()
    {
        var stem = Path.Combine(folder.Root, "sub-1", "ieeg", "sub-1_task-rest");
        RecordingWriter.Write(
            $"{stem}_ieeg.vhdr",
            Planted.Of(3, 256, 4).With(info => info with { Annotations = [new(1, 0, "sz onset")] })
        );
        File.WriteAllText(folder["task-rest_ieeg.json"], """{ "PowerLineFrequency": 60 }""");
        File.WriteAllText(
            $"{stem}_channels.tsv",
            "name\ttype\tstatus\tstatus_description\nA01\tSEEG\tgood\tresect,soz\nA02\tSEEG\tbad\tn/a\nA03\tECG\tgood\tn/a\n"
        );
        File.WriteAllText($"{stem}_events.tsv", "onset\tduration\ttrial_type\n1.0\tn/a\tsz onset\n");
        File.WriteAllText($"{stem}2_events.tsv", "onset\tduration\ttrial_type\n2.0\t0\tanother task\n");
        File.WriteAllText(
            folder["sub-1/ieeg/sub-1_space-ACPC_electrodes.tsv"],
            "name\tx\ty\tz\tsoz\nA02\t1\t2\t3\tyes\n"
        );
        using var file = RecordingFile.Open(Assert.Single(RecordingFile.Find([folder["sub-1"]])));
        Assert.Equal(
            [(ChannelType.Seeg, false), (ChannelType.Seeg, true), (ChannelType.Ecg, false)],
            file.Info.Channels.Select(channel => (channel.Type, channel.BadReason is not null))
        );
        Assert.Equal(60, file.Info.MainsHz);
        Assert.Equal([new(1, 0, "sz onset", true)], file.Info.Annotations);
        Assert.Equal(["A1", "A2"], file.SozLabels);
        Assert.Equal(["A1"], file.ResectedLabels);
        Assert.EndsWith("electrodes.tsv", file.ElectrodesFile);
    }
}
