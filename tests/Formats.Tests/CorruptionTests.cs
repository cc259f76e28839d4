using System.Text;
using SozMap.Contracts;
using SozMap.Contracts.Recordings;
using SozMap.Contracts.Settings;
using SozMap.Exports;
using SozMap.Methods;
using SozMap.Methods.Hfo;
using SozMap.Tables;

namespace SozMap.Formats.Tests;

/// <summary>Damage ends in a result or an <see cref="InputException"/>. Memory is bounded by what the thread allocates.</summary>
public sealed class CorruptionTests : IDisposable
{
    private const long MostAllocatedBytes = 400 << 20;
    private static readonly int Rounds = int.TryParse(
        Environment.GetEnvironmentVariable("SOZMAP_CORRUPTION_ROUNDS"),
        out var rounds
    )
        ? rounds
        : 150;
    private static readonly byte[][] Poisons =
    [
        [0, 0, 0, 0],
        [255, 255, 255, 255],
        [255, 255, 255, 127],
        [127, 255, 255, 255],
        [128],
        "-1"u8.ToArray(),
        "9e99"u8.ToArray(),
        "99999999"u8.ToArray(),
    ];
    private readonly ScratchFolder folder = new();

    public static TheoryData<string> Layouts => [.. VendorFiles.Names];

    public static TheoryData<string> ResearchLayouts => [.. ResearchFiles.Names];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Layouts))]
    public void A_damaged_recording(string name)
    {
        VendorFiles.Write(folder[name]);
        Survives(Rounds, () => ReadEnds(folder[name]));
    }

    [Theory]
    [MemberData(nameof(ResearchLayouts))]
    public void A_damaged_archive_or_research_recording(string name)
    {
        // PureHDF reserves whatever size a damaged field claims before it reads, so NWB has no bound on allocation.
        var isBounded = Path.GetExtension(name) != ".nwb";
        ResearchFiles.Write(folder[name]);
        Survives(Rounds, () => ReadEnds(folder[name]), isBounded);
    }

    [SharedTheory]
    [InlineData("eeglab/test_raw_h5.set", "eeglab/test_raw.fdt")]
    [InlineData("eeglab/test_raw_event_duration.set")]
    [InlineData("eeglab/test_raw_hdf5.set")]
    [InlineData("edf/edfPlusD.edf")]
    [InlineData("fif/test_ctf_comp_raw.fif")]
    [InlineData("micromed/File_micromed_1.TRC")]
    public void A_damaged_real_recording(params string[] names)
    {
        foreach (var name in names)
            File.WriteAllBytes(folder[Path.GetFileName(name)], File.ReadAllBytes(SharedData.PathOf($"formats/{name}")));
        Survives(Rounds / 10, () => ReadEnds(folder[Path.GetFileName(names[0])]));
    }

    [Fact]
    public void Damaged_bids_sidecars()
    {
        VendorFiles.Write(folder["sub-1_ieeg.edf"]);
        File.WriteAllText(folder["sub-1_ieeg.json"], """{ "PowerLineFrequency": 60 }""");
        File.WriteAllText(folder["sub-1_channels.tsv"], "name\ttype\tstatus\nA1\tSEEG\tgood\nA2\tSEEG\tbad\n");
        File.WriteAllText(folder["sub-1_events.tsv"], "onset\tduration\ttrial_type\n1.0\t2\tseizure\n");
        Survives(Rounds, () => ReadEnds(folder["sub-1_ieeg.edf"]));
    }

    [Theory]
    [InlineData("a.csv")]
    [InlineData("a.xlsx")]
    public void A_damaged_table(string name)
    {
        using (var stream = File.Create(folder[name]))
        {
            using var book = name == "a.xlsx" ? new Workbook(stream) : null;
            book?.Add(
                "a",
                ["name", "x", "y", "z"],
                [
                    ["A1", 1.5, 2.0, 3.0],
                ]
            );
            stream.Write(book is null ? Encoding.UTF8.GetBytes("Title\nname;x;y;z\n\"A’1\";1,5;2;3\nA2;4;5;6\n") : []);
        }
        Survives(Rounds, () =>
        {
            NameList.Read(folder[name]);
            ElectrodeTable.Read(folder[name]);
        });
    }

    [Fact]
    public void Damaged_settings()
    {
        File.WriteAllText(
            folder["a.json"],
            """{ "time": { "segment_seconds": 60, "include": ["N2"] }, /* why */ "cleaning": { "montage": "bipolar", "grid": { "rows": 8, "columns": 8 } } }"""
        );
        Survives(Rounds, () => SettingsFile.Read<AnalysisSettings>(folder["a.json"]).Validate());
    }

    private static void ReadEnds(string path)
    {
        RecordingFile.IsRecording(path);
        using var file = RecordingFile.Open(path);
        var seconds = file.Info.StoredSeconds;
        foreach (var range in new TimeRange[] { new(0, Math.Min(1, seconds)), new(Math.Max(0, seconds - 1), seconds) })
        {
            using var block = new SampleBlock(file.Info, range);
            file.Read(block);
        }
    }

    private void Survives(int rounds, Action read, bool isBounded = true)
    {
        read();
        var files = Directory
            .GetFiles(folder.Root, "*", SearchOption.AllDirectories)
            .Order()
            .Select(path => (Path: path, Bytes: File.ReadAllBytes(path)))
            .ToList();
        var refused = 0;
        foreach (var seed in Enumerable.Range(0, rounds))
        {
            var random = new Random(seed);
            var (path, whole) = files[random.Next(files.Count)];
            File.WriteAllBytes(path, Damage(whole, random));
            var before = GC.GetAllocatedBytesForCurrentThread();
            var error = Record.Exception(read);
            Assert.True(error is null or InputException, $"Seed {seed}, {Path.GetFileName(path)}: {error}");
            Assert.True(
                !isBounded || GC.GetAllocatedBytesForCurrentThread() - before < MostAllocatedBytes,
                $"Seed {seed} allocates too much."
            );
            refused += error is null ? 0 : 1;
            File.WriteAllBytes(path, whole);
        }
        Assert.True(refused > 0 || rounds < 100, "No damage was noticed, so the test reaches nothing.");
    }

    /// <summary>Headers lie early in a file, so places are drawn from a random prefix.</summary>
    private static byte[] Damage(byte[] whole, Random random)
    {
        var bytes = whole.ToArray();
        if (random.Next(5) == 0)
            return bytes[..Place()];
        for (var hits = random.Next(1, 6); hits > 0; hits--)
        {
            var at = Place();
            var poison = random.Next(2) == 0 ? [(byte)random.Next(256)] : Poisons[random.Next(Poisons.Length)];
            poison.AsSpan(0, Math.Min(poison.Length, bytes.Length - at)).CopyTo(bytes.AsSpan(at));
        }
        return bytes;

        int Place() => random.Next(Math.Min(bytes.Length, 256 << random.Next(12)));
    }
}
