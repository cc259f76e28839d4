using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using MongoDB.Driver;

namespace SozMap.Storage.Tests;

/// <summary>The server that SOZMAP_MONGODB names, else a `mongod` of our own, else a stand-in that speaks its protocol.</summary>
public sealed class MongoServer : IAsyncLifetime
{
    private readonly List<string> databases = [];
    private string address = Environment.GetEnvironmentVariable("SOZMAP_MONGODB");
    private string folder;
    private Process process;

    public static int FreePort()
    {
        using var socket = new TcpListener(IPAddress.Loopback, 0);
        socket.Start();
        return ((IPEndPoint)socket.LocalEndpoint).Port;
    }

    /// <summary>The connection string of an empty database, which goes when the tests end.</summary>
    public string NewDatabase()
    {
        var url = new MongoUrlBuilder(address);
        if (url.Username is not null)
            url.AuthenticationSource ??= url.DatabaseName ?? "admin";
        databases.Add(url.DatabaseName = $"sozmap-test-{Guid.NewGuid():N}");
        return url.ToString();
    }

    public async Task InitializeAsync()
    {
        if (!string.IsNullOrEmpty(address))
            return;
        var port = FreePort();
        address = $"mongodb://127.0.0.1:{port}/?directConnection=true&serverMonitoringMode=poll";
        if (Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator).Any(place => File.Exists(Path.Combine(place, "mongod"))))
        {
            folder = Directory.CreateTempSubdirectory("sozmap-test-").FullName;
            process = Process.Start("mongod", ["--bind_ip", "127.0.0.1", "--port", $"{port}", "--nounixsocket", "--dbpath", folder, "--logpath", Path.Combine(folder, "log")]);
            return;
        }
        var tools = Path.Combine(Repository.Root, "deploy", "tools");
        using var install = Process.Start(Path.Combine(tools, "install"), "mongo");
        await install.WaitForExitAsync();
        Assert.Equal(0, install.ExitCode);
        process = Process.Start(new ProcessStartInfo("node", [Path.Combine(tools, "mongo.mjs"), $"{port}"]) { RedirectStandardInput = true, RedirectStandardOutput = true });
        Assert.Equal("ready", await process.StandardOutput.ReadLineAsync());
    }

    public async Task DisposeAsync()
    {
        if (process is null)
        {
            using var client = new MongoClient(address);
            foreach (var database in databases)
                await client.DropDatabaseAsync(database);
            return;
        }
        process.Kill();
        await process.WaitForExitAsync();
        process.Dispose();
        if (folder is not null)
            Directory.Delete(folder, recursive: true);
    }
}
