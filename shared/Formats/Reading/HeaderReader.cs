using System.Buffers.Binary;

namespace SozMap.Formats.Reading;

/// <summary>
/// Numbers and texts at a header's offsets, read a page at a time. An offset outside the file is damage.
/// </summary>
internal sealed class HeaderReader(BinaryFile file, bool bigEndian = false)
{
    private const int PageBytes = 4096;
    private const int LargestFieldBytes = 64 << 20;
    private byte[] page = [];
    private long pageOffset;

    public BinaryFile File => file;

    public bool BigEndian => bigEndian;

    public ReadOnlySpan<byte> Bytes(long offset, long count)
    {
        if (count is < 0 or > LargestFieldBytes)
            throw new InvalidDataException("a field of its header has an impossible size");
        if (offset < pageOffset || offset - pageOffset > page.Length - count)
        {
            page = file.Bytes(offset, Math.Max(count, Math.Min(PageBytes, file.Length - offset)));
            pageOffset = offset;
        }
        return page.AsSpan((int)(offset - pageOffset), (int)count);
    }

    public int U8(long offset) => Bytes(offset, 1)[0];

    public int U16(long offset) =>
        bigEndian
            ? BinaryPrimitives.ReadUInt16BigEndian(Bytes(offset, 2))
            : BinaryPrimitives.ReadUInt16LittleEndian(Bytes(offset, 2));

    public int I32(long offset) =>
        bigEndian
            ? BinaryPrimitives.ReadInt32BigEndian(Bytes(offset, 4))
            : BinaryPrimitives.ReadInt32LittleEndian(Bytes(offset, 4));

    public long U32(long offset) => (uint)I32(offset);

    public long I64(long offset) =>
        bigEndian
            ? BinaryPrimitives.ReadInt64BigEndian(Bytes(offset, 8))
            : BinaryPrimitives.ReadInt64LittleEndian(Bytes(offset, 8));

    public float F32(long offset) => BitConverter.Int32BitsToSingle(I32(offset));

    public string Field(long offset, long width) => Text.Field(Bytes(offset, width));

    /// <summary>A field that somebody typed into, in a code page that is settled later.</summary>
    public string Note(long offset, long width) => LegacyText.Field(Bytes(offset, width));
}
