using System.Text.Json.Nodes;
using SozMap.Contracts.Recordings;

namespace SozMap.Formats.Tests;

public sealed class CommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Convert_drops_the_patient_and_the_date_unless_told_to_keep_them()
    {
        VendorFiles.Write(folder["a.trc"]);
        await Succeeds("convert", folder["a.trc"], folder["plain.edf"]);
        await Succeeds("convert", folder["a.trc"], folder["kept.edf"], "--keep-personal");
        using RecordingFile plain = RecordingFile.Open(folder["plain.edf"]),
            kept = RecordingFile.Open(folder["kept.edf"]);
        Assert.DoesNotContain("Surname", await File.ReadAllTextAsync(folder["plain.edf"]));
        Assert.Equal(
            (new DateTime(1985, 7, 1, 22, 30, 34, 531, 250), new DateTime(2019, 4, 3, 22, 30, 34, 531, 250), "Surname"),
            (plain.Start, kept.Start, kept.Patient.Name)
        );
    }

    [Fact]
    public async Task Convert_derives_splits_and_skips_the_gap()
    {
        RecordingWriter.Write(folder["a.vhdr"], Planted.Paused());
        await Succeeds(
            "convert",
            folder["a.vhdr"],
            folder["out/e.set"],
            "--montage",
            "bipolar",
            "--channels",
            "A2,A3",
            "--start",
            "1",
            "--split",
            "2"
        );
        Assert.Equal(
            ["e_001.set", "e_002.set", "e_003.set"],
            RecordingFile.Find([folder["out"]]).Select(Path.GetFileName)
        );
        using var second = RecordingFile.Open(folder["out/e_002.set"]);
        Assert.Equal(
            ("A2-A3", new Annotation(0.5, 0.25, "seizure")),
            (Assert.Single(second.Info.Channels).Name, Assert.Single(second.Info.Annotations))
        );
        Assert.Equal(
            Enumerable
                .Range(512, 256)
                .Select(sample => (float)(Planted.Pattern(1, sample) - Planted.Pattern(2, sample))),
            second.ReadPhysical(0)
        );
    }

    [Fact]
    public async Task Convert_removes_mains_across_the_seams_of_segments_and_never_overwrites_its_input()
    {
        var noise = Noise(2 * 30_000);
        RecordingWriter.Write(
            folder["a.vhdr"],
            Planted.Of(2, 1000, 30, (channel, sample) =>
                noise[(2 * sample) + channel] + (100 * Math.Sin(Math.Tau * 150 * sample / 1000))
            )
        );
        await File.WriteAllTextAsync(folder["s.json"], """{ "time": { "segment_seconds": 12 } }""");
        await Succeeds("convert", folder["a.vhdr"], folder["b.vhdr"], "--denoise", "--settings", folder["s.json"]);
        using var clean = RecordingFile.Open(folder["b.vhdr"]);
        Assert.InRange(
            clean
                .ReadPhysical(1)
                .Select((value, sample) => Math.Abs(value - noise[(2 * sample) + 1]))
                .Take(1000..^1000)
                .Max(),
            0,
            8
        );
        Assert.Equal(2, (await Sozmap.RunAsync("convert", folder["a.eeg"], folder["a.vhdr"])).Code);
    }

    [Fact]
    public async Task A_ripple_in_meg_is_found_in_femtotesla_and_exported_at_its_place()
    {
        var noise = Noise(3 * 20_000);
        var source = Planted.Of(3, 1000, 20, (channel, sample) =>
            noise[(3 * sample) + channel]
            + (
                channel == 1
                    ? 200 * Math.Exp(-Math.Pow((sample - 15_000) / 20.0, 2)) * Math.Sin(Math.Tau * 130 * sample / 1000)
                    : 0
            )
        );
        RecordingWriter.Write(
            folder["a.set"],
            source.With(info =>
                info with
                {
                    Channels =
                    [
                        .. info.Channels.Select(channel => channel with { Type = ChannelType.Meg, Unit = "fT" }),
                    ],
                    Stretches = [new(new(0, 10), 0), new(new(100, 110), 10)],
                }
            )
        );
        await Succeeds("analyze", folder["a.set"], "--out", folder["r"], "--detectors", "hilbert");
        var found = Assert.Single(Sozmap.Table(folder["r"], "events.tsv"), row => row["type"] == "ripple");
        Assert.Equal("A2", found["channel"]);
        Assert.InRange(
            double.Parse(found["amplitude_uv"], System.Globalization.CultureInfo.InvariantCulture),
            150,
            450
        );

        await Succeeds("export", folder["r"], "--format", "mne", "--types", "ripple", "--out", folder["a.txt"]);
        Assert.Matches(@"^14\.9\d*,0\.\d+,ripple/hilbert/A2$", (await File.ReadAllLinesAsync(folder["a.txt"]))[^1]);
        await Succeeds("export", folder["r"], "--format", "bids", "--out", folder["bids"]);
        Assert.Contains(
            Sozmap.Table(folder["bids/sub-01/ieeg"], "sub-01_task-monitoring_run-1_desc-sozmap_events.tsv"),
            row =>
                row["onset"] is ['1', '4', '.', '9', ..]
                && row["sample"] is ['1', '4', '9', _, _]
                && row["elapsed"].StartsWith("104.9", StringComparison.Ordinal)
        );
        await Succeeds("export", folder["r"], "--format", "mat", "--band", "100-200", "--out", folder["a.mat"]);
        using (var draft = new Reading.Draft(folder["a.mat"]))
            Assert.Equal(104, Matlab.Mat5.Open(draft, draft.Open(draft.Path)).Field("time_s").Number.Value, 0.1);

        var other = await Sozmap.RunAsync(
            "export",
            folder["r"],
            "--format",
            "mrk",
            "--out",
            folder["a.mrk"],
            "--recording",
            VendorFiles.Write(folder["a.trc"])
        );
        Assert.Contains("not a recording of the analysis", other.Errors);
        Assert.Equal(
            2,
            (await Sozmap.RunAsync("export", folder["r"], "--format", "edf", "--out", folder["a.fdt"])).Code
        );
    }

    [Fact]
    public async Task Info_gives_the_contracts_keys_and_no_name()
    {
        var output = await Succeeds("info", VendorFiles.Write(folder["a.trc"]), "--json");
        var info = JsonNode.Parse(output);
        Assert.Equal(
            (14, "A3", 256, 13),
            (
                (int)info["seconds"],
                (string)info["channels"][2]["name"],
                (int)info["channels"][2]["rate_hz"],
                (int)info["annotations"][1]["onset"]
            )
        );
        Assert.DoesNotContain("Surname", output);
    }

    private static double[] Noise(int count)
    {
        var random = new Random(1);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(_ => 10 * (random.NextDouble() + random.NextDouble() + random.NextDouble() - 1.5)),
        ];
    }

    private static async Task<string> Succeeds(params string[] words)
    {
        var outcome = await Sozmap.RunAsync(words);
        Assert.True(outcome.Code == 0, outcome.Errors);
        return outcome.Output;
    }
}
