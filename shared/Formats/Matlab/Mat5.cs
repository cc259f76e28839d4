using System.IO.Compression;
using System.Text;
using SozMap.Formats.Reading;

namespace SozMap.Formats.Matlab;

/// <summary>An array in a MAT file of version 5 to 7, laid out as in MathWorks' "MAT-File Format".</summary>
internal sealed class Mat5 : MatValue
{
    public const int HeaderBytes = 128;
    public const int VersionAt = 124;

    /// <summary>"IM" in a little-endian file, and "MI" in a big-endian one.</summary>
    public const int ByteOrderAt = 126;

    private const int TagBytes = 8;
    private const int TagLengthAt = 4;
    private const int ClassAndComplexMask = 0x8FF;
    private const int FirstNumberClass = 6;
    private const int LastNumberClass = 15;
    private const int MatrixType = 14;
    private const int CompressedType = 15;
    private const int StructClass = 2;
    private const int CharClass = 4;
    private const int MostFields = 20_000_000;
    private readonly HeaderReader file;
    private readonly long end;
    private readonly long contents;
    private readonly long rows;
    private readonly int kind;
    private readonly string name = "";
    private (string[] Names, List<long> Offsets)? fields;

    private Mat5(HeaderReader file, long at)
    {
        var element = Element.At(file, at);
        this.file = file;
        end = element.Offset + element.Length;
        if (element.Type != MatrixType)
            throw new InvalidDataException("it holds something else where an array should be");
        if (element.Length == 0)
            return;
        var flags = Element.At(file, element.Offset);

        // Objects, such as strings and dates, have another layout. Complex numbers are no samples.
        if ((kind = file.I32(flags.Offset) & ClassAndComplexMask) > LastNumberClass)
            return;
        var sizes = Element.At(file, flags.Next);
        var title = Element.At(file, sizes.Next);
        var dimensions = Enumerable
            .Range(0, (int)Math.Min(sizes.Length / 4, 32))
            .Select(index => (double)file.U32(sizes.Offset + (4 * index)))
            .ToList();
        rows = (long)dimensions.FirstOrDefault();
        Count = (long)Math.Min(dimensions.Aggregate(1.0, (product, size) => product * size), 1e15);
        name = file.Field(title.Offset, Math.Min(title.Length, 64));
        contents = title.Next;
    }

    public override long Count { get; }

    public override string? Text
    {
        get
        {
            if (kind != CharClass || Count == 0)
                return kind == CharClass ? "" : null;
            var data = Element.At(file, contents);
            var bytes = file.Bytes(data.Offset, Math.Min(data.Length, 4 * Contracts.Limits.AnnotationCharacters));
            return (
                data.Type switch
                {
                    3 or 4 or 17 => new UnicodeEncoding(file.BigEndian, false).GetString(bytes),
                    18 => new UTF32Encoding(file.BigEndian, false).GetString(bytes),
                    _ => Reading.Text.Decode(bytes),
                }
            ).Trim('\0', ' ');
        }
    }

    private bool IsNumeric => kind is >= FirstNumberClass and <= LastNumberClass && Count > 0;

    /// <summary>
    /// The file's variables. Compressed ones are unpacked into a temporary file, so that memory does not grow with
    /// them.
    /// </summary>
    public static MatValue Open(Draft draft, BinaryFile binary)
    {
        var file = new HeaderReader(binary, bigEndian: binary.Bytes(ByteOrderAt, 1)[0] == 'M');
        List<(bool Packed, long At)> places = [];
        FileStream? unpacked = null;
        for (long at = HeaderBytes; at + TagBytes <= binary.Length; )
        {
            var element = Element.At(file, at);
            if (element.Offset + element.Length > binary.Length || element.Length < TagBytes || places.Count > 10_000)
                throw new InvalidDataException("it is cut off or damaged");
            if (element.Type == CompressedType)
            {
                unpacked ??= draft.Own(Scratch());
                places.Add((true, unpacked.Position));
                Inflate(draft.Path, element, unpacked, file.BigEndian);
            }
            else
            {
                places.Add((false, at));
            }
            at = element.Type == CompressedType ? element.Offset + element.Length : element.Next;
        }
        var inner = unpacked is null ? file : new(new BinaryFile(unpacked.SafeFileHandle), file.BigEndian);
        return new Variables([.. places.Select(place => new Mat5(place.Packed ? inner : file, place.At))]);
    }

