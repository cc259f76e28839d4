using System.IO.Compression;
using System.Text.Json.Nodes;
using SozMap.Cases;
using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Findings;
using SozMap.Contracts.Ictal;
using SozMap.Pipeline;

namespace SozMap.Storage.Tests;

/// <summary>
/// Each file in Released is the store that a release left after analysing six contacts of the simulated patient.
/// </summary>
public sealed class ReleasedStoreTests
{
    [Theory]
    [InlineData("format-1.db.gz", 260, 653)]
    public async Task A_released_store_opens_whole(string file, int interictalEvents, int periIctalEvents)
    {
        using var folder = new ScratchFolder();
        await using (
            var packed = new GZipStream(
                File.OpenRead(Path.Combine(Repository.Root, "tests", "Storage.Tests", "Released", file)),
                CompressionMode.Decompress
            )
        )
        await using (var copy = File.Create(folder["store.db"]))
            await packed.CopyToAsync(copy);
        using var store = new SqliteStore(folder["store.db"], durable: false);

        var catalog = new Catalog(store);
        var reference = Assert.Single(await catalog.AnalysesAsync(Names.LocalSite, Names.LocalPatient, default));
        Assert.Equal(AnalysisState.Finished, (await catalog.StatusAsync(reference, default)).State);
        var analysis = await WholeAsync<Analysis>(Keys.Request(reference));
        var segments = (await WholeAsync<Manifest>(Keys.Manifest(reference))).Segments;
        await WholeAsync<AnalysisFindings>(AnalysisFindings.Key(reference));
        await WholeAsync<SeizureResult>(
            WorkKeys.EpisodeResult(
                analysis,
                Assert.Single(segments, segment => segment.Purpose == SegmentPurpose.Seizure)
            )
        );

        // A new setting or version must not change the keys under which old work lies.
        var events = new int[2];
        foreach (var segment in segments)
        {
            Assert.Equal(
                5,
                (await WholeAsync<Contracts.Cleaning.CleaningPlan>(WorkKeys.Plan(analysis, segment))).Channels.Count
            );
            if (segment.IsForDetection)
                events[segment.Purpose == SegmentPurpose.PeriIctal ? 1 : 0] += (
                    await store.GetEventsAsync(analysis, segment, default)
                ).Runs.Sum(run => run.Events.Count);
        }
        Assert.Equal([interictalEvents, periIctalEvents], events);

        async Task<T> WholeAsync<T>(string key)
            where T : class
        {
            var value = await store.GetJsonAsync<T>(key, default);
            AssertKept(JsonNode.Parse(await store.FindBlobAsync(key, default)), JsonNode.Parse(Json.ToBytes(value)));
            return value;
        }
    }

    private static void AssertKept(JsonNode stored, JsonNode read)
    {
        if (stored is JsonObject properties)
            Assert.All(properties, property => AssertKept(property.Value, read[property.Key]));
        else if (stored is JsonArray items)
            Assert.All(items, (item, index) => AssertKept(item, read[index]));
        else
            Assert.Equal(stored?.ToJsonString(), read?.ToJsonString());
    }
}
