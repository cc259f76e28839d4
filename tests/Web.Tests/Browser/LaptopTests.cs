using System.Diagnostics;

namespace SozMap.Web.Tests.Browser;

[Collection(nameof(Clinic))]
public sealed class LaptopTests(Clinic clinic)
{
    [Fact]
    public async Task Serve_opens_a_result_folder_by_a_one_time_link_and_asks_for_a_file_that_has_moved()
    {
        using var folder = new ScratchFolder();
        var state = new Dictionary<string, string> { ["SOZMAP_STATE"] = folder["state"] };
        File.Copy(clinic.Recording, folder["first.edf"]);
        Assert.Equal(
            0,
            (
                await Sozmap.RunAsync(
                    ["analyze", folder["first.edf"], "--out", folder["result"], "--detectors", "hilbert"],
                    state
                )
            ).Code
        );
        File.Move(folder["first.edf"], folder["moved.edf"]);
        using var server = Sozmap.Start(
            ["serve", "--data", folder["result"], "--api", "http://127.0.0.1:0", "--web", "http://127.0.0.1:0"],
            state
        );
        try
        {
            var link = await LinkAsync(server);
            await using var tab = await Tab.OpenAsync(clinic.Browser, link);
            await tab.Page.Locator("a.entry").ClickAsync();
            await tab.ClickAsync("Traces");
            await tab.FillAsync("The file's path on this computer", folder["moved.edf"]);
            await tab.ClickAsync("Use this file");
            await tab.SeeTracesAsync();

            await using var second = await Tab.OpenAsync(clinic.Browser, link);
            await second.SeeAsync("This link has been used");
            Assert.NotEqual(link, await LinkAsync(server));

            await tab.ClickAsync("Review");
            await tab.ClickAsync("Start the review");
            await tab.FillAsync("Reviewer's name", "Reviewer B");
            await tab.ClickAsync("Make a link");
            await second.FillAsync("One-time link", await tab.Page.GetByLabel("Their one-time link").InputValueAsync());
            await second.ClickAsync("Open");
            await second.Page.Locator("a.entry").ClickAsync();
            await second.JudgeAsync(1, "a");
            await second.SeeAsync("All saved");

            using var caller = new Caller(new(link));
            caller.Http.DefaultRequestHeaders.Host = "rebound.test";
            Assert.Contains(
                "only on this machine's own address",
                await Caller.RefusalAsync(400, caller.Http.GetAsync("/api/session"))
            );
        }
        finally
        {
            server.Kill();
            await server.WaitForExitAsync();
        }
    }

    private static async Task<string> LinkAsync(Process server)
    {
        while (await server.StandardOutput.ReadLineAsync().WaitAsync(TimeSpan.FromMinutes(3)) is { } line)
        {
            if (line.Contains("#/link/", StringComparison.Ordinal))
                return line.Split(' ')[^1];
        }
        throw new InvalidOperationException(await server.StandardError.ReadToEndAsync());
    }
}
