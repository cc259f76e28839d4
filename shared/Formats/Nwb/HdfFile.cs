using System.Runtime.InteropServices;
using PureHDF;
using PureHDF.Selections;
using PureHDF.VOL.Native;
using SozMap.Contracts;
using SozMap.Formats.Reading;

namespace SozMap.Formats.Nwb;

/// <summary>
/// An HDF5 file through PureHDF, for one thread at a time. Values are taken only from the file itself.
/// </summary>
internal sealed class HdfFile : IDisposable
{
    private readonly HdfStream stream;
    private readonly NativeFile root;

    public HdfFile(BinaryFile file)
    {
        stream = new(file);
        root = H5File.Open(stream);
    }

    public IH5Group Root => root;

    /// <summary>PureHDF reports damage and what it does not support with exceptions of any type.</summary>
    public static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (InputException or InvalidDataException))
        {
            if (error.GetBaseException() is InvalidDataException cause)
                throw new InvalidDataException(cause.Message, error);
            throw new InvalidDataException(
                "its HDF5 structure is damaged, links to another file, or uses a compression other than gzip",
                error
            );
        }
    }

    public static IH5Object? Find(IH5Group? group, string path) =>
        group is not null && group.LinkExists(path) ? group.Get(path) : null;

    public static IEnumerable<IH5Group> Groups(IH5Object? parent) =>
        (parent as IH5Group)?.Children().OfType<IH5Group>().OrderBy(group => group.Name, StringComparer.Ordinal)
        ?? Enumerable.Empty<IH5Group>();

    public static long Count(IH5Dataspace space) =>
        (long)Math.Min(space.Dimensions.Aggregate(1.0, (product, size) => product * size), 1e15);

    /// <summary>Null unless it holds plain numbers. An enumeration is how h5py stores true and false.</summary>
    public static Coding? CodingOf(IH5DataType type) =>
        (type.Class, type.Size) switch
        {
            (H5DataTypeClass.FloatingPoint, 4 or 8) => new(NumberKind.Real, type.Size, HdfDetails.IsBigEndian(type)),
            (H5DataTypeClass.FixedPoint, 1 or 2 or 4 or 8) => new(
                type.FixedPoint.IsSigned ? NumberKind.Signed : NumberKind.Unsigned,
                type.Size,
                HdfDetails.IsBigEndian(type)
            ),
            (H5DataTypeClass.Enumerated, 1) => new(NumberKind.Unsigned, 1),
            _ => null,
        };

    public static string? TextAttribute(IH5Object owner, string name) =>
        Single(owner, name) is { } attribute && IsText(attribute.Type) ? attribute.Read<string[]>()[0] : null;

    public static double? NumberAttribute(IH5Object owner, string name)
    {
        if (Single(owner, name) is not { } attribute || CodingOf(attribute.Type) is not { } coding)
            return null;

        // PureHDF copies the bits into any type of the same size.
        ReadOnlySpan<byte> bytes = coding.Bytes switch
        {
            1 => attribute.Read<byte[]>(),
            2 => MemoryMarshal.AsBytes<short>(attribute.Read<short[]>()),
            4 => MemoryMarshal.AsBytes<int>(attribute.Read<int[]>()),
            _ => MemoryMarshal.AsBytes<long>(attribute.Read<long[]>()),
        };
        return coding.Values(bytes)[0];
    }

    /// <summary>Null if it is missing or holds no text.</summary>
    public string[]? Texts(IH5Group? group, string path) =>
        Find(group, path) is IH5Dataset set && IsText(set.Type)
            ? [.. Small(set, () => set.Read<string?[]>()).Select(text => text ?? "")]
            : null;

    /// <summary>Null if it is missing or holds no numbers.</summary>
    public double[]? Numbers(IH5Group? group, string path) =>
        Find(group, path) is IH5Dataset set && CodingOf(set.Type) is { } coding
            ? coding.Values(Small(set, () => set.Read<byte[]>()))
            : null;

    /// <summary>A part of a long list of 64-bit floats.</summary>
    public ReadOnlySpan<double> Doubles(IH5Dataset list, long first, int count) =>
        MemoryMarshal.Cast<byte, double>(
            Own(list, () => list.Read<byte[]>(new HyperslabSelection((ulong)first, (ulong)count)))
        );

    /// <summary>Where the values of an uncompressed data set begin, which the reading of its first one shows.</summary>
    public long OffsetOf(IH5Dataset set)
    {
        Own(set, () => set.Read<byte[]>(Value(set, 0, 0)));
        return stream.Reads > 0
            ? stream.Position - set.Type.Size
            : throw new InvalidDataException("its samples were never written, or lie inside a header");
    }

    /// <summary>
    /// The unpacked chunk that holds a value. PureHDF would copy a selection out of it row by row, which for narrow
    /// chunks costs more than the analysis.
    /// </summary>
    public Memory<byte> Chunk(IH5Dataset set, long row, long column)
    {
        var taker = new ChunkTaker();
        var access = new H5DatasetAccess(ChunkCache: taker);
        Own(set, () => ((NativeDataset)set).Read<byte[]>(access, Value(set, row, column)));
        return taker.Chunk;
    }

    public void Dispose()
    {
        root.Dispose();
        stream.Dispose();
    }

    private static IH5Attribute? Single(IH5Object owner, string name) =>
        owner.AttributeExists(name) && owner.Attribute(name) is var found && Count(found.Space) == 1 ? found : null;

    private static bool IsText(IH5DataType type) =>
        type.Class is H5DataTypeClass.String or H5DataTypeClass.VariableLength;

    private static HyperslabSelection Value(IH5Dataset set, long row, long column) =>
        set.Space.Rank == 1 ? new((ulong)row, 1) : new(2, [(ulong)row, (ulong)column], [1, 1]);

    private T[] Small<T>(IH5Dataset set, Func<T[]> read)
    {
        var count = Count(set.Space);
        if (count > Limits.Annotations || (double)count * set.Type.Size > 64 << 20)
            throw new InvalidDataException(
                $"a table in it has more than {Limits.Annotations} rows, which is the limit"
            );
        return count == 0 ? [] : Own(set, read);
    }

    private T Own<T>(IH5Dataset set, Func<T> read)
    {
        if (!HdfDetails.LiesIn(set, root))
            throw new InvalidDataException("a data set in it lies in another file, and SozMap follows no links");
        stream.Reads = 0;
        return read();
    }

    private sealed class ChunkTaker : IReadingChunkCache
    {
        public Memory<byte> Chunk { get; private set; }

        public Memory<byte> GetChunk(ulong chunkIndex, Func<Memory<byte>> chunkReader) => Chunk = chunkReader();
    }
}
