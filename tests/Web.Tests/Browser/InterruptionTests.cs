using System.Text.Json.Nodes;
using SozMap.Reporting.Web.Access;

namespace SozMap.Web.Tests.Browser;

[Collection(nameof(Clinic))]
public sealed class InterruptionTests(Clinic clinic)
{
    [Fact]
    public async Task No_verdict_is_lost_to_a_lost_connection_a_reload_or_an_ended_session()
    {
        var review = await clinic.ReviewAsync(12);
        var account = await clinic.AccountAsync(null, "north:reviewer");
        await using var tab = await Tab.OpenAsync(clinic.Browser, clinic.Address + PageOf(review));
        var loaded = tab.Page.WaitForResponseAsync("**/events/6");
        await tab.SignInAsync(account);
        await loaded;

        await tab.Page.Context.SetOfflineAsync(true);
        await tab.JudgeAsync(1, "a");
        await tab.JudgeAsync(2, "r");
        await tab.SeeAsync("2 changes to your review are kept in this browser");

        // The page comes back, while verdicts still cannot get through.
        await tab.Page.RouteAsync("**/verdicts", route => route.AbortAsync());
        await tab.Page.Context.SetOfflineAsync(false);
        await tab.Page.ReloadAsync();
        await tab.SeeAsync("2 of 12 judged");
        await tab.JudgeAsync(3, "2");

        account.Password = await new Accounts(clinic.Store).ResetAsync(account.Login, default);
        await tab.Page.UnrouteAsync("**/verdicts");
        await tab.SeeAsync("Your session has ended. Your work is kept");
        await tab.SignInAsync(account);
        await tab.JudgeAsync(4, "a");
        await tab.SeeAsync("4 of 12 judged");
        await tab.SeeAsync("All saved");

        Assert.Equal(
            ["accept", "reject", "ringing", "accept"],
            (await WorksheetAsync(account, review))["verdicts"].AsArray().Select(verdict => (string)verdict["call"])
        );
    }

    [Fact]
    public async Task Many_channels_are_judged_at_once_and_a_missed_event_is_marked_by_hand()
    {
        var review = await clinic.ReviewAsync(null);
        var account = await clinic.AccountAsync(null, "north:reviewer");
        var events = (int)(await clinic.Clinician.GetAsync(review))["events"];
        var item = -1;
        var rows = new JsonArray();
        while (
            rows.Count(row => row["marks"].AsArray().Count > 0) < 2
            || rows[0]["marks"].AsArray().Any(mark => (double)mark["from"] < 0.2)
        )
            rows = (await clinic.Clinician.GetAsync($"{review}/events/{++item}/channels")).AsArray();
        await using var tab = await Tab.SignedInAsync(clinic, account, PageOf(review));
        await tab.JudgeAsync(1, "m");
        for (var number = 1; number <= item; number++)
            await tab.JudgeAsync(number, "ArrowRight");
        await tab.Page.Locator($"canvas[aria-label$='around event {item + 1}']").WaitForAsync();
        await tab.CheckAsync("many-channels");

        await tab.DragAsync(".desk .canvas", 0.02, 0.05, 0.06);
        await tab.ClickAsync("Add a missed ripple");
        await tab.SeeAsync($"1 of {events + 1} judged");
        await tab.Page.Keyboard.PressAsync("r");
        var shown = rows.Sum(row => row["marks"].AsArray().Count);
        await tab.SeeAsync($"{shown + 1} of {events + 1} judged");
        await tab.SeeAsync("All saved");

        var calls = (await WorksheetAsync(account, review))["verdicts"]
            .AsArray()
            .Select(verdict => (string)verdict["call"]);
        Assert.Equal([.. Enumerable.Repeat("reject", shown), "accept"], calls);
        Assert.Empty(tab.Errors);
    }

    [Fact]
    public async Task OpenID_Connect_gives_the_roles_in_its_claims_and_returns_to_the_page_asked_for()
    {
        clinic.Provider.Claims = new()
        {
            ["sub"] = "42",
            ["name"] = "Reader Ö",
            ["sozmap_roles"] = new[] { "reader", "east:reviewer", "*:clinician" },
            ["sozmap_sites"] = "north",
        };
        clinic.Provider.SignsWithAnotherKey = true;
        await using var tab = await Tab.OpenAsync(clinic.Browser, clinic.Address.ToString());
        await tab.ClickAsync("Sign in with your organisation");
        await tab.SeeAsync("Your organisation's sign-in did not succeed");

        clinic.Provider.SignsWithAnotherKey = false;
        await tab.Page.GotoAsync($"{clinic.Address}{clinic.AnalysisPage}/sign-off");
        await tab.Page.ReloadAsync();
        await tab.ClickAsync("Sign in with your organisation");
        await tab.SeeAsync("Reader Ö");
        await tab.SeeAsync("Nobody has signed off this report yet.");
        Assert.Equal(
            """[{"site":"north","roles":["reader"]},{"site":"east","roles":["reviewer"]}]""",
            await tab.Page.EvaluateAsync<string>(
                "fetch('/api/session').then(answer => answer.json()).then(session => "
                    + "JSON.stringify(session.user.sites))"
            )
        );
    }

    private static string PageOf(string review) =>
        Clinic.PageOf(review).Replace("/reviews/", "/review/", StringComparison.Ordinal);

    private async Task<JsonNode> WorksheetAsync((string, string) account, string review)
    {
        using var caller = new Caller(clinic.Address);
        await caller.SignInAsync(account);
        return await caller.GetAsync(review);
    }
}
