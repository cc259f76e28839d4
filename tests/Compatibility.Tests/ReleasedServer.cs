using System.Diagnostics;
using System.IO.Compression;
using System.Net.Http.Json;
using System.Text.Json.Nodes;

namespace SozMap.Compatibility.Tests;

/// <summary>Today's <c>sozmap serve</c> on a copy of the store from <c>make-store</c>, with a user signed in.</summary>
public sealed class ReleasedServer : IAsyncLifetime
{
    private readonly ScratchFolder folder = new();
    private Process process;

    public string Api { get; } = $"http://127.0.0.1:{MongoServer.FreePort()}";

    public HttpClient Web { get; } =
        new(new HttpClientHandler { UseProxy = false })
        {
            BaseAddress = new($"http://127.0.0.1:{MongoServer.FreePort()}"),
        };

    public async Task InitializeAsync()
    {
        await UnpackStoreAsync();
        process = Sozmap.Start(
            ["serve", "--data", folder.Root, "--api", Api, "--web", Web.BaseAddress.OriginalString],
            Command.Variables
        );
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
        var session = await AwaitSessionAsync();

        var password = (await Command.RunAsync("accounts", "--data", folder.Root, "reset", "first")).Trim();
        Web.DefaultRequestHeaders.Add("X-CSRF-Token", (string)session["csrf_token"]);
        using var answer = await Web.PostAsJsonAsync("/api/session", new { login = "first", password });
        answer.EnsureSuccessStatusCode();
    }

    public async Task DisposeAsync()
    {
        process.Kill();
        await process.WaitForExitAsync();
        process.Dispose();
        Web.Dispose();
        folder.Dispose();
    }

    private async Task UnpackStoreAsync()
    {
        Directory.CreateDirectory(folder[".sozmap"]);
        await using var packed = File.OpenRead(Pins.ReleasedPath("store.db.gz"));
        await using var unpacked = new GZipStream(packed, CompressionMode.Decompress);
        await using var copy = File.Create(folder[".sozmap/store.db"]);
        await unpacked.CopyToAsync(copy);
    }

    private async Task<JsonNode> AwaitSessionAsync()
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        while (true)
        {
            Assert.False(process.HasExited, "The server stopped on the released store.");
            try
            {
                return JsonNode.Parse(await Web.GetStringAsync("/api/session", patience.Token));
            }
            catch (HttpRequestException)
            {
                await Task.Delay(TimeSpan.FromMilliseconds(100), patience.Token);
            }
        }
    }
}
