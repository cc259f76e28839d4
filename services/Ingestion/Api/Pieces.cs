using Grpc.Core;
using SozMap.Contracts;
using SozMap.Contracts.Recordings;
using SozMap.Hosting;
using SozMap.Storage;

namespace SozMap.Ingestion.Api;

/// <summary>Stores the pieces of uploads and feeds: whole, in order, and never two versions of one.</summary>
internal sealed class Pieces(IArtefactStore store, Metrics metrics)
{
    public static void RequireFit(PieceLayout layout, long index, ReadOnlySpan<byte> bytes)
    {
        if (index < 0 || index * layout.Seconds >= Limits.RecordingSeconds)
            throw Statuses.Refuse(
                StatusCode.OutOfRange,
                FormattableString.Invariant(
                    $"Piece {index} lies outside the {Limits.RecordingSeconds / 86_400} days that a recording may last."
                )
            );
        if (!layout.Fits(index, bytes))
        {
            var wholeBytes = layout.Bytes(layout.Range(index, double.MaxValue));
            var endSeconds = (index + 1) * layout.Seconds;
            throw new InputException(
                $"Piece {index} does not fit the channels that the recording began with: it has {bytes.Length} bytes, "
                    + FormattableString.Invariant($"and a whole one has {wholeBytes} and ends at {endSeconds} s. ")
                    + "If the channel list changed, send the new montage as a recording of its own."
            );
        }
    }

    /// <summary>Returns once the piece is on disk.</summary>
    public async Task PutAsync(
        string site,
        StoredSamples samples,
        PieceLayout layout,
        long index,
        ReadOnlyMemory<byte> bytes,
        CancellationToken cancellation
    )
    {
        RequireFit(layout, index, bytes.Span);
        if (index > 0 && !await store.ExistsAsync(samples.PieceKey(index - 1), cancellation))
            throw OutOfOrder(index, await samples.OpenAsync(layout, cancellation));
        if (await store.PutAsync(samples.PieceKey(index), bytes, cancellation))
            metrics.Received(site, bytes.Length);
        else if (!await HoldsAsync(samples.PieceKey(index), bytes, cancellation))
            throw Statuses.Refuse(
                StatusCode.AlreadyExists,
                $"Piece {index} was sent before with other samples, which stay. "
                    + "Send the changed recording under an id of its own."
            );

        // The patient may have been erased while the piece was written.
        if (!await store.ExistsAsync(samples.HeaderKey, cancellation))
        {
            await store.DeleteAsync(samples.Prefix, cancellation);
            throw NotOpen();
        }
    }

    /// <summary>Makes room for the whole of the short piece with which a feed ended before a pause.</summary>
    public async Task DropShorterAsync(StoredSamples samples, long index, int bytes, CancellationToken cancellation)
    {
        if (await store.GetAsync(samples.PieceKey(index), cancellation) is { } stored && stored.Length < bytes)
            await store.DeleteAsync(samples.PieceKey(index), cancellation);
    }

    public static RpcException NotOpen() =>
        Statuses.Refuse(
            StatusCode.FailedPrecondition,
            "This recording is not open: it never was, or it has been erased. Submit it again."
        );

    public static RpcException OutOfOrder(long index, long next) =>
        Statuses.Refuse(StatusCode.OutOfRange, $"Piece {index} is out of order. Send piece {next} next.");

    private async Task<bool> HoldsAsync(string key, ReadOnlyMemory<byte> bytes, CancellationToken cancellation) =>
        await store.GetAsync(key, cancellation) is { } stored && bytes.Span.SequenceEqual(stored);
}
