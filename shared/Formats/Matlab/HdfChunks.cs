using System.IO.Compression;
using SozMap.Formats.Reading;

namespace SozMap.Formats.Matlab;

/// <summary>
/// A data set that is stored as compressed boxes. Those that share their first coordinate are unpacked together, as a
/// slab.
/// </summary>
internal sealed class HdfChunks
{
    private const int LargestSlabBytes = 256 << 20;
    private const int CacheBytes = 128 << 20;
    private const int MostChunks = 4_000_000;
    private readonly BinaryFile file;
    private readonly long[] dimensions;
    private readonly long[] box;
    private readonly int valueBytes;
    private readonly int slabBytes;
    private readonly List<int> filters;
    private readonly ILookup<long, Chunk> chunks;
    private readonly List<(long Index, byte[] Bytes)> recent = [];

    public HdfChunks(
        HeaderReader header,
        long origin,
        long layoutAt,
        long[] dimensions,
        int valueBytes,
        List<int> filters
    )
    {
        file = header.File;
        this.dimensions = dimensions;
        this.valueBytes = valueBytes;
        this.filters = filters;
        box = [.. dimensions.Select((_, axis) => header.U32(layoutAt + 11 + (4 * axis)))];
        if (
            dimensions.Length is < 1 or > 3
            || header.U8(layoutAt + 2) != dimensions.Length + 1
            || box.Contains(0)
            || dimensions.Contains(0)
        )
            throw HdfObject.Damaged();

        // Deflate packs about a thousand to one at best.
        var slab = Bytes(dimensions.Skip(1).Append(box[0]));
        if (
            Math.Max(slab, Bytes(box)) > Math.Min(LargestSlabBytes, 1100.0 * file.Length)
            || Bytes(dimensions) > 1100.0 * file.Length
        )
            throw HdfObject.Damaged();
        slabBytes = (int)slab;
        chunks = HdfObject
            .Leaves(header, origin, header.I64(layoutAt + 3), 16 + (8 * dimensions.Length))
            .Select(
                (leaf, index) =>
                    index < MostChunks
                        ? new Chunk(
                            origin + leaf.Address,
                            header.U32(leaf.KeyAt),
                            header.I32(leaf.KeyAt + 4),
                            [.. dimensions.Select((_, axis) => header.I64(leaf.KeyAt + 8 + (8 * axis)))]
                        )
                        : throw HdfObject.Damaged()
            )
            .ToLookup(chunk =>
                chunk
                    .Corner.Where((start, axis) => start < 0 || start >= dimensions[axis] || start % box[axis] != 0)
                    .Any()
                    ? throw HdfObject.Damaged()
                    : chunk.Corner[0] / box[0]
            );
    }

    public void Read(long offset, Span<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            var part = Slab(offset / slabBytes).AsSpan((int)(offset % slabBytes));
            var count = Math.Min(part.Length, bytes.Length);
            part[..count].CopyTo(bytes);
            bytes = bytes[count..];
            offset += count;
        }
    }

    private double Bytes(IEnumerable<long> sizes) =>
        sizes.Aggregate((double)valueBytes, (product, size) => product * size);

    private byte[] Slab(long index)
    {
        lock (recent)
        {
            if (recent.Find(slab => slab.Index == index).Bytes is { } known)
                return known;
        }
        if (
            chunks[index].Count()
            != dimensions
                .Skip(1)
                .Select((size, axis) => (size + box[axis + 1] - 1) / box[axis + 1])
                .Aggregate(1L, (product, count) => product * count)
        )
            throw new InvalidDataException("a part of an array is missing");
        var bytes = new byte[slabBytes];
        foreach (var chunk in chunks[index])
            Place(Unpack(chunk), bytes, chunk.Corner, 0);
        lock (recent)
        {
            recent.Add((index, bytes));
            if (recent.Count > Math.Clamp(CacheBytes / slabBytes, 1, 16))
                recent.RemoveAt(0);
        }
        return bytes;
    }

    /// <summary>Boxes at the array's edge reach beyond it.</summary>
    private void Place(ReadOnlySpan<byte> values, Span<byte> target, long[] corner, int axis)
    {
        var first = axis == 0 ? 0 : (int)corner[axis];
        var count = (int)Math.Min(box[axis], dimensions[axis] - corner[axis]);
        var from = values.Length / (int)box[axis];
        var to = target.Length / (int)(axis == 0 ? box[0] : dimensions[axis]);
        if (axis == dimensions.Length - 1)
        {
            values[..(count * from)].CopyTo(target[(first * to)..]);
            return;
        }
        for (var index = 0; index < count; index++)
            Place(values.Slice(index * from, from), target.Slice((first + index) * to, to), corner, axis + 1);
    }

    private byte[] Unpack(Chunk chunk)
    {
        var bytes = file.Bytes(chunk.Offset, chunk.Bytes <= 2L * LargestSlabBytes ? chunk.Bytes : -1);
        var size = (int)Bytes(box);
        for (var index = filters.Count - 1; index >= 0; index--)
        {
            // The third filter only adds a checksum at the end.
            if ((chunk.SkippedFilters & (1 << index)) == 0 && filters[index] != 3)
                bytes = filters[index] == 1 ? Inflate(bytes, size) : Unshuffle(bytes, size);
        }
        return bytes.Length == size ? bytes
            : bytes.Length > size ? bytes[..size]
            : throw HdfObject.Damaged();
    }

    private static byte[] Inflate(byte[] packed, int size)
    {
        using var zlib = new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress);
        var bytes = new byte[size];
        Mat5.Unpack(zlib, bytes);
        Mat5.Unpack(zlib, new byte[8], last: true);
        return bytes;
    }

    private byte[] Unshuffle(byte[] shuffled, int size)
    {
        var bytes = shuffled.Length >= size ? new byte[size] : throw HdfObject.Damaged();
        for (var index = 0; index < size; index++)
            bytes[index] = shuffled[(index % valueBytes * (size / valueBytes)) + (index / valueBytes)];
        return bytes;
    }

    private sealed record Chunk(long Offset, long Bytes, int SkippedFilters, long[] Corner);
}
