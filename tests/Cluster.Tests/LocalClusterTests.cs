using System.Text;
using RabbitMQ.Client;
using SozMap.Api;
using SozMap.Hosting;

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
        using var client = new SiteClient(
            new() { Server = new(north["SOZMAP_SERVER"]), Token = north["SOZMAP_TOKEN"] }
        );

        // With the workers frozen, the kill finds messages queued and in hand, and a feed half sent.
        await cluster.SignalAsync("STOP", ["detection-1", "detection-2", "detection-3"]);
        var feed = Sozmap.RunAsync(
            [
                "stream",
                patient.File,
                "--patient",
                "p1",
                "--speed",
                "1000",
                .. Patient.Options,
                "--out",
                folder["streamed"],
            ],
            north
        );
        var upload = Sozmap.RunAsync(
            ["submit", patient.File, "--patient", "p2", .. Patient.Options, "--out", folder["uploaded"]],
            north
        );
        var names = cluster.Pids.Keys.ToList();
        try
        {
            await TestServer.UntilAsync(async () =>
                await client.ListAsync(null, default) is [{ SegmentsTotal: >= 4 }, { SegmentsTotal: >= 4 }]
            );
        }
        finally
        {
            await cluster.SignalAsync("KILL", names);
        }
        await TestServer.UntilAsync(() =>
            Task.FromResult(cluster.Pids.Values.All(pid => !File.Exists($"/proc/{pid}/cwd/cluster.json")))
        );
        await cluster.RunAsync("up", "--workers", "3");

        var id = Patient.Succeeded(await feed);
        Patient.Succeeded(await upload);
        patient.AssertSameTables(folder["streamed"]);
        patient.AssertSameTables(folder["uploaded"]);
        Assert.Equal(
            Sozmap.Table(folder["streamed"], "channels.tsv").Single(row => row["rank"] == "1")["channel"],
            (await client.StatusAsync(id, true, default)).Ranking[0].Channel
        );
        await WorkThatKeepsComingBackFailsVisiblyAsync(cluster, client);
        await cluster.RunAsync("down");
        Assert.Empty(cluster.Pids);
        Assert.All(Directory.GetFiles(cluster.Folder, "*", SearchOption.AllDirectories), file =>
            Assert.True(File.ReadAllBytes(file).AsSpan().IndexOf(Encoding.ASCII.GetBytes(Patient.Name)) < 0)
        );
    }

    /// <summary>Part of the test above, as a cluster takes long to start.</summary>
    private async Task WorkThatKeepsComingBackFailsVisiblyAsync(LocalCluster cluster, SiteClient client)
    {
        for (var worker = 1; worker <= 3; worker++)
            await cluster.RunAsync("stop", $"detection-{worker}");
        await using var connection = await new ConnectionFactory { Uri = cluster.Broker }.CreateConnectionAsync();
        await using var channel = await connection.CreateChannelAsync();
        await channel.QueuePurgeAsync("detection");

        using var folder = new ScratchFolder();
        var plain = folder["plain.json"];

        // Without a survey, the analysis has a single message for Detection.
        await File.WriteAllTextAsync(plain, """{ "survey": { "skip": ["seizure-search", "sleep"] } }""");
        var id = Patient.Succeeded(
            await Sozmap.RunAsync(
                [
                    "submit",
                    patient.File,
                    "--patient",
                    "p2",
                    "--include",
                    "0-30",
                    "--seizure",
                    "none",
                    "--settings",
                    plain,
                ],
                cluster.Site("north")
            )
        );

        // Only a quorum queue counts deliveries.
        var deliveries = 0;
        await TestServer.UntilAsync(async () =>
        {
            if (await channel.BasicGetAsync("detection", autoAck: false) is not { } message)
                return false;
            await channel.BasicRejectAsync(message.DeliveryTag, requeue: true);
            return ++deliveries == Supervisor.MostDeliveries;
        });
        await cluster.RunAsync("start", "detection-1");
        Assert.Contains("worker died", Assert.Single((await client.WaitAsync(id, null, default)).Failures).Cause);
        await TestServer.UntilAsync(async () => await MessagesAsync("detection_error") == 1);
        Patient.Succeeded(await Sozmap.RunAsync("admin", "retry", "--data", cluster.Folder));
        await TestServer.UntilAsync(async () =>
            (await client.StatusAsync(id, false, default)).State == Api.V1.State.Finished
        );

        async Task<uint> MessagesAsync(string queue)
        {
            try
            {
                await using var asking = await connection.CreateChannelAsync();
                return await asking.MessageCountAsync(queue);
            }
            catch (RabbitMQ.Client.Exceptions.OperationInterruptedException)
            {
                // It is made on first use.
                return 0;
            }
        }
    }
}
