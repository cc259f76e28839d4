using SozMap.Formats.Reading;

namespace SozMap.Formats.Matlab;

/// <summary>
/// A group or a data set, in the part of HDF5 that MATLAB uses (HDF5 File Format Specification 3.0). PureHDF finds each
/// reference by searching the whole file, which takes minutes for a few hundred channels, and follows links to other
/// files.
/// </summary>
internal sealed class HdfObject
{
    private const int MostMessages = 4096;
    private const int MostMembers = 100_000;
    private readonly HeaderReader file;
    private readonly long origin;
    private readonly List<(int Type, long At)> messages = [];
    private Dictionary<string, long>? members;

    private HdfObject(HeaderReader file, long origin, long address)
    {
        this.file = file;
        this.origin = origin;
        var at = origin + address;
        var modern = file.Bytes(at, 4).SequenceEqual("OHDR"u8);
        if (!modern && file.U8(at) != 1)
            throw Damaged();
        var flags = modern ? file.U8(at + 5) : 0;
        var sizeAt = at + 6 + ((flags & 0x20) != 0 ? 16 : 0) + ((flags & 0x10) != 0 ? 4 : 0);
        var tagBytes =
            !modern ? 8
            : (flags & 4) != 0 ? 6
            : 4;
        var steps = 0;
        Queue<(long At, long Bytes)> blocks = new([
            modern ? (sizeAt + (1 << (flags & 3)), Sized(sizeAt, flags)) : (at + 16, file.U32(at + 8)),
        ]);
        while (blocks.TryDequeue(out var block))
        {
            for (
                var next = block.At;
                next + tagBytes <= block.At + block.Bytes;
                next += tagBytes + file.U16(next + (modern ? 1 : 2))
            )
            {
                var type = modern ? file.U8(next) : file.U16(next);
                var body = next + tagBytes;
                if (++steps > MostMessages)
                    throw Damaged();
                if (type == Message.Continuation)
                    blocks.Enqueue((origin + file.I64(body) + (modern ? 4 : 0), file.I64(body + 8) - (modern ? 8 : 0)));
                messages.Add((type, body));
            }
        }
    }

    public bool IsGroup => Find(Message.Layout) is null;

    /// <summary>The last runs fastest.</summary>
    public long[] Dimensions =>
        Find(Message.Space) is not { } at
            ? []
            :
            [
                .. Enumerable
                    .Range(0, file.U8(at + 1))
                    .Select(axis =>
                        file.I64(at + (file.U8(at) == 1 ? 8 : 4) + (8 * axis)) is >= 0 and var size
                            ? size
                            : throw Damaged()
                    ),
            ];

    public long Count => (long)Math.Min(Dimensions.Aggregate(1.0, (product, size) => product * size), 1e15);

    public bool HoldsReferences => Find(Message.Type) is { } at && (file.U8(at) & 15) == 7 && file.U32(at + 4) == 8;

    /// <summary>Null unless it holds plain numbers.</summary>
    public Coding? Coding =>
        Find(Message.Type) is not { } at
            ? null
            : (file.U8(at) & 15, file.U8(at + 1), file.I32(at + 4)) switch
            {
                (0, var bits, (1 or 2 or 4 or 8) and var bytes) => new(
                    (bits & 8) != 0 ? NumberKind.Signed : NumberKind.Unsigned,
                    bytes,
                    (bits & 1) != 0
                ),
                (1, var bits, (4 or 8) and var bytes) => new(NumberKind.Real, bytes, (bits & 1) != 0),
                _ => null,
            };

    public IEnumerable<string> Names => (members ??= Members()).Keys;

    /// <summary>MATLAB's header fills the 512 bytes before HDF5 begins.</summary>
    public static HdfObject Root(BinaryFile binary)
    {
        const long origin = 512;
        var file = new HeaderReader(binary);
        var version = file.U8(origin + 8);
        return file.Bytes(origin + 1, 3).SequenceEqual("HDF"u8) && file.U16(origin + (version < 2 ? 13 : 9)) == 0x0808
            ? new(
                file,
                origin,
                file.I64(
                    origin
                        + version switch
                        {
                            0 => 64,
                            1 => 68,
                            _ => 36,
                        }
                )
            )
            : throw Damaged();
    }

    public static InvalidDataException Damaged() => new("its HDF5 structure is damaged");

    public static InvalidDataException Unusual() =>
        new("it uses a part of HDF5 that MATLAB does not; in MATLAB, save it with -v7 or with an .fdt file");

    public HdfObject? Member(string name) =>
        (members ??= Members()).TryGetValue(name, out var address) ? At(address) : null;

    public HdfObject At(long address) => new(file, origin, address);

