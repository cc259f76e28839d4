using System.Xml.Linq;
using SozMap.Contracts.Settings;
using SozMap.Methods.Staba;
using SozMap.Reporting.Parts;
using SozMap.Simulation;

namespace SozMap.Reporting.Tests.Results;

public class ReportTests
{
    private static readonly Scenario Short = new() { Electrodes = 3 };

    [Fact]
    public void Every_part_is_listed() =>
        Assert.Equal(
            typeof(IReportPart)
                .Assembly.GetTypes()
                .Where(type => type.IsClass && type.IsAssignableTo(typeof(IReportPart)))
                .Select(type => type.Name)
                .Order(),
            AllParts.Create().Select(part => part.GetType().Name).Order()
        );

    [Fact]
    public async Task Without_a_focus_it_says_so_and_names_no_area()
    {
        using var study = new PlantedStudy(Short with { Focus = false });
        var page = await PageAsync(study);
        Assert.StartsWith("No clear focus", page.Descendants("h1").Single().Value);
        Assert.DoesNotContain("outlined", Section(page, "finding"));
    }

    [Fact]
    public async Task Without_any_event_there_is_still_a_report()
    {
        using var study = new PlantedStudy(Short with { Activity = 0, Artefacts = false, Seconds = 1 });
        Assert.StartsWith("No clear focus", (await PageAsync(study)).Descendants("h1").Single().Value);
    }

    [Fact]
    public async Task With_every_channel_bad_it_gives_the_reason()
    {
        using var study = new PlantedStudy(Short) { Plan = channel => channel with { BadReason = "flat" } };
        Assert.Contains("flat", Section(await PageAsync(study), "left-out"));
    }

    [Fact]
    public async Task A_bad_channel_beside_the_leaders_is_named_under_the_headline()
    {
        using var study = new PlantedStudy(Short)
        {
            Plan = channel => channel.Name == "A4-A5" ? channel with { BadReason = "saturated" } : channel,
        };
        var page = await PageAsync(study);
        Assert.Contains("A4-A5 was left out (saturated)", Section(page, "finding"));
        Assert.Contains("ECG", Section(page, "left-out"));
        Assert.Contains("the focus may reach under it", await study.TextAsync("provenance.json"));
    }

    [Fact]
    public async Task Names_stay_text_in_the_page_and_the_tables()
    {
        using var study = new PlantedStudy(Short)
        {
            Plan = channel =>
                channel with
                {
                    Name = $"=<b id=x>\"&{channel.Name}",
                    Electrode = $"<b id=x>{channel.Electrode}",
                    Contacts = [.. channel.Contacts.Select(name => $"<b id=x>{name}")],
                },
        };
        var page = await PageAsync(study);
        Assert.Empty(page.Descendants("b"));
        Assert.Contains("<b id=x>", page.Descendants("h1").Single().Value);
        foreach (
            var name in new[]
            {
                "events.tsv",
                "channels.tsv",
                "rates.tsv",
                "areas.tsv",
                "noise.tsv",
                "epochs.tsv",
                "nights.tsv",
                "artefacts.tsv",
                "denoising.tsv",
            }
        )
            Assert.DoesNotMatch("(^|[\t\n])\"?=", await study.TextAsync(name));
    }

    [Fact]
    public async Task Published_detectors_stand_side_by_side_with_their_settings_and_are_marked_unreviewed()
    {
        var settings = new AnalysisSettings
        {
            Detection = new DetectionSettings { Detectors = ["hilbert", "staba"] }.With(
                new StabaSettings { ThresholdSd = 4.25 }
            ),
        };
        using var study = new PlantedStudy(Short) { Settings = settings };
        var page = await PageAsync(study);
        Assert.Contains("unreviewed events of the published hilbert detector", Section(page, "finding"));
        Assert.Contains("staba", Section(page, "detectors"));
        Assert.Contains("4.25 SD", Section(page, "methods"));
    }

    [Fact]
    public async Task A_short_recording_and_a_score_from_spikes_alone_are_cautioned()
    {
        using var study = new PlantedStudy(Short with { Seconds = 100 })
        {
            Settings = new() { Detection = new() { Detectors = ["spikes"] } },
        };
        var finding = Section(await PageAsync(study), "finding");
        Assert.All(["spikes alone", "only 100 s"], words => Assert.Contains(words, finding));
    }

    [Fact]
    public async Task A_week_is_ranked_night_by_night_in_a_small_page()
    {
        var week = new Scenario
        {
            Seconds = 7 * 86_400,
            Activity = 0.01,
            Artefacts = false,
            Electrodes = 3,
            Contacts = 12,
        };

        // Events are thinned a hundredfold to keep the test quick, and so is the range of healthy cortex.
        using var study = new PlantedStudy(week)
        {
            Settings = new()
            {
                Time = new() { SegmentSeconds = 3600 },
                Statistics = new()
                {
                    Focus = new() { HealthySpikesPerMinute = 0.06, HealthyOscillationsPerMinute = 0.002 },
                },
            },
        };
        var page = await PageAsync(study);
        Assert.Contains("has settled", Section(page, "finding"));
        Assert.All(["Night 8", "Day 5"], words => Assert.Contains(words, Section(page, "time")));
        Assert.InRange((await study.TextAsync("report.html")).Length, 0, 1 << 20);
    }

    private static async Task<XDocument> PageAsync(PlantedStudy study)
    {
        await (await study.StoreAsync()).ReportAsync();
        return XDocument.Parse(await study.TextAsync("report.html"));
    }

    private static string Section(XDocument page, string id) =>
        page.Descendants("section").Single(section => (string)section.Attribute("id") == id).Value;
}
