using System.Text.Json.Nodes;
using SozMap.Formats;
using SozMap.Reporting.Web.Access;
using SozMap.Simulation;
using SozMap.Web.Tests.Support;

namespace SozMap.Web.Tests.Browser;

[Collection(nameof(Clinic))]
public sealed class PatientPageTests(Clinic clinic)
{
    private const string Case = "/api/sites/east/patients/Stay-1/case";

    [Fact]
    public async Task A_clinician_sees_the_stay_decides_on_a_seizure_and_withdraws_a_file_and_the_report_follows()
    {
        var evening = new DateTime(2024, 3, 9, 23, 56, 0);
        await UploadAsync(seed: 2, evening.AddMinutes(5), seizureSeconds: null);
        await UploadAsync(seed: 1, evening, seizureSeconds: 85);
        Assert.StartsWith("A first onset: seizure 1 starts at A", await ChangesAsync());

        var account = await clinic.AccountAsync("Dr Kim", "east:clinician");
        await using var tab = await Tab.SignedInAsync(clinic, account);
        await tab.ClickAsync("Stay-1");
        await tab.SeeAsync("Day 2, 00:01:00");
        Assert.Equal(2, await tab.Page.Locator(".stay .recorded span").CountAsync());
        await tab.CheckAsync("patient");

        await tab.Page.Locator(".stay .onset").First.ClickAsync();
        await tab.SeeTracesAsync();
        await tab.Page.Keyboard.PressAsync("ArrowLeft");
        await tab.Page.Locator("button[aria-keyshortcuts=M]:enabled").WaitForAsync();
        await tab.Page.Keyboard.PressAsync("m");
        await tab.SeeAsync("Moved (0:01:24.0) by Dr Kim");
        Assert.Contains("Seizure 1 starts 1.0 s earlier.", await ChangesAsync());
        await tab.SeeTracesAsync();
        await tab.CheckAsync("seizures");
        await tab.Page.Keyboard.PressAsync("r");
        await tab.Page.Locator(".seizures .tag.bad").WaitForAsync();
        Assert.Contains("1 seizure was rejected", await ChangesAsync());

        await tab.ClickAsync("Stay");
        await tab.ClickAsync("Withdraw recording 2");
        await tab.FillAsync("Reason", "The wrong bed");
        await tab.ClickAsync("Withdraw it");
        await tab.SeeAsync("The wrong bed");
        Assert.Contains("1 recording was withdrawn", await ChangesAsync());
        Assert.Contains(await new AuditLog(clinic.Store).ReadAsync("east", null, 1000, default), row =>
            row.Entry is { Action: "Withdraw a recording", Name: "Dr Kim", Patient: "Stay-1", Status: 200 }
        );
        await Caller.RefusalAsync(404, clinic.Clinician.SendAsync("POST", $"{Case}/seizures/none/confirm"));
        Assert.Empty(tab.Errors);
    }

    private async Task UploadAsync(int seed, DateTime start, double? seizureSeconds)
    {
        var path = clinic.PathOf($"stay-{seed}.edf");
        var scenario = new Scenario
        {
            Seed = seed,
            Seconds = 120,
            RateHz = 512,
            Electrodes = 2,
            Contacts = 6,
            SeizureSeconds = seizureSeconds,
        };
        using (var patient = new SimulatedPatient(scenario))
            EdfWriter.Write(path, patient, new() { Start = start });
        await clinic.AnalyseAsync("east", "Stay-1", new { }, path);
    }

    /// <summary>Of the report that has caught up with the case.</summary>
    private async Task<string> ChangesAsync()
    {
        var summary = await Clinic.EventuallyAsync(
            async () => (await clinic.Clinician.GetAsync(Case))["summary"],
            now => !(bool)now["is_behind"] && (string)now["next"]?["state"] != "running"
        );
        return string.Join(' ', summary["changes"].AsArray().Select((JsonNode sentence) => (string)sentence));
    }
}
