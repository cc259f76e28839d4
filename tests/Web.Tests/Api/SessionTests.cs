using System.Net.Http.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using SozMap.Contracts;
using SozMap.Hosting;
using SozMap.Reporting.Web.Access;
using SozMap.Storage;

namespace SozMap.Web.Tests.Api;

public sealed class SessionTests
{
    private static readonly Dictionary<string, string> BehindProxy = new()
    {
        ["SOZMAP_WEB_URL"] = "https://sozmap.test",
    };

    [Fact]
    public async Task A_session_behind_a_proxy_is_secure_holds_on_another_replica_and_ends_when_only_polls_come()
    {
        using var folder = new ScratchFolder();
        var clock = new Clock();
        await using var first = await Server.StartAsync(folder.Root, BehindProxy, builder =>
            builder.Services.AddSingleton<TimeProvider>(clock)
        );
        await using var second = await Server.StartAsync(folder.Root, BehindProxy, builder =>
            builder.Services.AddSingleton<TimeProvider>(clock)
        );
        var password = await new Accounts(first.Services.GetRequiredService<IArtefactStore>()).AddAsync(
            "ward",
            null,
            [new("local", Role.Reader)],
            default
        );
        using var http = new HttpClient(new HttpClientHandler { UseCookies = false, UseProxy = false });

        var opened = await http.GetAsync(At(first, "api/session"));
        var signedIn = await http.SendAsync(
            new(HttpMethod.Post, At(first, "api/session"))
            {
                Content = JsonContent.Create(new { login = "ward", password }),
                Headers =
                {
                    { "Cookie", CookieOf(opened) },
                    { "X-CSRF-Token", (string)(await Caller.ReadAsync(opened))["csrf_token"] },
                },
            }
        );
        Assert.Contains("; secure", signedIn.Headers.GetValues("Set-Cookie").Single());

        clock.Ahead = TimeSpan.FromMinutes(50);
        Assert.False(
            (await InboxAsync(CookieOf(signedIn), poll: true)).EnsureSuccessStatusCode().Headers.Contains("Set-Cookie")
        );
        var renewed = CookieOf(await InboxAsync(CookieOf(signedIn), poll: false));
        clock.Ahead = TimeSpan.FromMinutes(70);
        await Caller.RefusalAsync(401, InboxAsync(CookieOf(signedIn), poll: false));
        await Caller.ReadAsync(await InboxAsync(renewed, poll: false));
        await Task.WhenAll(first.StopAsync(), second.StopAsync());

        Task<HttpResponseMessage> InboxAsync(string cookie, bool poll) =>
            http.SendAsync(
                new(HttpMethod.Get, At(second, "api/sites/local/analyses"))
                {
                    Headers = { { "Cookie", cookie }, { poll ? "X-Poll" : "X-Other", "1" } },
                }
            );
    }

    [Fact]
    public async Task A_server_names_every_fault_in_its_variables_at_once()
    {
        using var folder = new ScratchFolder();
        var error = await Assert.ThrowsAsync<InputException>(() =>
            Server.StartAsync(folder.Root, new() { ["SOZMAP_WEB_URL"] = "sozmap", ["SOZMAP_WEB_IDLE_MINUTES"] = "0" })
        );
        Assert.Matches("(?s)SOZMAP_WEB_URL is not an address.*SOZMAP_WEB_IDLE_MINUTES must be", error.Message);
    }

    private static string At(WebApplication server, string path) =>
        server.Services.GetRequiredService<Ports>().AddressOf(Port.Web) + path;

    private static string CookieOf(HttpResponseMessage response) =>
        response.Headers.GetValues("Set-Cookie").Single().Split(';')[0];

    private sealed class Clock : TimeProvider
    {
        public TimeSpan Ahead { get; set; }

        public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + Ahead;
    }
}
