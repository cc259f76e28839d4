using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Ictal;
using SozMap.Contracts.Settings;
using SozMap.Denoising;
using SozMap.Methods.Spikes;
using SozMap.Methods.Tests.Examples;
using SozMap.Pipeline;
using SozMap.Signal;
using SozMap.Storage;
using SozMap.Timeline;
using static SozMap.Methods.Tests.Analysed;

namespace SozMap.Methods.Tests;

public sealed class PipelineTests : IDisposable
{
    private static readonly AnalysisSettings Plain = new()
    {
        Time = new() { SegmentSeconds = 20 },
        Cleaning = new() { Montage = MontageKind.None },
        Detection = new() { Detectors = ["tall-waves"] },
        Survey = new() { Skip = ["seizure-search"] },
    };

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Adding_a_method_to_an_earlier_run_computes_only_that_method()
    {
        var bench = Bench.Noise(4, 60, 256);
        var first = await RunAsync(bench, Plain, folder.Root);

        // Any method that ran again would now find this wave, and a cleaning that did would call A2 flat.
        bench.Add(0, 10, 0.03, _ => 3000);
        Array.Clear(bench.Traces[1]);
        var second = await RunAsync(bench, Plain with { Markers = new() { Chosen = ["gamma"] } }, folder.Root);

        var added = second.Work.Keys.Except(first.Work.Keys).ToList();
        Assert.Equal(3, added.Count);
        Assert.All(added, key => Assert.Contains("/gamma-", key));
        Assert.Empty(second.Table("events.tsv"));
        Assert.All(second.Table("channels.tsv"), row => Assert.Equal("good", row["status"]));
    }

    [Fact]
    public void A_setting_changes_the_keys_of_its_method_and_of_those_that_need_it()
    {
        var settings = new AnalysisSettings { Detection = new() { Detectors = ["hfo", "spikes", "hilbert"] } };
        var before = Planner.PlanWork(settings);
        var after = Planner.PlanWork(settings.With(new SpikeSettings { MergeMs = 99 }));
        Assert.Equal(before.CleaningKey, after.CleaningKey);
        Assert.Equal(["hfo", "spikes"], after.Methods.Except(before.Methods).Select(method => method.Name));
    }

    [Fact]
    public async Task A_marker_is_pooled_by_time_and_enters_the_score_only_with_a_share()
    {
        var bench = Bench.Noise(4, 60, 256);
        bench.Tone(2, 0, 60, 37, 200);
        var settings = Plain with
        {
            Cleaning = Plain.Cleaning with { Denoise = false },
            Markers = new() { Chosen = ["gamma"] },
        };
        var unweighted = await RunAsync(bench, settings, folder.Root);
        Assert.Equal(200 / Math.Sqrt(2), Number(unweighted.Table("markers.tsv")[2]["gamma"]), 2.0);
        Assert.Equal("0", unweighted.Table("channels.tsv")[2]["score"]);

        var statistics = new StatisticsSettings { Score = new() { Markers = [new("gamma", 0.25)] } };
        var weighted = await RunAsync(bench, settings with { Statistics = statistics }, folder.Root);
        var leader = weighted.Table("channels.tsv")[2];
        Assert.Equal(("1", "0.25", "0.25"), (leader["rank"], leader["score"], leader["gamma_points"]));
    }

