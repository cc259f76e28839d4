using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace SozMap.Imaging.Dicom;

/// <summary>A run of a file's bytes.</summary>
internal readonly record struct ByteRange(long Start, long Length);

/// <summary>
/// The elements of one DICOM file that <see cref="DicomTag"/> lists, and where its pixels lie (PS3.5, section 7).
/// </summary>
internal sealed class DicomFile
{
    private const string ImplicitSyntax = "1.2.840.10008.1.2";
    private const string BigEndianSyntax = "1.2.840.10008.1.2.2";
    private const string DeflatedSyntax = "1.2.840.10008.1.2.1.99";
    private const int PreambleBytes = 128;
    private const int MetaGroup = 2;
    private const uint UndefinedLength = uint.MaxValue;
    private const int MostValueBytes = 1024;
    private const int MostDepth = 32;
    private readonly Dictionary<DicomTag, string> shared = [];
    private readonly List<Dictionary<DicomTag, string>> perFrame = [];
    private readonly Stream stream;
    private bool isImplicit;

    private DicomFile(string path, Stream stream)
    {
        Path = path;
        this.stream = stream;
    }

    public string Path { get; }

    public bool IsBigEndian { get; private set; }

    /// <summary>Null for a file without an image, and for a compressed one.</summary>
    public ByteRange? Pixels { get; private set; }

    /// <summary>Of compressed pixels. The first is the table of the frames' offsets, which may be empty.</summary>
    public List<ByteRange> Fragments { get; } = [];

    public int Frames => Math.Max(1, perFrame.Count);

    /// <summary>Null for a file that is no DICOM.</summary>
    /// <exception cref="InvalidDataException">It is DICOM, and cannot be read. The message completes "The file
    /// ...".</exception>
    public static DicomFile? Read(string path)
    {
        // A pipe or a device has no length, and opening it could wait for ever.
        if (new FileInfo(path) is { LinkTarget: null, Length: < PreambleBytes + 4 })
            return null;
        using var stream = File.OpenRead(path);
        var start = new byte[PreambleBytes + 4];
        stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        var file = new DicomFile(path, stream);
        if (!start.AsSpan().EndsWith("DICM"u8))
        {
            // Old archives leave out the preamble, and begin with one of the first elements of group 2 or 8.
            if (start is not [MetaGroup or 8, 0, <= 0x16, 0, ..])
                return null;
            stream.Position = 0;
            file.isImplicit = !char.IsAsciiLetterUpper((char)start[4]);
        }
        try
        {
            file.ReadMetaGroup();
            file.ReadElements(stream.Length, file.shared, depth: 0);
        }
        catch (EndOfStreamException)
        {
            throw Truncated();
        }
        return file;
    }

    /// <summary>A frame's own value, else the file's, else nothing.</summary>
    public string Text(DicomTag tag, int frame = 0) =>
        perFrame.ElementAtOrDefault(frame)?.GetValueOrDefault(tag) ?? shared.GetValueOrDefault(tag, "");

    /// <summary>A value that is no number is NaN. Some exporters write their locale's decimal comma.</summary>
    public double[] Numbers(DicomTag tag, int frame = 0) =>
        Array.ConvertAll(Text(tag, frame).Split('\\', StringSplitOptions.RemoveEmptyEntries), word =>
            double.TryParse(word.Replace(',', '.'), CultureInfo.InvariantCulture, out var value) ? value : double.NaN
        );

    public int Whole(DicomTag tag) => Numbers(tag) is [>= 0 and <= int.MaxValue and var value] ? (int)value : 0;

    public byte[] Bytes(ByteRange range)
    {
        using var file = File.OpenRead(Path);
        var bytes = new byte[range.Length];
        file.Position = range.Start;
        file.ReadExactly(bytes);
        return bytes;
    }

    private static InvalidDataException Truncated() => new("is truncated or damaged");

    private static bool IsUnsignedShort(DicomTag tag) =>
        tag
            is DicomTag.SamplesPerPixel
                or DicomTag.Rows
                or DicomTag.Columns
                or DicomTag.BitsAllocated
                or DicomTag.BitsStored
                or DicomTag.PixelRepresentation;

    /// <summary>
    /// Any other sequence, such as an icon's or a vendor's own, may repeat these tags with another meaning.
    /// </summary>
    private static bool DescribesTheImage(DicomTag sequence) =>
        sequence
            is DicomTag.SharedGroupsSequence
                or DicomTag.PerFrameGroupsSequence
                or DicomTag.PlanePositionSequence
                or DicomTag.PlaneOrientationSequence
                or DicomTag.PixelMeasuresSequence
                or DicomTag.PixelValueTransformationSequence;