    /// <summary>Fills the bytes. A last read may fall short: it only makes the stream check its checksum.</summary>
    public static void Unpack(ZLibStream zlib, Span<byte> bytes, bool last = false)
    {
        try
        {
            zlib.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: !last);
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw new InvalidDataException("a compressed variable is cut off or damaged", error);
        }
    }

    public override double[] Numbers(int most)
    {
        if (!IsNumeric)
            return [];
        var data = Element.At(file, contents);
        var coding = CodingOf(data.Type);
        return coding.Values(file.Bytes(data.Offset, Math.Min(most, data.Length / coding.Bytes) * coding.Bytes));
    }

    public override MatValue? Field(string name, int element = 0)
    {
        if (kind != StructClass || element >= Count)
            return null;
        var (names, offsets) = fields ??= Index();
        return Array.IndexOf(names, name) is >= 0 and var index
            ? new Mat5(file, offsets[(element * names.Length) + index])
            : null;
    }

    public override (FrameSamples Samples, Coding Coding) Frames(int channels)
    {
        if (!IsNumeric || (rows != channels && (channels > 1 || rows != Count)))
            throw new InvalidDataException("its data is not an array with a row for each channel");
        var data = Element.At(file, contents);
        var samples = new FrameSamples(CodingOf(data.Type), channels);
        return
            data.Length / samples.FrameBytes == Count / channels
            && samples.Add(file.File, data.Offset, Count / channels)
            ? (samples, CodingOf(data.Type))
            : throw new InvalidDataException("its data is shorter than it claims");
    }

    /// <summary>Readable by this user alone, and gone when the process is.</summary>
    private static FileStream Scratch()
    {
        var path = Path.GetTempFileName();
        var stream = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, 0);
        File.Delete(path);
        return stream;
    }

    /// <summary>Takes only as much as the array inside declares.</summary>
    private static void Inflate(string path, Element element, FileStream target, bool bigEndian)
    {
        using var source = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete)
        {
            Position = element.Offset,
        };
        using var zlib = new ZLibStream(source, CompressionMode.Decompress);
        var buffer = new byte[1 << 18];
        for (long left = TagBytes, first = 1; left > 0; first = 0)
        {
            var part = buffer.AsSpan(0, (int)Math.Min(left, buffer.Length));
            Unpack(zlib, part);
            target.Write(part);
            left =
                first == 0 ? left - part.Length
                : bigEndian ? System.Buffers.Binary.BinaryPrimitives.ReadUInt32BigEndian(part[TagLengthAt..])
                : BitConverter.ToUInt32(part[TagLengthAt..]);
        }
        Unpack(zlib, buffer.AsSpan(0, 8), last: true);
    }

    private Coding CodingOf(int type) =>
        type switch
        {
            1 or 3 or 5 or 12 => new(NumberKind.Signed, type == 12 ? 8 : 1 << (type / 2), file.BigEndian),
            2 or 4 or 6 or 13 => new(NumberKind.Unsigned, type == 13 ? 8 : 1 << ((type / 2) - 1), file.BigEndian),
            7 or 9 => new(NumberKind.Real, type == 7 ? 4 : 8, file.BigEndian),
            _ => throw new InvalidDataException("it holds numbers of an unknown type"),
        };

    private (string[] Names, List<long> Offsets) Index()
    {
        var widthElement = Element.At(file, contents);
        var width = file.I32(widthElement.Offset);
        var list = Element.At(file, widthElement.Next);
        if (
            width is < 1 or > 256
            || list.Length / width > 4096
            || (double)Count * (list.Length / width) > Math.Min(MostFields, (end - contents) / 8)
        )
            throw new InvalidDataException("a struct in it has an impossible size");
        var names = Enumerable
            .Range(0, (int)(list.Length / width))
            .Select(index => file.Field(list.Offset + (index * width), width))
            .ToArray();
        List<long> offsets = [];
        for (var at = list.Next; offsets.Count < Count * names.Length; at = Element.At(file, at).Next)
            offsets.Add(at);
        return (names, offsets);
    }

    private readonly record struct Element(int Type, long Offset, long Length, long Next)
    {
        /// <summary>Up to four bytes share eight with their tag.</summary>
        public static Element At(HeaderReader file, long at) =>
            file.U32(at) is var word && word >> 16 != 0
                ? new((int)(word & 0xFFFF), at + TagLengthAt, Math.Min(word >> 16, 4), at + TagBytes)
                : new(
                    (int)word,
                    at + TagBytes,
                    file.U32(at + TagLengthAt),
                    at + TagBytes + ((file.U32(at + TagLengthAt) + 7) & ~7)
                );
    }

    private sealed class Variables(List<Mat5> all) : MatValue
    {
        public override long Count => 1;

        public override string? Text => null;

        public override double[] Numbers(int most) => [];

        public override MatValue? Field(string name, int element = 0) => all.Find(variable => variable.name == name);

        public override (FrameSamples Samples, Coding Coding) Frames(int channels) =>
            throw new InvalidDataException("it holds no data");
    }
}
