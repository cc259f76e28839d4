using System.Diagnostics;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace SozMap.Cluster.Tests;

/// <summary>The commands of a site and of an operator, against `sozmap serve`.</summary>
public sealed class ServeTests(Patient patient, MongoServer mongo)
    : IClassFixture<Patient>,
        IClassFixture<MongoServer>,
        IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly Dictionary<string, string> variables = new() { ["SOZMAP_MONGODB"] = "", ["SOZMAP_TOKEN"] = "" };
    private Process server;

    [Fact]
    public async Task OnMongoDbASiteGetsTheLaptopsTablesUntilThePatientIsErased()
    {
        variables["SOZMAP_MONGODB"] = mongo.NewDatabase();
        variables["SOZMAP_TOKEN"] = await RunAsync("admin", "add-site", "north");
        await using var collector = await Collector.StartAsync(variables);
        await ServeAsync();
        var id = await RunAsync([
            "submit",
            patient.File,
            "--patient",
            "p1",
            .. Patient.Options,
            "--out",
            folder["submitted"],
        ]);
        patient.AssertSameTables(folder["submitted"]);
        await TestServer.UntilAsync(() =>
            Task.FromResult(
                collector.Got("traces", id)
                    && collector.Got("metrics", "sozmap.channel_hours")
                    && collector.Got("logs", "sozmap-serve")
            )
        );
        Assert.Contains("those of 1 recordings", await RunAsync("admin", "retention", "north", "0"));
        await RunAsync("fetch", id, "--out", folder["fetched"]);
        patient.AssertSameTables(folder["fetched"]);

        Assert.Contains("--yes", await RefusedAsync("admin", "erase", "north", "p1"));
        await RunAsync("admin", "erase", "north", "p1", "--yes");
        Assert.Contains("no analysis", await RefusedAsync("status", id));
        await RunAsync("admin", "revoke", "north", "all");
        Assert.Contains("revoked", await RefusedAsync("status"));
    }

    [Fact]
    public async Task AFollowedFileIsRankedAsItGrowsAndAnAgentSubmitsEachFileOnce()
    {
        await ServeAsync();
        var bytes = await File.ReadAllBytesAsync(patient.File);
        var growing = Path.Combine(Directory.CreateDirectory(folder["inbox/" + Patient.Name]).FullName, "a.edf");

        // A recorder writes -1 records until it closes the file.
        "-1      "u8.CopyTo(bytes.AsSpan(236));
        await File.WriteAllBytesAsync(growing, bytes[..(bytes.Length / 2)]);
        string[] follow = ["stream", growing, "--follow", "--patient", "p1", .. Patient.Options];
        using (var first = Sozmap.Start(follow, variables))
        {
            try
            {
                var id = await first.StandardOutput.ReadLineAsync();
                await TestServer.UntilAsync(async () =>
                    (await StatusAsync(id)).GetProperty("ranking").GetArrayLength() > 0
                );
                Assert.Equal("STATE_RECEIVING", (await StatusAsync(id)).GetProperty("state").GetString());
                await File.AppendAllBytesAsync(growing, bytes[(bytes.Length / 2)..]);
                await TestServer.UntilAsync(async () =>
                    (await StatusAsync(id)).GetProperty("segments_total").GetInt32() > 8
                );
            }
            finally
            {
                first.Kill();
            }
        }
        await RunAsync([.. follow, "--idle", "1", "--out", folder["followed"]]);
        patient.AssertSameTables(folder["followed"]);

        await File.WriteAllTextAsync(folder["inbox/broken.edf"], "0       not a recording");
        string[] watch = ["watch", folder["inbox"], "--once", "--settle", "0", .. Patient.Options];
        var submitted = await Sozmap.RunAsync(watch, variables);
        Assert.Contains("broken.edf", submitted.Errors);
        Assert.Contains(growing, Assert.Single(submitted.Output.Trim().Split('\n')));
        Assert.Empty((await Sozmap.RunAsync(watch, variables)).Output);
        var listed = await RunAsync("status");
        Assert.Equal(3, listed.Split('\n').Length);
        Assert.DoesNotContain(Patient.Name, listed);

        string[] folders =
        [
            ResearchFiles.Write(folder["inbox/a.mefd"]),
            ResearchFiles.Write(folder["inbox/neuralynx"]),
        ];
        var lines = (await Sozmap.RunAsync(watch, variables)).Output.Trim().Split('\n');
        Assert.Equal(folders, lines.Select(line => line.Split('\t')[^1]).Order());
        Assert.Empty((await Sozmap.RunAsync(watch, variables)).Output);
    }

    [Fact]
    public async Task AnalyzeLoadsNothingThatOnlyAServerOrNwbNeeds()
    {
        var loaded = new HashSet<string>();
        using var analyze = Sozmap.Start([
            "analyze",
            patient.File,
            "--include",
            "0-20",
            "--seizure",
            "none",
            "--out",
            folder["alone"],
        ]);
        for (; !analyze.HasExited; await Task.Delay(20))
        {
            try
            {
                loaded.UnionWith(
                    Regex
                        .Matches(await File.ReadAllTextAsync($"/proc/{analyze.Id}/maps"), @"[^/]+\.dll")
                        .Select(match => match.Value)
                );
            }
            catch (IOException)
            {
                // It ended in between.
            }
        }
        Assert.Equal(0, analyze.ExitCode);
        Assert.Contains("SozMap.Reporting.dll", loaded);
        Assert.DoesNotContain(loaded, name =>
            Regex.IsMatch(
                name,
                "PureHDF|Mongo|Rabbit|Grpc|Protobuf|OpenTelemetry|Kestrel|AspNetCore.(Hosting|Http|Routing)"
            )
        );
    }

    public void Dispose()
    {
        server?.Kill();
        server?.WaitForExit();
        server?.Dispose();
        folder.Dispose();
    }

    private async Task ServeAsync()
    {
        variables["SOZMAP_DATA"] = folder["data"];
        variables["SOZMAP_STATE"] = folder["state"];
        server = Sozmap.Start(["serve", "--api", "http://127.0.0.1:0", "--web", "http://127.0.0.1:0"], variables);
        server.BeginErrorReadLine();
        while (!variables.ContainsKey("SOZMAP_SERVER"))
        {
            if (Regex.Match(await server.StandardOutput.ReadLineAsync(), @"--server (\S+)") is { Success: true } found)
                variables["SOZMAP_SERVER"] = found.Groups[1].Value;
        }
    }

    private async Task<JsonElement> StatusAsync(string id) =>
        JsonSerializer.Deserialize<JsonElement>(await RunAsync("status", id, "--json"));

    private async Task<string> RunAsync(params string[] words) =>
        Patient.Succeeded(await Sozmap.RunAsync(words, variables));

    private async Task<string> RefusedAsync(params string[] words)
    {
        var outcome = await Sozmap.RunAsync(words, variables);
        Assert.Equal(2, outcome.Code);
        return outcome.Errors;
    }
}
