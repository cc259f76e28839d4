using System.Buffers;
using SozMap.Formats.Reading;
using static SozMap.Formats.Neuralynx.NeuralynxLayout;

namespace SozMap.Formats.Neuralynx;

/// <summary>
/// A channel's files in order of time. Each is open only while it is read, since a stay has thousands.
/// </summary>
internal sealed class NcsTrack(Input input, long originMicroseconds) : ChannelTrack(input)
{
    private const int BatchRecords = 120;
    private readonly List<(long First, NcsPiece Piece)> pieces = [];
    private long lastStartMicroseconds;

    /// <summary>Whether a file takes up this channel where it ends, as LA1_0001.ncs does after LA1.ncs.</summary>
    public bool IsContinuedBy(NcsFile file) =>
        file.Input == Input
        && file.Pieces[0].StartMicroseconds - lastStartMicroseconds
            >= (pieces[^1].Piece.Seconds - (NcsFile.ToleranceSamples / Input.RateHz)) * 1e6;

    public void Add(NcsFile file)
    {
        foreach (var piece in file.Pieces)
        {
            var start = (piece.StartMicroseconds - originMicroseconds) / 1e6;
            pieces.Add((Samples, piece));
            Append(new(start, start + piece.Seconds), piece.Samples, NcsFile.ToleranceSamples / Input.RateHz);
            lastStartMicroseconds = piece.StartMicroseconds;
        }
    }

    public override void Read(long first, Span<byte> values)
    {
        for (var index = Sorted.LastAtMost(pieces, first, entry => entry.First); !values.IsEmpty; index++)
        {
            var (start, piece) = pieces[index];
            var count = (int)Math.Min(start + piece.Samples - first, values.Length / sizeof(short));
            Copy(piece, first - start, values[..(count * sizeof(short))]);
            values = values[(count * sizeof(short))..];
            first += count;
        }
    }

    private static void Copy(NcsPiece piece, long first, Span<byte> values)
    {
        using var file = new BinaryFile(piece.Path);
        var buffer = ArrayPool<byte>.Shared.Rent(BatchRecords * Ncs.Bytes);
        var record = Math.DivRem(first, Ncs.Samples, out var skipped);
        while (!values.IsEmpty)
        {
            var wanted = (skipped + (values.Length / sizeof(short)) + Ncs.Samples - 1) / Ncs.Samples;
            var bytes = buffer.AsSpan(0, (int)Math.Min(wanted, BatchRecords) * Ncs.Bytes);
            file.Read(piece.Offset + (record * Ncs.Bytes), bytes);
            for (; !bytes.IsEmpty; bytes = bytes[Ncs.Bytes..], record++, skipped = 0)
            {
                var samples = bytes[(Ncs.FirstSample + ((int)skipped * sizeof(short)))..Ncs.Bytes];
                var length = Math.Min(samples.Length, values.Length);
                samples[..length].CopyTo(values);
                values = values[length..];
            }
        }
        ArrayPool<byte>.Shared.Return(buffer);
    }
}
