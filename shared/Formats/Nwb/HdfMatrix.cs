using System.Buffers;
using System.Runtime.InteropServices;
using PureHDF;
using SozMap.Contracts.Recordings;
using SozMap.Formats.Reading;

namespace SozMap.Formats.Nwb;

/// <summary>A data set with a row for each time and a column for each channel, read a tile at a time.</summary>
internal sealed class HdfMatrix
{
    private const int LargestChunkBytes = 256 << 20;

    /// <summary>Values that are decoded together, few enough to stay in the second-level cache.</summary>
    private const int BatchValues = 1 << 15;

    private readonly BinaryFile file;
    private readonly string path;
    private readonly long tileRows;
    private readonly int tileColumns;

    /// <summary>Null for a data set in chunks.</summary>
    private readonly long? offset;

    public HdfMatrix(BinaryFile file, HdfFile hdf, string path)
    {
        this.file = file;
        this.path = path;
        var set = hdf.Root.Dataset(path);
        var sizes = set.Space.Dimensions;
        Coding = HdfFile.CodingOf(set.Type) ?? throw new InvalidDataException("its samples are not numbers");
        Rows = HdfFile.Count(set.Space) < 1e15 ? (long)sizes[0] : throw Impossible();
        Columns = Draft.ChannelCount(sizes.Length == 1 ? 1 : (long)sizes[1]);
        tileRows = Rows;
        tileColumns = Columns;
        if (set.Layout.Class != H5DataLayoutClass.Chunked)
        {
            offset = hdf.OffsetOf(set);
            if (Rows * Columns * Coding.Bytes > file.Length - offset)
                throw new InvalidDataException("it is cut off");
            return;
        }
        var chunk = set.Layout.Chunks;
        var width = sizes.Length == 1 ? 1 : chunk[1];
        if ((double)chunk[0] * width * Coding.Bytes is 0 or > LargestChunkBytes)
            throw Impossible();
        tileRows = (long)chunk[0];
        tileColumns = (int)width;
    }

    public Coding Coding { get; }

    public long Rows { get; }

    public int Columns { get; }

    /// <summary>Copies some rows into the block's channels, from one of their samples on.</summary>
    public void Read(HdfChunkCache chunks, long firstRow, int rows, SampleBlock block, int target)
    {
        var step = Math.Max(1, BatchValues / tileColumns);
        var rowBytes = tileColumns * Coding.Bytes;
        var buffer = ArrayPool<byte>.Shared.Rent(step * (rowBytes + (sizeof(float) * tileColumns)));
        foreach (var channels in block.Channels.GroupBy(channel => channel / tileColumns))
        {
            var chunk = Memory<byte>.Empty;
            var firstColumn = channels.Key * tileColumns;
            for (int done = 0, count; done < rows; done += count)
            {
                var row = firstRow + done;
                var inside = row % tileRows;
                count = (int)Math.Min(Math.Min(step, rows - done), tileRows - inside);
                var bytes = buffer.AsSpan(0, count * rowBytes);
                if (offset is { } start)
                {
                    file.Read(start + (row * rowBytes), bytes);
                }
                else
                {
                    if (done == 0 || inside == 0)
                        chunk = chunks.Get(path, row - inside, firstColumn);
                    if (chunk.Length < tileRows * rowBytes)
                        throw new InvalidDataException("a chunk of its samples is damaged");
                    chunk.Span.Slice((int)inside * rowBytes, bytes.Length).CopyTo(bytes);
                }
                var values = Coding.Decode(bytes, buffer.AsSpan(step * rowBytes));
                foreach (var channel in channels)
                    Pick(values, channel - firstColumn, block, channel, new(target + done, target + done + count));
            }
        }
        ArrayPool<byte>.Shared.Return(buffer);
    }

    private static InvalidDataException Impossible() => new("its samples or their chunks have an impossible size");

    private void Pick(Span<byte> values, int column, SampleBlock block, int channel, Range samples)
    {
        if (Coding.Format == SampleFormat.Sixteen)
            FrameSamples.Pick(
                MemoryMarshal.Cast<byte, short>(values)[column..],
                block.Shorts(channel)[samples],
                tileColumns
            );
        else
            FrameSamples.Pick(
                MemoryMarshal.Cast<byte, float>(values)[column..],
                block.Floats(channel)[samples],
                tileColumns
            );
    }
}
