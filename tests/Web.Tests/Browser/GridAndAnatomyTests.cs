using System.IO.Compression;
using SozMap.Contracts.Anatomy;
using SozMap.Imaging;
using SozMap.Imaging.Files;

namespace SozMap.Web.Tests.Browser;

[Collection(nameof(Clinic))]
public sealed class GridAndAnatomyTests(Clinic clinic)
{
    [Fact]
    public async Task A_grids_sliders_redraw_its_maps_and_its_raster_opens_the_filter_stages()
    {
        var analysis = await clinic.AnalyseAsync(
            "north",
            "P-grid",
            new
            {
                detection = new { detectors = new[] { "ecog-spikes" } },
                cleaning = new { montage = "average", grid = new { rows = 3, columns = 6 } },
            }
        );
        await using var tab = await Tab.SignedInAsync(
            clinic,
            await clinic.AccountAsync("Clinician A", "north:clinician"),
            $"{Clinic.PageOf(analysis)}/grid"
        );
        var maps = tab.Page.Locator(".figure").First;
        var before = await maps.InnerHTMLAsync();
        await tab.Page.GetByLabel("Spike threshold").FillAsync("-1");
        await Clinic.EventuallyAsync(() => maps.InnerHTMLAsync(), now => now != before);
        await tab.CheckAsync("grid");

        await tab.Page.Locator(".draggable image").Nth(1).ScrollIntoViewIfNeededAsync();
        await tab.DragAsync(".draggable image >> nth=1", 0.5, 0.75, 1.5 / 18);
        await tab.Page.GetByLabel("Each stage of the detection on A2").WaitForAsync();
        Assert.Equal("15", await tab.Page.GetByLabel("Seconds", new() { Exact = true }).InputValueAsync());
        Assert.Empty(tab.Errors);
    }

    [Fact]
    public async Task Contacts_are_edited_in_3D_and_the_second_of_two_editors_keeps_their_changes()
    {
        await File.WriteAllBytesAsync(clinic.PathOf("ct.nii.gz"), NiftiWriter.Pack(Phantom()));
        var found = await clinic.FinishedAsync(
            "north",
            await Caller.ReadAsync(
                await clinic.Clinician.UploadAsync(
                    "/api/sites/north/patients/P-3d/localizations",
                    "ct",
                    clinic.PathOf("ct.nii.gz")
                )
            )
        );
        var analysis = await clinic.AnalyseAsync(
            "north",
            "P-3d",
            new { detection = new { detectors = new[] { "hilbert" } } }
        );
        Assert.Contains("ScanRAS", await clinic.Clinician.Http.GetStringAsync($"{analysis}/files/provenance.json"));
        Assert.EndsWith(
            ": hilbert; with contact positions",
            (string)(await clinic.Clinician.GetAsync(analysis))["summary"]["subject"]
        );
        Assert.DoesNotContain(
            "positions",
            (string)(await clinic.Clinician.GetAsync(clinic.Analysis))["summary"]["subject"]
        );
        await using var tab = await Tab.SignedInAsync(
            clinic,
            await clinic.AccountAsync("Clinician A", "north:clinician"),
            $"{Clinic.PageOf(analysis)}/anatomy"
        );
        await tab.Page.Locator(".scene[aria-busy=false]").WaitForAsync();
        await tab.SeeAsync("6 contacts");
        var list = tab.Page.GetByLabel("Contacts", new() { Exact = true });
        Assert.Matches(@"^A2 · [1-9]\d\.\d", await list.Locator("option").Nth(1).InnerTextAsync());
        await tab.CheckAsync("anatomy");

        await list.SelectOptionAsync("saved A6");
        await tab.ClickAsync("Add at the crosshair");
        await tab.FillAsync("x, mm", "31");
        await tab.Page.Keyboard.PressAsync("Tab");
        await list.SelectOptionAsync("saved A5");
        await tab.FillAsync("Name", "Z5");
        await list.SelectOptionAsync("saved A4");
        await tab.ClickAsync("Delete");

        var theirs = (await clinic.Clinician.GetAsync($"{found}/anatomy"))["contacts"].AsArray();
        theirs[0]["z"] = 3.25;
        await clinic.Clinician.PostAsync($"{found}/corrections", theirs);
        await tab.ClickAsync("Save 3 changes");
        await tab.SeeAsync($"{clinic.Clinician.Login} saved other corrections while you were editing");
        await tab.SeeAsync($"corrected by {clinic.Clinician.Login}");
        await tab.ClickAsync("Save 3 changes");
        await tab.SeeAsync("corrected by Clinician A");

        using var zip = new ZipArchive(new MemoryStream(await tab.DownloadAsync("Download the reconstruction")));
        using var table = new StreamReader(zip.GetEntry("electrodes.tsv").Open());
        var rows = (await table.ReadToEndAsync())
            .Trim()
            .Split('\n')
            .Skip(1)
            .Select(line => line.Split('\t'))
            .ToDictionary(row => row[0]);
        Assert.Equal(["A1", "A2", "A3", "A6", "A7", "Z5"], rows.Keys.Order());
        Assert.StartsWith("3.25", rows["A1"][3]);
        Assert.StartsWith("31", rows["A7"][1]);
        Assert.Equal("Clinician A", (string)(await clinic.Clinician.GetAsync($"{analysis}/anatomy"))["corrected_by"]);
        Assert.Contains("409", Assert.Single(tab.Errors));
    }

    /// <summary>A round head with a skull, and a shaft of six contacts along x.</summary>
    private static Volume Phantom()
    {
        const int Side = 96;
        var values = new float[Side * Side * Side];
        for (var i = 0; i < values.Length; i++)
        {
            var at = new Point3((i % Side) - 48, (i / Side % Side) - 48, (i / (Side * Side)) - 48);
            var metal = Enumerable
                .Range(0, 6)
                .Sum(contact => 6000 * Math.Exp(-Math.Pow(at.DistanceTo(new(8 + (4 * contact), 0, 0)), 2) / 1.6));
            values[i] = (float)
                Math.Round(
                    metal
                        + (
                            at.Length < 40 ? 35
                            : at.Length < 45 ? 1100
                            : -1000
                        )
                );
        }
        return new(new(Side, Side, Side, Affine.Shift(new(-48, -48, -48))), values);
    }
}
