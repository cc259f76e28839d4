using System.Text;
using CsCheck;
using SozMap.Cases;
using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Recordings;
using SozMap.Pipeline;

namespace SozMap.Storage.Tests;

public sealed class ServerDataTests : IDisposable
{
    private static readonly double[] Rates = [1, 199.98, 256, 1000 / 3.0, 2048];
    private readonly ScratchFolder folder = new();
    private readonly SqliteStore store;

    public ServerDataTests() => store = new(folder["store.db"], durable: false);

    [Fact]
    public async Task AnyRangeOfAStoredRecordingHasTheOriginalValues()
    {
        var cases = Gen.Select(
            Gen.Double[0.5, 40],
            Gen.Int[0, Rates.Length - 1].Select(index => Rates[index]).Array[1, 4],
            Gen.Double.Unit,
            Gen.Double.Unit,
            Gen.Int[0, 3]
        );
        foreach (var (seconds, rates, a, b, skipped) in cases.Cases(60))
        {
            var original = new CountingRecording(seconds, rates);
            var analysis = await AddAsync(original, "north", "p", $"{Guid.NewGuid():N}");
            var stored = await new SampleStore(store).OpenAsync(analysis, 1, default);
            var channels = Enumerable.Range(0, rates.Length).Where(channel => channel != skipped).ToList();
            foreach (
                var range in new TimeRange[]
                {
                    new(Math.Min(a, b) * seconds, Math.Max(a, b) * seconds),
                    new(0, seconds),
                }
            )
            {
                using SampleBlock expected = new(original.Info, range, channels),
                    actual = new(original.Info, range, channels);
                original.Read(expected);
                stored.Read(actual);
                Assert.All(channels, channel =>
                    Assert.True(expected.Bytes(channel).SequenceEqual(actual.Bytes(channel)))
                );
            }
        }
    }

    [Theory]
    [InlineData(1, 256)]
    [InlineData(64, 2048)]
    [InlineData(Limits.Channels, Limits.RateHz)]
    public void NoPieceIsAboveTheLimit(int channels, double rateHz)
    {
        var layout = new PieceLayout(new CountingRecording(1, [.. Enumerable.Repeat(rateHz, channels)]).Info.Channels);
        Assert.All(Enumerable.Range(0, 50), piece =>
            Assert.InRange(layout.Bytes(layout.Range(piece, 1000)), 9, PieceLayout.LargestBytes)
        );
    }

    [Fact]
    public async Task SamplesThatWereNeverSentAreAnErrorAndNotZeros()
    {
        await AddAsync(new CountingRecording(10, 256), "north", "p");
        var longer = new CountingRecording(12, 256).AnalysisOf("north", "p");
        using var block = new SampleBlock(longer.Recording(1).Info, new(9, 11));
        var stored = await new SampleStore(store).OpenAsync(longer, 1, default);
        Assert.Contains("does not hold", Assert.Throws<InputException>(() => stored.Read(block)).Message);
    }

    [Fact]
    public async Task ATokenIsStoredHashedAndOpensItsSiteUntilRevoked()
    {
        var sites = new Sites(store);
        await sites.AddAsync("north", default);
        var first = await sites.IssueTokenAsync("north", default);
        var second = await sites.IssueTokenAsync("north", default);
        Assert.Equal("north", await sites.AuthenticateAsync(first, default));
        Assert.Null(await sites.AuthenticateAsync(Sites.TokenId(first), default));
        Assert.All(Directory.GetFiles(folder.Root), file =>
            Assert.True(File.ReadAllBytes(file).AsSpan().IndexOf(Encoding.ASCII.GetBytes(first[4..])) < 0)
        );
        await sites.RevokeAsync(
            (await sites.TokensAsync("north", default)).Single(token => token.Id == Sites.TokenId(first)),
            default
        );
        Assert.Null(await sites.AuthenticateAsync(first, default));
        Assert.Equal("north", await sites.AuthenticateAsync(second, default));
    }

    [Theory]
    [InlineData("")]
    [InlineData("../south")]
    [InlineData("a/b")]
    [InlineData("_tokens")]
    [InlineData("Jane Doe")]
    public void ANameCannotReachOtherKeys(string name) => Assert.Throws<InputException>(() => Names.Patient(name));

