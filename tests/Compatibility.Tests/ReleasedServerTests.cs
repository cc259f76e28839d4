using System.Security.Cryptography;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace SozMap.Compatibility.Tests;

public sealed class ReleasedServerTests(ReleasedServer server) : IClassFixture<ReleasedServer>
{
    [Fact]
    public async Task The_web_api_keeps_every_route_parameter_and_field()
    {
        var text = await server.Web.GetStringAsync("/openapi/v1.json");

        // The address and the cookie's name hold the port, which differs from run to run.
        var steady = Regex.Replace(text, $@"\b{server.Web.BaseAddress.Port}\b", "PORT");
        Pins.Check("openapi.json", steady + "\n", OpenApiFacts.Of);
    }

    [Fact]
    public async Task The_analysis_its_events_the_review_the_sign_off_and_the_contacts_read_as_they_did()
    {
        foreach (var (path, released) in JsonNode.Parse(Pins.Released("answers.json")).AsObject())
        {
            var today = JsonNode.Parse(await server.Web.GetStringAsync(path));
            Pins.AssertNoneLost(path, JsonFacts.Values(released), JsonFacts.Values(today));
        }
    }

    [Fact]
    public async Task Stored_results_and_the_signed_report_download_with_the_same_bytes()
    {
        var released = Pins.Lines(Pins.Released("downloads.sha256"));
        var today = new List<string>();
        foreach (var path in released.Select(line => line.Split(' ')[1]))
        {
            var hash = SHA256.HashData(await server.Web.GetByteArrayAsync(path));
            today.Add($"{Convert.ToHexStringLower(hash)} {path}");
        }

        Pins.AssertNoneLost("The store", released, today);
    }

    [Fact]
    public async Task Its_patient_opens_as_a_case_with_the_signed_report_the_seizure_and_the_images()
    {
        var found = JsonNode.Parse(await server.Web.GetStringAsync("/api/sites/local/patients/finished/case"));
        var report = found["summary"]["current"];
        Assert.Contains($"/analyses/{report["id"]}/signed.pdf", Pins.Released("downloads.sha256"));
        Assert.Equal("first", (string)report["signed_by"]);
        Assert.Equal(90, (double)Assert.Single(found["recordings"].AsArray())["seconds"]);
        Assert.Equal(70, (double)Assert.Single(found["seizures"].AsArray())["onset"], tolerance: 1);
        Assert.Equal("localization", (string)Assert.Single(found["others"].AsArray())["kind"]);

        using var results = new ScratchFolder();
        await Command.RunAsync("fetch", "--patient", "finished", "--server", server.Api, "--out", results.Root);
        var stored = await server.Web.GetByteArrayAsync($"/api/sites/local/analyses/{report["id"]}/files/report.html");
        Assert.Equal(stored, await File.ReadAllBytesAsync(results["report.html"]));
    }

    [Avx2Fact]
    public async Task The_open_feed_goes_on_under_its_id_and_ends_as_the_whole_recording_did()
    {
        using var results = new ScratchFolder();
        var id = Pins.Released("feed.id").Trim();
        var before = JsonNode.Parse(await Command.RunAsync("status", id, "--json", "--server", server.Api));
        Assert.Equal("STATE_RECEIVING", (string)before["state"]);
        Assert.Equal(2, (int)before["segments_done"]);

        string[] options = ["--patient", "open", "--segment", "20", "--detectors", "hfo,spikes,staba"];
        string[] sending = ["--speed", "1000", "--server", server.Api, "--out", results.Root];
        var printed = await Command.RunAsync(["stream", Pins.ReleasedPath("patient.edf"), .. options, .. sending]);

        Assert.Equal(id, printed.Trim());
        await AssertAsReleasedAsync(results, "events.tsv");
        await AssertAsReleasedAsync(results, "rates.tsv");
        await AssertAsReleasedAsync(results, "ictal.tsv");

        // Our own detectors may have changed, but must cover both the stored segments and the new one.
        var segments = Sozmap.Table(results.Root, "epochs.tsv").Where(row => row["period"] == "interictal");
        var covered = segments.Select(row => $"{row["detector"]} from {row["onset"]}").ToHashSet();
        Assert.Superset(new HashSet<string> { "hfo from 0.00000", "hfo from 40.00000" }, covered);
        Assert.Superset(new HashSet<string> { "spikes from 0.00000", "spikes from 40.00000" }, covered);
    }

    /// <summary>Compares the published methods' rows with those of the store's finished analysis.</summary>
    private async Task AssertAsReleasedAsync(ScratchFolder results, string name)
    {
        var download = Pins.Lines(Pins.Released("downloads.sha256"))
            .Single(line => line.EndsWith($"/{name}", StringComparison.Ordinal));
        using var folder = new ScratchFolder();
        await File.WriteAllBytesAsync(folder[name], await server.Web.GetByteArrayAsync(download.Split(' ')[1]));
        var released = new ResultTable(folder[name]);

        Pins.AssertNoneLost(
            name,
            released.PublishedDigests(released.Columns),
            new ResultTable(results[name]).PublishedDigests(released.Columns)
        );
    }
}
