using System.Globalization;
using System.Xml.Linq;
using SozMap.Contracts.Anatomy;
using SozMap.Formats;
using SozMap.Imaging;
using SozMap.Imaging.Files;
using SozMap.Simulation;

namespace SozMap.Localization.Tests;

public sealed class LocalizeCommandTests : IDisposable
{
    private static readonly PlantedShaft[] Shafts =
    [
        new(new(-20, -10, -18), new(-1, 0, 0.05), PlantedShaft.Even(10)),
        new(new(12, 25, 10), new(1, 0.1, 0.2), PlantedShaft.Even(8, 5)),
    ];

    private readonly ScratchFolder scratch = new();

    [Fact]
    public async Task Images_and_a_plan_lead_to_findings_on_the_brain()
    {
        var toCt = Affine.Shift(new(30, -80, 120)) * Affine.Rotation(new(-0.2, 0.1, 0.15));
        string[] images =
        [
            Write("ct.nii.gz", Phantom.Ct(Phantom.GridOf(new(-0.9, 0.9, 1), toCt.Origin), toCt, Shafts)),
            "--t1",
            Write("mri.nii.gz", Phantom.T1(2)),
            "--atlas",
            Write("aparc+aseg.nii.gz", Phantom.Atlas()),
        ];
        File.WriteAllText(
            scratch["plan.csv"],
            "name,entry_x,entry_y,entry_z,target_x,target_y,target_z\nA,-70,-10,-15,-20,-10,-18\n<b>,70,31,22,12,25,10\n"
        );
        await SucceedAsync(["localize", .. images, "--plan", scratch["plan.csv"], "--out", scratch["found"]]);
        var rows = Sozmap.Table(scratch["found"], "electrodes.tsv").OrderBy(row => row["group"] != "A").ToList();
        Assert.Equal(18, rows.Count);
        Assert.All(rows.Zip(Shafts.SelectMany(shaft => shaft.Contacts)), pair =>
            Assert.InRange(Position(pair.First).DistanceTo(pair.Second), 0, 0.7)
        );
        Assert.Equal(("A1", "Left-Hippocampus", "white"), (rows[0]["name"], rows[0]["label"], rows[6]["tissue"]));
        Assert.Contains("of the T1", File.ReadAllText(scratch["found/coordsystem.json"]), StringComparison.Ordinal);
        Assert.InRange(VolumeFile.Read(scratch["found/ct.nii.gz"]).At(new(0, 0, 59)), 800, 1500); // The skull, where the T1 has it.
        Assert.Empty(XDocument.Load(scratch["found/report.html"]).Descendants("b"));

        // A corrected table is labelled anew, and a contact that is moved off its metal is doubted.
        var table = File.ReadAllLines(scratch["found/electrodes.tsv"]);
        File.WriteAllLines(
            scratch["found/electrodes.tsv"],
            table.Select(line =>
                line.StartsWith("A10\t", StringComparison.Ordinal) ? "A10\t-25\t-5\t-18\tn/a\tA\tstale\tdepth" : line
            )
        );
        await SucceedAsync([
            "localize",
            .. images,
            "--electrodes",
            scratch["found/electrodes.tsv"],
            "--out",
            scratch["found"],
        ]);
        var moved = Sozmap.Table(scratch["found"], "electrodes.tsv").Single(row => row["name"] == "A10");
        Assert.Equal("Left-Hippocampus", moved["label"]);
        Assert.Contains("no metal", moved["doubt"], StringComparison.Ordinal);

        EdfWriter.Write(
            scratch["eeg.edf"],
            new SimulatedPatient(
                new Scenario
                {
                    Seconds = 60,
                    Electrodes = 2,
                    Contacts = 8,
                }
            )
        );
        var errors = await SucceedAsync([
            "analyze",
            scratch["eeg.edf"],
            "--electrodes",
            scratch["found"],
            "--grey-matter-only",
            "--soz",
            "A1,A2",
            "--out",
            scratch["ranked"],
        ]);
        Assert.InRange(
            Position(Sozmap.Table(scratch["ranked"], "positions.tsv").Single(row => row["channel"] == "A1-A2"))
                .DistanceTo(Shafts[0].At(1.75)),
            0,
            0.7
        );
        Assert.Equal("Left-Hippocampus", Sozmap.Table(scratch["ranked"], "regions.tsv")[0]["region"]);
        Assert.Equal(
            "outside grey matter",
            Sozmap.Table(scratch["ranked"], "channels.tsv").Single(row => row["channel"] == "A7-A8")["reason"]
        );
        Assert.Contains("not in the electrode table", errors, StringComparison.Ordinal);
        Assert.Contains("the hippocampus, which makes ripples when healthy", errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_MRI_given_as_the_CT_leaves_no_coordinates()
    {
        var outcome = await Sozmap.RunAsync("localize", Write("mri.nii.gz", Phantom.T1(3)), "--out", scratch["out"]);
        Assert.Equal(2, outcome.Code);
        Assert.Contains("looks like an MRI", outcome.Errors, StringComparison.Ordinal);
        Assert.False(File.Exists(scratch["out/electrodes.tsv"]));
    }

    [Fact]
    public async Task The_resampled_CT_never_replaces_the_input()
    {
        File.WriteAllText(scratch["ct.nii.gz"], "precious");
        Assert.Contains(
            "would replace",
            (await Sozmap.RunAsync("localize", scratch["ct.nii.gz"], "--out", scratch.Root)).Errors,
            StringComparison.Ordinal
        );
    }

    public void Dispose() => scratch.Dispose();

    private static Point3 Position(Dictionary<string, string> row) =>
        new(
            double.Parse(row["x"], CultureInfo.InvariantCulture),
            double.Parse(row["y"], CultureInfo.InvariantCulture),
            double.Parse(row["z"], CultureInfo.InvariantCulture)
        );

    private static async Task<string> SucceedAsync(string[] words)
    {
        var outcome = await Sozmap.RunAsync(words);
        Assert.True(outcome.Code == 0, outcome.Errors);
        return outcome.Errors;
    }

    private string Write(string name, Volume volume)
    {
        File.WriteAllBytes(scratch[name], NiftiWriter.Pack(volume));
        return scratch[name];
    }
}