    [Fact]
    public void AnIdFollowsFromTheSiteThePatientAndTheSettings()
    {
        var first = new CountingRecording(10, 256).AnalysisOf("north", "p1");
        string Id(string site, string patient, double segmentSeconds) =>
            Planner
                .Create(site, patient, new() { Time = new() { SegmentSeconds = segmentSeconds } }, first.Recordings, [])
                .Ref.Id;
        Assert.Equal(first.Ref.Id, Id("north", "p1", 120));
        Assert.Distinct([first.Ref.Id, Id("south", "p1", 120), Id("north", "p2", 120), Id("north", "p1", 60)]);
    }

    [Fact]
    public async Task ErasingAPatientLeavesExactlyTheOthers()
    {
        var recording = new CountingRecording(10, 256);
        await AddAsync(recording, "north", "p10");
        await AddAsync(recording, "south", "p1");
        var others = await store.ListAsync("", null, 1000, default);
        await AddAsync(recording, "north", "p1");
        await new Erasure(store, new(store)).ErasePatientAsync("north", "p1", default);
        Assert.Equal(others, await store.ListAsync("", null, 1000, default));
    }

    [Fact]
    public async Task RetentionSparesResultsRecentSamplesAndUnfinishedWork()
    {
        var recording = new CountingRecording(10, 256);
        var erasure = new Erasure(store, new(store));
        var finished = await AddAsync(recording, "north", "p", "r1");
        var running = await AddAsync(recording, "north", "p", "r2");
        await store.PutJsonAsync(Keys.ResultIndex(finished.Ref), Array.Empty<string>(), default);
        Assert.Equal(0, await erasure.RemoveSamplesAsync("north", DateTimeOffset.UtcNow.AddDays(-1), default));
        Assert.Equal(1, await erasure.RemoveSamplesAsync("north", DateTimeOffset.UtcNow.AddDays(1), default));
        Assert.Equal(["r2"], await store.FoldersAsync(StoredSamples.PrefixOf("north", "p"), default).ToListAsync());
        Assert.Equal(AnalysisState.Finished, (await new Catalog(store).StatusAsync(finished.Ref, default)).State);
        await new SampleStore(store).RequireAsync(running, default);
    }

    [Fact]
    public async Task EveryProcessSeesAFeedGrowWithItsGaps()
    {
        var empty = new CountingRecording(1, 256).Info with { Stretches = [] };
        var feed = new Analysis
        {
            Ref = new("north", "p", FeedLog.IdPrefix + "1"),
            Settings = new(),
            Recordings = [new(1, "r", empty, null, [])],
        };
        var log = new FeedLog(store, feed.Ref);
        var early = new AnalysisCache(store);
        await early.PutAsync(feed, default);
        await log.AppendAsync(new([new(new(0, 99), 0)], [new(3, 0, "sleep")]), 8, default);
        Assert.Equal(8, (await early.GetAsync(feed.Ref, default)).Recording(1).Info.Seconds);
        await log.AppendAsync(new([new(new(100, 199), 10)], []), 16, default);
        await log.AppendAsync(FeedNews.None, 24, default);
        foreach (var cache in new[] { early, new AnalysisCache(store) })
        {
            var info = (await cache.GetAsync(feed.Ref, default)).Recording(1).Info;
            Assert.Equal([new(new(0, 10), 0), new(new(100, 114), 10)], info.Stretches);
            Assert.Equal([new(3, 0, "sleep")], info.Annotations);
        }
    }

    public void Dispose()
    {
        store.Dispose();
        folder.Dispose();
    }

    private async Task<Analysis> AddAsync(
        CountingRecording recording,
        string site,
        string patient,
        string recordingId = "r1"
    )
    {
        var analysis = recording.AnalysisOf(site, patient, recordingId);
        await new SampleStore(store).PutAsync(site, patient, recordingId, recording, default);
        await new AnalysisCache(store).PutAsync(analysis, default);
        await new Catalog(store).AddAsync(analysis.Ref, default);
        return analysis;
    }
}