    private void ReadMetaGroup()
    {
        while (stream.Position < stream.Length)
        {
            var group = ReadUnsigned(2);
            stream.Position -= 2;
            if (group != MetaGroup)
                break;
            ReadElement(shared, depth: 0);
        }
        var syntax = Text(DicomTag.TransferSyntax);
        if (syntax == DeflatedSyntax)
            throw new InvalidDataException("is deflated, which SozMap does not read");
        isImplicit |= syntax == ImplicitSyntax;
        IsBigEndian = syntax == BigEndianSyntax;
    }

    private void ReadElements(long end, Dictionary<DicomTag, string>? kept, int depth)
    {
        while (stream.Position < end)
        {
            var tag = ReadElement(kept, depth);
            if (tag == DicomTag.ItemEnd || (tag == DicomTag.PixelData && depth == 0))
                return;
        }
    }

    private DicomTag ReadElement(Dictionary<DicomTag, string>? kept, int depth)
    {
        var tag = ReadTag();
        var type = isImplicit || tag == DicomTag.ItemEnd ? null : Encoding.ASCII.GetString(ReadBytes(2));
        var isLong =
            type
            is "OB"
                or "OD"
                or "OF"
                or "OL"
                or "OV"
                or "OW"
                or "SQ"
                or "SV"
                or "UC"
                or "UN"
                or "UR"
                or "UT"
                or "UV";
        if (isLong)
            stream.Position += 2;
        var length = ReadUnsigned(isLong || type is null ? 4 : 2);
        var end = EndOf(length);
        if (tag == DicomTag.PixelData && length == UndefinedLength)
            ReadFragments(depth == 0 ? Fragments : []);
        else if (length == UndefinedLength || DescribesTheImage(tag))
        {
            // A sequence of unknown type holds implicit elements, whatever the file's syntax.
            var outside = isImplicit;
            isImplicit |= type == "UN";
            ReadItems(tag, end, DescribesTheImage(tag) ? kept : null, depth + 1);
            isImplicit = outside;
        }
        else
        {
            if (tag == DicomTag.PixelData && depth == 0)
                Pixels = new(stream.Position, length);
            else if (kept is not null && length is > 0 and <= MostValueBytes && Enum.IsDefined(tag))
                kept[tag] = IsUnsignedShort(tag)
                    ? ReadUnsigned(2).ToString(CultureInfo.InvariantCulture)
                    : Encoding.ASCII.GetString(ReadBytes((int)length)).Trim(' ', '\0');
            stream.Position = end;
        }
        return tag;
    }

    private void ReadItems(DicomTag sequence, long end, Dictionary<DicomTag, string>? kept, int depth)
    {
        if (depth > MostDepth)
            throw Truncated();
        while (stream.Position < end)
        {
            var tag = ReadTag();
            var itemEnd = EndOf(ReadUnsigned(4));
            if (tag == DicomTag.SequenceEnd)
                return;
            if (tag != DicomTag.Item)
                throw Truncated();
            var isFrame = sequence == DicomTag.PerFrameGroupsSequence && kept is not null;
            if (isFrame)
                perFrame.Add([]);
            ReadElements(itemEnd, isFrame ? perFrame[^1] : kept, depth);
        }
    }

    private void ReadFragments(List<ByteRange> fragments)
    {
        while (ReadTag() == DicomTag.Item)
        {
            var end = EndOf(ReadUnsigned(4));
            fragments.Add(new(stream.Position, end - stream.Position));
            stream.Position = end;
        }
        stream.Position += 4;
    }

    private long EndOf(uint length) =>
        length == UndefinedLength ? stream.Length
        : stream.Position + length <= stream.Length ? stream.Position + length
        : throw Truncated();

    private DicomTag ReadTag() => (DicomTag)((ReadUnsigned(2) << 16) | ReadUnsigned(2));

    private uint ReadUnsigned(int size)
    {
        Span<byte> bytes = stackalloc byte[4];
        stream.ReadExactly(bytes[..size]);
        if (IsBigEndian)
            bytes[..size].Reverse();
        return BinaryPrimitives.ReadUInt32LittleEndian(bytes);
    }

    private byte[] ReadBytes(int count)
    {
        var bytes = new byte[count];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
