using System.Runtime.CompilerServices;
using System.Security.Cryptography;

namespace SozMap.Storage;

/// <summary>
/// Values of any size. The head under the key holds the last bytes and the hashes of the parts before them. It is
/// stored last, so a blob is whole or absent, and parts are named by content, so two writers cannot mix theirs.
/// </summary>
public static class Blobs
{
    private const int PartBytes = 2 << 20;
    private const int HashBytes = 12;
    private const string PartMark = "#part-";

    public static async Task<bool> PutBlobAsync(
        this IArtefactStore store,
        string key,
        ReadOnlyMemory<byte> value,
        CancellationToken cancellation
    )
    {
        var writer = new Writer(store, key);
        await writer.WriteAsync(value, cancellation);
        return await writer.CompleteAsync(cancellation);
    }

    public static async Task<byte[]?> FindBlobAsync(
        this IArtefactStore store,
        string key,
        CancellationToken cancellation
    )
    {
        using var whole = new MemoryStream();
        return await store.CopyBlobAsync(key, whole, cancellation) ? whole.ToArray() : null;
    }

    /// <summary>Streams a blob, a part at a time. False when there is none.</summary>
    public static async Task<bool> CopyBlobAsync(
        this IArtefactStore store,
        string key,
        Stream destination,
        CancellationToken cancellation
    )
    {
        if (await store.GetAsync(key, cancellation) is not { } head)
            return false;
        await foreach (var part in PartsAsync(store, key, head, cancellation))
            await destination.WriteAsync(part, cancellation);
        return true;
    }

    /// <summary>A blob that must exist, a part at a time.</summary>
    public static async IAsyncEnumerable<ReadOnlyMemory<byte>> BlobPartsAsync(
        this IArtefactStore store,
        string key,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        await foreach (
            var part in PartsAsync(
                store,
                key,
                await store.GetAsync(key, cancellation) ?? throw new MissingArtefactException(key),
                cancellation
            )
        )
            yield return part;
    }

    /// <summary>Starts a blob that is written in steps. It exists only once completed.</summary>
    public static Writer StartBlob(this IArtefactStore store, string key) => new(store, key);

    public static bool IsPart(string key) => key.Contains(PartMark, StringComparison.Ordinal);

    private static async IAsyncEnumerable<ReadOnlyMemory<byte>> PartsAsync(
        IArtefactStore store,
        string key,
        byte[] head,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        var parts = BitConverter.ToInt32(head);
        for (var i = 0; i < parts; i++)
        {
            var partKey = PartKey(key, head.AsSpan(sizeof(int) + (i * HashBytes), HashBytes));
            yield return await store.GetAsync(partKey, cancellation) ?? throw new MissingArtefactException(partKey);
        }
        yield return head.AsMemory(sizeof(int) + (parts * HashBytes));
    }

    private static string PartKey(string key, ReadOnlySpan<byte> hash) =>
        key + PartMark + Convert.ToHexStringLower(hash);

    public sealed class Writer(IArtefactStore store, string key)
    {
        private readonly System.Buffers.ArrayBufferWriter<byte> pending = new();
        private readonly List<byte> hashes = [];

        public async Task WriteAsync(ReadOnlyMemory<byte> bytes, CancellationToken cancellation)
        {
            while (!bytes.IsEmpty)
            {
                var count = Math.Min(bytes.Length, PartBytes - pending.WrittenCount);
                System.Buffers.BuffersExtensions.Write(pending, bytes.Span[..count]);
                bytes = bytes[count..];
                if (pending.WrittenCount < PartBytes)
                    return;
                var hash = SHA256.HashData(pending.WrittenSpan)[..HashBytes];
                await store.PutAsync(PartKey(key, hash), pending.WrittenMemory, cancellation);
                hashes.AddRange(hash);
                pending.ResetWrittenCount();
            }
        }

        /// <summary>True when this call stored it; false when the key already had a blob, which stays.</summary>
        public Task<bool> CompleteAsync(CancellationToken cancellation) =>
            store.PutAsync(
                key,
                (byte[])[.. BitConverter.GetBytes(hashes.Count / HashBytes), .. hashes, .. pending.WrittenSpan],
                cancellation
            );
    }
}