    /// <summary>Its text, if it has the attribute.</summary>
    public string? Attribute(string name)
    {
        foreach (var (_, at) in messages.Where(message => message.Type == Message.Attribute))
        {
            var version = file.U8(at);
            var nameBytes = file.U16(at + 2);
            var nameAt = at + (version == 3 ? 9 : 8);
            var typeAt = nameAt + Padded(nameBytes);
            if (file.Field(nameAt, nameBytes) == name)
                return file.Field(
                    typeAt + Padded(file.U16(at + 4)) + Padded(file.U16(at + 6)),
                    Math.Min(file.U32(typeAt + 4), 64)
                );

            int Padded(int bytes) => version == 1 ? (bytes + 7) & ~7 : bytes;
        }
        return null;
    }

    /// <summary>Reads the values' bytes from an offset on, for any number of threads.</summary>
    public FrameReader Bytes(int valueBytes)
    {
        if (Find(Message.Layout) is not { } at || file.U8(at) < 3 || Find(Message.ExternalFiles) is not null)
            throw Unusual();
        var binary = file.File;
        var total = Count * valueBytes;
        var kind = file.U8(at + 1);
        if (kind > 1)
            return kind == 2 && file.U8(at) == 3
                ? new HdfChunks(file, origin, at, Dimensions, valueBytes, Filters()).Read
                : throw Unusual();
        var start = kind == 0 ? at + 4 : origin + file.I64(at + 2);
        return start >= origin && total <= binary.Length - start
            ? (offset, bytes) => binary.Read(start + offset, bytes)
            : throw new InvalidDataException("it is cut off");
    }

    /// <summary>Each key, with the address after it, in the leaves of a version 1 B-tree.</summary>
    public static IEnumerable<(long KeyAt, long Address)> Leaves(
        HeaderReader file,
        long origin,
        long root,
        int keyBytes
    )
    {
        Stack<long> nodes = new(root == -1 ? [] : [root]);
        HashSet<long> seen = [];
        while (nodes.TryPop(out var address))
        {
            var at = origin + address;
            if (!seen.Add(address) || !file.Bytes(at, 4).SequenceEqual("TREE"u8))
                throw Damaged();
            var level = file.U8(at + 5);
            var count = file.U16(at + 6);
            for (var key = at + 24; count-- > 0; key += keyBytes + 8)
            {
                if (level > 0)
                    nodes.Push(file.I64(key + keyBytes));
                else
                    yield return (key, file.I64(key + keyBytes));
            }
        }
    }

    private long? Find(int type) =>
        messages.FindIndex(message => message.Type == type) is >= 0 and var index ? messages[index].At : null;

    /// <summary>A number whose width is given by the two low bits of some flags.</summary>
    private long Sized(long at, int flags) =>
        (flags & 3) switch
        {
            0 => file.U8(at),
            1 => file.U16(at),
            2 => file.U32(at),
            _ => file.I64(at),
        };

    private List<int> Filters()
    {
        List<int> filters = [];
        if (Find(Message.Filters) is not { } at)
            return filters;
        var old = file.U8(at) == 1;
        var count = file.U8(at + 1);
        for (at += old ? 8 : 2; filters.Count < count; )
        {
            filters.Add(file.U16(at) is >= 1 and <= 3 and var id ? id : throw Unusual());
            at += old
                ? 8 + ((file.U16(at + 2) + 7) & ~7) + (4 * ((file.U16(at + 6) + 1) & ~1))
                : 6 + (4 * file.U16(at + 4));
        }
        return filters;
    }

    /// <summary>Only hard links, so nothing outside the file is ever named.</summary>
    private Dictionary<string, long> Members()
    {
        Dictionary<string, long> found = [];
        if (Find(Message.LinkInfo) is { } info && file.I64(info + 2 + ((file.U8(info + 1) & 1) * 8)) != -1)
            throw Unusual();
        foreach (var (_, at) in messages.Where(message => message.Type == Message.Link))
        {
            var flags = file.U8(at + 1);
            var lengthAt = at + 2 + ((flags >> 3) & 1) + ((flags & 4) * 2) + ((flags >> 4) & 1);
            var nameAt = lengthAt + (1 << (flags & 3));
            var length = Sized(lengthAt, flags);
            if ((flags & 8) == 0 || file.U8(at + 2) == 0)
                found[file.Field(nameAt, Math.Min(length, 64))] = file.I64(nameAt + length);
        }
        if (Find(Message.SymbolTable) is not { } table)
            return found;
        var heap = origin + file.I64(origin + file.I64(table + 8) + 24);
        var entries = 0;
        foreach (var (_, node) in Leaves(file, origin, file.I64(table), 8))
        {
            for (var (at, count) = (origin + node + 8, file.U16(origin + node + 6)); count-- > 0; at += 40)
            {
                var nameAt = heap + file.I64(at);
                found[file.Field(nameAt, Math.Min(64, file.File.Length - nameAt))] =
                    ++entries <= MostMembers ? file.I64(at + 8) : throw Damaged();
            }
        }
        return found;
    }

    private static class Message
    {
        public const int Space = 1;
        public const int LinkInfo = 2;
        public const int Type = 3;
        public const int Link = 6;
        public const int ExternalFiles = 7;
        public const int Layout = 8;
        public const int Filters = 11;
        public const int Attribute = 12;
        public const int Continuation = 16;
        public const int SymbolTable = 17;
    }
}
