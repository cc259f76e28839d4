using System.Globalization;
using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Recordings;

namespace SozMap.Storage;

/// <summary>What is stored before a recording's first piece.</summary>
/// <param name="Channels">Fixes the layout of every piece.</param>
/// <param name="OpenedAt">By the server's clock, for retention.</param>
public sealed record SampleHeader(IReadOnlyList<ChannelInfo> Channels, DateTimeOffset OpenedAt);

/// <summary>The pieces of one recording.</summary>
public sealed class StoredSamples(IArtefactStore store, string site, string patient, string recording)
{
    public string Prefix { get; } = $"{PrefixOf(site, Names.Patient(patient))}{Names.Id(recording)}/";

    public string HeaderKey => Prefix + "header";

    public static string PrefixOf(string site, string patient) => Keys.Patient(site, patient) + "samples/";

    public string PieceKey(long piece) => string.Create(CultureInfo.InvariantCulture, $"{Prefix}pieces/{piece:D10}");

    public Task<SampleHeader?> FindHeaderAsync(CancellationToken cancellation) =>
        store.FindOftenAsync<SampleHeader>(HeaderKey, cancellation);

    /// <summary>Starts or resumes storing, and says which piece comes next.</summary>
    public async Task<long> OpenAsync(PieceLayout layout, CancellationToken cancellation)
    {
        if (
            !await store.PutJsonAsync(HeaderKey, new SampleHeader(layout.Channels, DateTimeOffset.UtcNow), cancellation)
        )
            await RequireChannelsAsync(layout.Channels, cancellation);
        long next = 0;
        await foreach (var key in store.KeysAsync(Prefix + "pieces/", cancellation))
        {
            if (key != PieceKey(next))
                break;
            next++;
        }
        return next;
    }

    /// <summary>Throws unless the stored pieces are of these channels and reach the recording's end.</summary>
    public async Task RequireAsync(RecordingInfo info, CancellationToken cancellation)
    {
        await RequireChannelsAsync(info.Channels, cancellation);
        RequireUpTo(new(info.Channels), info.StoredSeconds);
    }

    public void RequireUpTo(PieceLayout layout, double storedSeconds, string? otherwise = null)
    {
        var last = layout.Count(storedSeconds) - 1;
        var header = new byte[PieceLayout.HeaderBytes];
        if (
            last >= 0
            && !(
                store.Read(PieceKey(last), bytes => bytes.ReadExactly(header))
                && layout.Reaches(PieceLayout.EndOf(header), storedSeconds)
            )
        )
            throw otherwise is null ? Missing() : new InputException(otherwise);
    }

    public IRecording AsRecording(RecordingInfo info) => new Recording(store, this, info);

    private static InputException Missing() =>
        new(
            "The server does not hold this recording's samples: "
                + "they were not all sent, or retention has removed them. Submit the recording again."
        );

    private async Task RequireChannelsAsync(IReadOnlyList<ChannelInfo> channels, CancellationToken cancellation)
    {
        var header = await FindHeaderAsync(cancellation) ?? throw Missing();
        if (Json.Digest(header.Channels) != Json.Digest(channels))
            throw new InputException(
                "The channel list differs from the one that this recording began with. "
                    + "Send the new montage as a recording of its own."
            );
    }

    private sealed class Recording(IArtefactStore store, StoredSamples samples, RecordingInfo info) : IRecording
    {
        private readonly PieceLayout layout = new(info.Channels);

        public RecordingInfo Info => info;

        public void Read(SampleBlock block)
        {
            var count = layout.Count(block.Stored.EndSeconds);
            for (var piece = (long)(Math.Max(0, block.Stored.StartSeconds) / layout.Seconds); piece < count; piece++)
            {
                double end = 0;
                if (
                    !store.Read(samples.PieceKey(piece), bytes => end = layout.Paste(piece, bytes, block))
                    || !layout.Reaches(end, layout.Range(piece, block.Stored.EndSeconds).EndSeconds)
                )
                {
                    throw Missing();
                }
            }
        }

        public void Dispose() { }
    }
}
