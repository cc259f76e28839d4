using System.Text;
using SozMap.Api;

namespace SozMap.Cluster.Tests;

public sealed class LocalClusterTests(Patient patient) : IClassFixture<Patient>
{
    [Fact]
    public async Task ThreeWorkersGiveTheLaptopsTablesThoughEveryProcessIsKilled()
    {
        using var folder = new ScratchFolder();
        await using var cluster = new LocalCluster(folder["cluster"]);
        await cluster.RunAsync("up", "--workers", "3");
        var north = cluster.Site("north");
        using var client = new SiteClient(new() { Server = new(north["SOZMAP_SERVER"]), Token = north["SOZMAP_TOKEN"] });

        // With the workers frozen, the kill finds messages queued and in hand, and a feed half sent.
        await cluster.SignalAsync("STOP", ["detection-1", "detection-2", "detection-3"]);
        var feed = Sozmap.RunAsync(["stream", patient.File, "--patient", "p1", "--speed", "1000", .. Patient.Options, "--out", folder["streamed"]], north);
        var upload = Sozmap.RunAsync(["submit", patient.File, "--patient", "p2", .. Patient.Options, "--out", folder["uploaded"]], north);
        var names = cluster.Pids.Keys.ToList();
        try
        {
            await TestServer.UntilAsync(async () => await client.ListAsync(null, default) is [{ SegmentsTotal: >= 4 }, { SegmentsTotal: >= 4 }]);
        }
        finally
        {
            await cluster.SignalAsync("KILL", names);
        }
        await TestServer.UntilAsync(() => Task.FromResult(cluster.Pids.Values.All(pid => !File.Exists($"/proc/{pid}/cwd/cluster.json"))));
        await cluster.RunAsync("up", "--workers", "3");

        var id = Patient.Succeeded(await feed);
        Patient.Succeeded(await upload);
        patient.AssertSameTables(folder["streamed"]);
        patient.AssertSameTables(folder["uploaded"]);
        Assert.Equal(Sozmap.Table(folder["streamed"], "channels.tsv").Single(row => row["rank"] == "1")["channel"], (await client.StatusAsync(id, true, default)).Ranking[0].Channel);
        await cluster.RunAsync("down");
        Assert.Empty(cluster.Pids);
        Assert.All(
            Directory.GetFiles(cluster.Folder, "*", SearchOption.AllDirectories),
            file => Assert.True(File.ReadAllBytes(file).AsSpan().IndexOf(Encoding.ASCII.GetBytes(Patient.Name)) < 0));
    }
}
