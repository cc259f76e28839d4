using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Events;
using SozMap.Contracts.Findings;
using SozMap.Pipeline;
using SozMap.Signal;
using SozMap.SozStatistics.Consumers;
using SozMap.SozStatistics.Methods.Counting;
using SozMap.Storage;
using SozMap.Timeline;

namespace SozMap.SozStatistics.Tests;

public sealed class ConsumerTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly Workers workers = new(1);
    private readonly CountingStore store;
    private Completion completion;
    private int announced;

    public ConsumerTests()
    {
        store = new(new(folder["store.db"], durable: false));
        Restart();
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(6)]
    public async Task Findings_are_the_same_whenever_the_list_comes_and_across_a_restart(int listedAfter)
    {
        var patient = Busy(6);
        var reference = await StoreAsync(patient);
        var segments = patient.Manifest.Segments.Reverse().ToList();
        segments.Insert(listedAfter, null);
        foreach (var (place, segment) in segments.Index())
        {
            Assert.Equal(0, announced);
            if (place == 4)
                Restart();
            await (segment is null ? ListAsync(patient) : TellAsync(reference, segment));
        }
        Assert.Equal(1, announced);
        Assert.Equal(
            Json.ToBytes(patient.Findings()),
            await store.FindBlobAsync(AnalysisFindings.Key(reference), default)
        );
    }

    [Fact]
    public async Task A_message_that_comes_again_after_a_crash_is_announced_again()
    {
        var patient = Busy(1);
        var reference = await StoreAsync(patient);
        var segment = patient.Results[0].Segment;
        await ListAsync(patient);
        await Assert.ThrowsAsync<IOException>(() =>
            completion.AdvanceAsync(reference, segment, false, _ => throw new IOException(), default)
        );
        await TellAsync(reference, segment);
        Restart();
        await TellAsync(reference, segment);
        Assert.Equal(2, announced);
    }

    [Fact]
    public async Task Reads_grow_in_proportion_to_the_segments()
    {
        var patient = Busy(200);
        var reference = await StoreAsync(patient);
        await ListAsync(patient);
        foreach (var segment in patient.Manifest.Segments)
            await TellAsync(reference, segment);
        Assert.Equal(1, announced);
        Assert.InRange(store.Reads, 200, 200 * 8);
    }

    [Fact]
    public async Task An_analysis_without_segments_ends()
    {
        var reference = await StoreAsync(new());
        await ListAsync(new());
        Assert.Equal(
            (1, "No time was analysed."),
            (
                announced,
                (await store.GetJsonAsync<AnalysisFindings>(AnalysisFindings.Key(reference), default))
                    .Ranking
                    .Verdict
                    .Reason
            )
        );
    }

    [Fact]
    public async Task A_late_message_stores_nothing_for_an_erased_patient()
    {
        var patient = Busy(2);
        var reference = await StoreAsync(patient);
        await store.DeleteAsync("site/", default);
        await TellAsync(reference, patient.Results[0].Segment);
        Assert.Empty(await store.ListAsync("", null, 10, default));
    }

    [Fact]
    public async Task A_live_ranking_follows_the_feed_and_reads_only_new_results()
    {
        var patient = new Patient().Add(new Planted("A1", 30)).Add(new Planted("A5", 300));
        var reference = await StoreAsync(patient);
        var rankings = new RunningRankings(store, new(store), workers);
        Assert.Null((await rankings.CurrentAsync(reference, default)).Ranking);
        await TellAsync(reference, patient.Results[0].Segment);
        Assert.Equal(["A1"], (await rankings.CurrentAsync(reference, default)).Ranking.Verdict.Area);

        await TellAsync(reference, patient.Results[1].Segment);
        var before = store.Reads;
        var later = await rankings.CurrentAsync(reference, default);
        Assert.Equal(("A5", 2, false), (later.Ranking.Verdict.Area.Single(), later.Ranking.Segments, later.IsFinal));
        Assert.InRange(store.Reads - before, 1, 7);
        await ListAsync(patient);
        Assert.True((await rankings.CurrentAsync(reference, default)).IsFinal);
    }

    [Fact]
    public async Task A_segment_that_is_cut_anew_replaces_the_one_of_its_name()
    {
        var patient = new Patient().Add(new Planted("A1", 30));
        var reference = await StoreAsync(patient);
        var stale = patient.Results[0];
        var rankings = new RunningRankings(store, new(store), workers);
        await TellAsync(reference, stale.Segment);
        Assert.Equal(120, (await rankings.CurrentAsync(reference, default)).Ranking.InterictalSeconds);

        patient.Results[0] = stale with { Segment = stale.Segment with { Core = new(0, 50) } };
        await StoreAsync(patient);
        await ListAsync(patient);
        Assert.Equal(0, announced);
        await TellAsync(reference, patient.Results[0].Segment);
        Assert.Equal(
            (1, 50),
            (announced, (await rankings.ConfirmedAsync(new(reference, []), default)).Ranking.InterictalSeconds)
        );
    }

    [Fact]
    public void A_seizure_that_is_marked_late_takes_its_time_out_of_a_live_ranking()
    {
        var patient = Busy(4);
        var cut = patient.Manifest.Segments;
        var analysis = patient.Analysis;
        var shortened = cut[2] with { Core = new(240, 290) };
        var marked = analysis with { Settings = new() { Ictal = new() { Seizures = ["300"] } } };
        var timeline = TimelineReader.Read(marked.Recordings, marked.Settings, complete: false);
        Assert.Equal(
            [cut[0], cut[1], shortened],
            StandingSegments.Of([.. cut, shortened], timeline, marked.Settings.Ictal)
        );
    }

    [Fact]
    public async Task After_review_only_confirmed_events_in_analysed_time_count()
    {
        var patient = new Patient()
            .Change("A3", channel => channel with { BadReason = "flat" })
            .Add(new Planted("A1", 300));
        var reference = await StoreAsync(patient);
        await TellAsync(reference, patient.Results[0].Segment);
        ConfirmedEvent[] events =
        [
            new(1, 500, "A2", EventType.Spike),
            new(2, 5, "A2", EventType.Spike),
            new(1, 5, "A3", EventType.Spike),
            new(1, 5, "Z9", EventType.Spike),
            new(1, 5, "A2", EventType.Artefact),
            .. Enumerable.Range(0, 12).Select(second => new ConfirmedEvent(1, second, "A7", EventType.FastRipple)),
        ];
        var ranking = (
            await new RunningRankings(store, new(store), workers).ConfirmedAsync(new(reference, events), default)
        ).Ranking;
        Assert.Equal(
            [new("A7", "reviewed", EventType.FastRipple, 12, 2, 1)],
            ranking.Rates.Where(rate => rate.Count > 0)
        );
        Assert.Equal(["A7"], ranking.Verdict.Area);
    }

    public void Dispose()
    {
        store.Dispose();
        workers.Dispose();
        folder.Dispose();
    }

    private static Patient Busy(int segments) =>
        Enumerable
            .Range(0, segments)
            .Aggregate(new Patient(), (patient, i) =>
                patient.Add(new("A1", 5 + (i % 7)), new("A4", i % 3, EventType.Ripple))
            );

    private void Restart() => completion = new(store, new(store), workers);

    private Task TellAsync(AnalysisRef reference, Segment segment) =>
        completion.AdvanceAsync(reference, segment, segment is null, _ => Task.FromResult(announced++), default);

    private async Task ListAsync(Patient patient)
    {
        await store.PutJsonAsync(Keys.Manifest(patient.Analysis.Ref), patient.Manifest, default);
        await TellAsync(patient.Analysis.Ref, null);
    }

    private async Task<AnalysisRef> StoreAsync(Patient patient)
    {
        var analysis = patient.Analysis;
        await store.PutJsonAsync(Keys.Request(analysis.Ref), analysis, default);
        foreach (var result in patient.Results)
        {
            await store.PutJsonAsync(WorkKeys.Plan(analysis, result.Segment), result.Plan, default);
            await store.PutEventsAsync(analysis, result.Segment, result.Events);
        }
        return analysis.Ref;
    }

    /// <summary>Counts the keys that are looked up or listed.</summary>
    private sealed class CountingStore(SqliteStore inner) : IArtefactStore
    {
        private int reads;

        public int Reads => reads;

        public Task<bool> PutAsync(string key, ReadOnlyMemory<byte> value, CancellationToken cancellation) =>
            inner.PutAsync(key, value, cancellation);

        public Task<byte[]> GetAsync(string key, CancellationToken cancellation) =>
            Count(inner.GetAsync(key, cancellation), 1);

        public Task<bool> ExistsAsync(string key, CancellationToken cancellation) =>
            Count(inner.ExistsAsync(key, cancellation), 1);

        public async Task<IReadOnlyList<string>> ListAsync(
            string prefix,
            string after,
            int limit,
            CancellationToken cancellation
        )
        {
            var keys = await inner.ListAsync(prefix, after, limit, cancellation);
            return Count(keys, keys.Count);
        }

        public Task<long> DeleteAsync(string prefix, CancellationToken cancellation) =>
            inner.DeleteAsync(prefix, cancellation);

        public void Dispose() => inner.Dispose();

        private T Count<T>(T result, int keys)
        {
            Interlocked.Add(ref reads, keys);
            return result;
        }
    }
}