    [Fact]
    public async Task What_the_survey_finds_chooses_time()
    {
        var bench = Bench.Noise(4, 80, 256);
        for (var channel = 0; channel < 4; channel++)
            bench.Tone(channel, 20, 20, 10 + channel, 400);
        var loud = await RunAsync(bench, Plain with { Time = Plain.Time with { Include = ["loud"] } }, folder.Root);
        Assert.All(loud.Table("rates.tsv"), row => Assert.Equal(20 / 60.0, Number(row["minutes"]), 0.001));
        Assert.Single(loud.WorkOf(MethodList.Get<TallWaves>()));

        // The survey rides on the analysis's segments: four tiles are cleaned, once each.
        var rest = await RunAsync(bench, Plain with { Time = Plain.Time with { Exclude = ["loud"] } }, folder.Root);
        Assert.All(rest.Table("rates.tsv"), row => Assert.Equal(1, Number(row["minutes"]), 0.001));
        Assert.Equal(4, rest.Work.Keys.Count(key => key.EndsWith("/plan", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_late_note_that_moves_a_baseline_does_not_meet_the_old_indices()
    {
        var bench = Bench.Noise(4, 400, 256);
        bench.Mark(250, "seizure onset");
        using var store = new SqliteStore(folder["store.db"], durable: false);
        var feed = Planner.Create("site", "patient", Plain, bench.Entries, []);
        var early = await IndicesAsync(store, feed, bench);

        bench.Info = bench.Info with
        {
            Annotations = [new(200, 20, "electrical stimulation"), .. bench.Info.Annotations],
        };
        var late = await IndicesAsync(store, feed with { Recordings = bench.Entries }, bench);

        Assert.Equal(new(170, 230), early.Seizure.Baseline);
        Assert.InRange(late.Seizure.Baseline.EndSeconds, 0, 200);
    }

    [Fact]
    public async Task A_worker_refuses_a_method_that_is_newer_than_its_own()
    {
        var bench = Bench.Noise(2, 20, 256);
        var analysis = Planner.Create("site", "patient", Plain, bench.Entries, []);
        var newer = analysis.Work with { Methods = [analysis.Work.Methods[0] with { Version = 2 }] };
        var segment = Segmenter.Cut(bench.Entries, Plain, complete: true).Segments[0];
        using var store = new SqliteStore(folder["store.db"], durable: false);
        using var workers = new Workers(1);
        var work = new SegmentWork(store, new Source(bench), workers, analysis with { Work = newer }, segment, default);
        Assert.Contains("Upgrade", (await Assert.ThrowsAsync<InvalidOperationException>(work.RunAsync)).Message);
    }

    [Theory]
    [InlineData(
        """{ "detection": { "tall_waves": { "threshold_sd": 0 } } }""",
        "tall_waves.threshold_sd is 0. Give a value from 1 to 100"
    )]
    [InlineData("""{ "markers": { "gamma": { "band": { "low_hz": 50 } } } }""", "markers.gamma.band is 50-45 Hz")]
    [InlineData("""{ "survey": { "loud_time": { "treshold_uv": 1 } } }""", "Did you mean 'threshold_uv'")]
    [InlineData("""{ "markers": { "chosen": ["gama"] } }""", "There is no marker 'gama'")]
    public void A_methods_settings_are_checked_as_it_declares_them(string json, string cause)
    {
        var error = Assert.Throws<InputException>(() =>
            SettingsFile.Parse(json, "a.json", new AnalysisSettings()).Validate()
        );
        Assert.Contains(cause, error.Message);
    }

    /// <summary>Does for a growing feed's seizure what Ingestion, Denoising and Ictal do.</summary>
    private static async Task<SeizureResult> IndicesAsync(IArtefactStore store, Analysis feed, Bench bench)
    {
        using var workers = new Workers(2);
        var plan = Planner.PlanProvisionally(feed, complete: false);
        var segment = plan.Segments.Single(segment => segment.Purpose == SegmentPurpose.Seizure);
        await store.PutJsonAsync(Keys.Timeline(feed.Ref) + Json.Digest(plan.Timeline), plan.Timeline, default);
        await store.PutPlanAsync(feed, segment, Cleaner.MontageOnly(bench.Info, Plain.Cleaning), default);
        await new SegmentWork(store, new Source(bench), workers, feed, segment, default).RunAsync();
        return await store.GetJsonAsync<SeizureResult>(WorkKeys.EpisodeResult(feed, segment), default);
    }
}
