using System.Globalization;
using System.Text.Json;
using System.Xml.Linq;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Messages;
using SozMap.Simulation;
using SozMap.Storage;

namespace SozMap.Reporting.Tests.Results;

public sealed class ResultFilesTests(ResultFilesTests.TenMinutes fixture) : IClassFixture<ResultFilesTests.TenMinutes>
{
    private static readonly Scenario Scenario = new() { Seconds = 600 };
    private readonly PlantedStudy study = fixture.Study;

    [Theory]
    [InlineData("events.tsv", "onset duration channel type detector amplitude_uv frequency_hz recording")]
    [InlineData("channels.tsv", "channel status reason score rank")]
    [InlineData("rates.tsv", "channel detector type count minutes per_minute")]
    [InlineData("areas.tsv", "marker rule channels")]
    [InlineData("noise.tsv", "onset channel frequency_hz width_hz recording")]
    public async Task Tables_start_with_the_columns_that_scripts_rely_on(string name, string columns)
    {
        Assert.StartsWith(columns.Replace(' ', '\t'), await study.TextAsync(name));
        Assert.Contains(name, await study.Store.GetJsonAsync<string[]>(Keys.ResultIndex(study.Analysis.Ref), default));
    }

    [Fact]
    public async Task The_manual_names_every_file_and_column()
    {
        var manual = await File.ReadAllTextAsync(Path.Combine(Repository.Root, "docs", "results.md"));
        foreach (var name in await study.Store.GetJsonAsync<string[]>(Keys.ResultIndex(study.Analysis.Ref), default))
        {
            Assert.Contains($"`{name}`", manual);
            if (
                name
                is "events.tsv"
                    or "channels.tsv"
                    or "rates.tsv"
                    or "noise.tsv"
                    or "epochs.tsv"
                    or "nights.tsv"
                    or "artefacts.tsv"
                    or "denoising.tsv"
            )
                Assert.All((await RowsAsync(name))[0].Keys, column => Assert.Contains($"`{column}`", manual));
        }
    }

    [Fact]
    public async Task Events_of_all_detectors_are_in_order_and_add_up_to_the_rates()
    {
        var events = await RowsAsync("events.tsv");
        Assert.Equal(study.Events, events.Count);
        var onsets = events.ConvertAll(row => double.Parse(row["onset"], CultureInfo.InvariantCulture));
        Assert.Equal(onsets.Order(), onsets);
        Assert.All(await RowsAsync("rates.tsv"), rate =>
            Assert.Equal(
                rate["count"],
                $"{events.Count(row => row["channel"] == rate["channel"] && row["detector"] == rate["detector"] && row["type"] == rate["type"])}"
            )
        );
        Assert.All(events, row => Assert.Equal(row["type"] == "artefact", row["reason"] != "n/a"));
    }

    [Fact]
    public async Task Group_ids_do_not_repeat_between_segments() =>
        Assert.Equal(
            ["n/a", "1", "2", "3", "4", "5"],
            (await RowsAsync("events.tsv")).Select(row => row["group"]).Prepend("n/a").Distinct()
        );

    [Fact]
    public async Task A_channels_points_add_up_to_its_score() =>
        Assert.All(await RowsAsync("channels.tsv"), row =>
            Assert.Equal(
                double.Parse(row["score"], CultureInfo.InvariantCulture),
                row.Where(cell => cell.Key.EndsWith("_points", StringComparison.Ordinal))
                    .Sum(cell => double.Parse(cell.Value, CultureInfo.InvariantCulture)),
                1e-5
            )
        );

    [Fact]
    public async Task Provenance_holds_hashes_settings_and_warnings()
    {
        var root = JsonSerializer.Deserialize<JsonElement>(await study.TextAsync("provenance.json"));
        Assert.Equal(
            new string('0', 64),
            root.GetProperty("recordings")[0].GetProperty("files")[0].GetProperty("sha256").GetString()
        );
        Assert.Equal(120, root.GetProperty("settings").GetProperty("time").GetProperty("segment_seconds").GetDouble());
        Assert.Equal(JsonValueKind.Array, root.GetProperty("warnings").ValueKind);
        Assert.True(root.GetProperty("simulated").GetBoolean());
    }

    [Fact]
    public async Task The_report_names_the_focus_first_and_says_what_it_is_not()
    {
        var page = XDocument.Parse(await study.TextAsync("report.html"));
        Assert.Equal("Interictal activity points to contacts A1–A4.", page.Descendants("h1").Single().Value);
        Assert.All(
            ["For research only", "Only the implanted tissue was sampled", "no resection map", "Simulated patient"],
            words => Assert.Contains(words, page.Root.Value)
        );
        foreach (var id in new[] { "finding", "ranking", "electrodes", "time", "examples", "artefacts", "noise" })
            Assert.NotEmpty(
                page.Descendants("section").Single(section => (string)section.Attribute("id") == id).Descendants("svg")
            );
        Assert.DoesNotContain(page.Descendants(), element =>
            element.Name == "script" || element.Attribute("style") is not null
        );
    }

    [Fact]
    public async Task The_examples_show_each_kind_of_event()
    {
        var examples = XDocument
            .Parse(await study.TextAsync("report.html"))
            .Descendants("g")
            .Where(group => group.Attribute("data-onset") is not null)
            .ToList();
        Assert.Equal(6, examples.Count);
        Assert.Superset(
            new HashSet<string> { "Fast ripple", "Ripple", "Spike" },
            examples.Select(group => group.Element("text").Value).ToHashSet()
        );
        Assert.All(examples, group =>
            Assert.Equal((2, 1), (group.Elements("polyline").Count(), group.Elements("image").Count()))
        );
    }

    [Fact]
    public async Task A_redelivered_ranking_is_announced_again()
    {
        var before = await study.TextAsync("report.html");
        await study.ReportAsync(new AnalysisRanked(study.Analysis.Ref));
        Assert.Equal(before, await study.TextAsync("report.html"));
    }

    [Fact]
    public async Task A_repeat_gives_the_same_bytes()
    {
        using var repeat = await new PlantedStudy(Scenario).StoreAsync();
        await repeat.ReportAsync();
        foreach (var name in await study.Store.GetJsonAsync<string[]>(Keys.ResultIndex(study.Analysis.Ref), default))
            Assert.Equal(await study.TextAsync(name), await repeat.TextAsync(name));
    }

    private async Task<List<Dictionary<string, string>>> RowsAsync(string name)
    {
        var lines = (await study.TextAsync(name)).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return [.. lines.Skip(1).Select(line => lines[0].Split('\t').Zip(line.Split('\t')).ToDictionary())];
    }

    public sealed class TenMinutes : IAsyncLifetime, IDisposable
    {
        internal PlantedStudy Study { get; } = new(Scenario);

        public async Task InitializeAsync() => await (await Study.StoreAsync()).ReportAsync();

        public Task DisposeAsync() => Task.CompletedTask;

        public void Dispose() => Study.Dispose();
    }
}
