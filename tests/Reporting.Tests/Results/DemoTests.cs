using System.Text.Json;

namespace SozMap.Reporting.Tests.Results;

public class DemoTests
{
    [Fact]
    public async Task The_demo_finds_its_planted_focus_and_bad_contacts_and_says_that_it_is_simulated()
    {
        using var folder = new ScratchFolder();
        var outcome = await Sozmap.RunAsync("demo", "--out", folder.Root, "--minutes", "3", "--seed", "2");
        Assert.True(outcome.Code == 0, outcome.Errors);
        Assert.Contains(folder["report.html"], outcome.Output);
        var channels = Sozmap.Table(folder.Root, "channels.tsv");
        Assert.Equal(
            ["A1-A2", "A2-A3", "A3-A4"],
            channels.Where(row => row["rank"] is "1" or "2" or "3").Select(row => row["channel"])
        );
        Assert.Equal(["E7-E8", "F7-F8"], channels.Where(row => row["status"] == "bad").Select(row => row["channel"]));
        Assert.Contains("Simulated patient", await File.ReadAllTextAsync(folder["report.html"]));
        Assert.True(
            JsonSerializer
                .Deserialize<JsonElement>(await File.ReadAllTextAsync(folder["provenance.json"]))
                .GetProperty("simulated")
                .GetBoolean()
        );
        Assert.Contains(Sozmap.Table(folder.Root, "simulated-truth.tsv"), row => row["kind"] == "fast_ripple");
    }

    [Fact]
    public async Task An_impossible_length_is_refused_before_anything_is_written()
    {
        using var folder = new ScratchFolder();
        var outcome = await Sozmap.RunAsync("demo", "--out", folder["demo"], "--minutes", "0");
        Assert.Equal(2, outcome.Code);
        Assert.Contains("--minutes", outcome.Errors);
        Assert.False(Directory.Exists(folder["demo"]));
    }
}
