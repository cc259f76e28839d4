using System.Runtime.CompilerServices;
using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Cleaning;
using SozMap.Contracts.Events;

namespace SozMap.Storage;

/// <summary>Typed artefacts, of any size.</summary>
public static class StoreExtensions
{
    public static Task<bool> PutJsonAsync<T>(this IArtefactStore store, string key, T value, CancellationToken cancellation) =>
        store.PutBlobAsync(key, Json.ToBytes(value), cancellation);

    public static async Task<T?> FindJsonAsync<T>(this IArtefactStore store, string key, CancellationToken cancellation)
        where T : class =>
        await store.FindBlobAsync(key, cancellation) is { } bytes ? Json.Parse<T>(bytes) : null;

    public static async Task<T> GetJsonAsync<T>(this IArtefactStore store, string key, CancellationToken cancellation)
        where T : class =>
        await store.FindJsonAsync<T>(key, cancellation) ?? throw new MissingArtefactException(key);

    public static Task<CleaningPlan> GetPlanAsync(this IArtefactStore store, Analysis analysis, Segment segment, CancellationToken cancellation) =>
        store.GetJsonAsync<CleaningPlan>(Keys.Plan(analysis, segment), cancellation);

    public static async Task<SegmentEvents> GetEventsAsync(this IArtefactStore store, Analysis analysis, Segment segment, CancellationToken cancellation)
    {
        var key = Keys.Events(analysis, segment);
        return SegmentEvents.Parse(await store.FindBlobAsync(key, cancellation) ?? throw new MissingArtefactException(key));
    }

    /// <summary>Every key with a prefix, without the parts of blobs.</summary>
    public static async IAsyncEnumerable<string> KeysAsync(this IArtefactStore store, string prefix, [EnumeratorCancellation] CancellationToken cancellation)
    {
        const int Page = 1000;
        for (string? after = null; ;)
        {
            var keys = await store.ListAsync(prefix, after, Page, cancellation);
            foreach (var key in keys.Where(key => !Blobs.IsPart(key)))
                yield return key;
            if (keys.Count < Page)
                yield break;
            after = keys[^1];
        }
    }
}

/// <summary>An artefact that an earlier step stored is gone: its patient was erased, or the store is damaged.</summary>
public sealed class MissingArtefactException(string key) : Exception($"The store has nothing under {key}. Submit the analysis again.");
