using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Cleaning;
using SozMap.Contracts.Events;

namespace SozMap.Storage;

/// <summary>Typed artefacts, of any size.</summary>
public static class StoreExtensions
{
    /// <summary>
    /// Plans and sample headers are read again and again, and parsing one costs more than fetching it.
    /// </summary>
    private static readonly RecentValues<string, Parsed> Recent = new(64);

    public static Task<bool> PutJsonAsync<T>(
        this IArtefactStore store,
        string key,
        T value,
        CancellationToken cancellation
    ) => store.PutBlobAsync(key, Json.ToBytes(value), cancellation);

    public static async Task<T?> FindJsonAsync<T>(this IArtefactStore store, string key, CancellationToken cancellation)
        where T : class => await store.FindBlobAsync(key, cancellation) is { } bytes ? Json.Parse<T>(bytes) : null;

    public static async Task<T> GetJsonAsync<T>(this IArtefactStore store, string key, CancellationToken cancellation)
        where T : class => await store.FindJsonAsync<T>(key, cancellation) ?? throw new MissingArtefactException(key);

    /// <summary>Stores a value that <see cref="FindOftenAsync"/> will then not have to parse.</summary>
    public static Task<bool> PutOftenReadAsync(
        this IArtefactStore store,
        string key,
        object value,
        CancellationToken cancellation
    ) => store.PutBlobAsync(key, Recent.Set(key, new(Json.ToBytes(value), value)).Bytes, cancellation);

    /// <summary>Every key with a prefix, without the parts of blobs.</summary>
    public static async IAsyncEnumerable<string> KeysAsync(
        this IArtefactStore store,
        string prefix,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        const int Page = 1000;
        for (string? after = null; ; )
        {
            var keys = await store.ListAsync(prefix, after, Page, cancellation);
            foreach (var key in keys.Where(key => !Blobs.IsPart(key)))
                yield return key;
            if (keys.Count < Page)
                yield break;
            after = keys[^1];
        }
    }

    /// <summary>
    /// The distinct names that follow a prefix up to a slash, at one query each, however many keys lie under them.
    /// </summary>
    public static async IAsyncEnumerable<string> FoldersAsync(
        this IArtefactStore store,
        string prefix,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        for (string? after = null; await store.ListAsync(prefix, after, 1, cancellation) is [var key]; )
        {
            var slash = key.IndexOf('/', prefix.Length);
            after = slash < 0 ? key : key[..slash] + (char)('/' + 1);
            if (slash >= 0)
                yield return key[prefix.Length..slash];
        }
    }

    /// <summary>What follows a prefix in each of its keys.</summary>
    public static async Task<HashSet<string>> NamesAsync(
        this IArtefactStore store,
        string prefix,
        CancellationToken cancellation
    ) =>
        await store
            .KeysAsync(prefix, cancellation)
            .Select(key => key[prefix.Length..])
            .ToHashSetAsync(cancellationToken: cancellation);

    public static async Task<bool> AnyAsync(this IArtefactStore store, string prefix, CancellationToken cancellation) =>
        await store.ListAsync(prefix, null, 1, cancellation) is [_];

    /// <summary>
    /// As <see cref="FindJsonAsync"/>, parsing only bytes that it has not just seen. Callers share the value.
    /// </summary>
    public static async Task<T?> FindOftenAsync<T>(
        this IArtefactStore store,
        string key,
        CancellationToken cancellation
    )
        where T : class
    {
        if (await store.FindBlobAsync(key, cancellation) is not { } bytes)
            return null;
        return (T)
            (
                Recent.Find(key) is { } known && known.Bytes.AsSpan().SequenceEqual(bytes)
                    ? known
                    : Recent.Set(key, new(bytes, Json.Parse<T>(bytes)))
            ).Value;
    }

    /// <summary>The array behind the bytes when they fill it, or else a copy.</summary>
    internal static byte[] AsArray(this ReadOnlyMemory<byte> bytes) =>
        MemoryMarshal.TryGetArray(bytes, out var segment) && segment.Array is { } whole && whole.Length == bytes.Length
            ? whole
            : bytes.ToArray();

    private sealed record Parsed(byte[] Bytes, object Value);
}

/// <summary>An artefact that an earlier step stored is gone: its patient was erased, or the store is damaged.</summary>
public sealed class MissingArtefactException(string key)
    : Exception($"The store has nothing under {key}. Submit the analysis again.");
