using System.Buffers.Binary;
using System.IO.Compression;

namespace SozMap.Imaging.Drawing;

/// <summary>Writes 8-bit PNG images. Pixels go row by row, from the top.</summary>
public static class PngFile
{
    private const byte Greyscale = 0;
    private const byte TrueColour = 2;
    private const byte Indexed = 3;
    private static readonly uint[] CrcTable = MakeCrcTable();

    public static byte[] Grey(ReadOnlySpan<byte> pixels, int width, int height) =>
        Encode(pixels, width, height, Greyscale, []);

    /// <summary>Three bytes a pixel.</summary>
    public static byte[] Rgb(ReadOnlySpan<byte> pixels, int width, int height) =>
        Encode(pixels, width, height, TrueColour, []);

    /// <summary>Each pixel is an index into a palette of three bytes a colour.</summary>
    public static byte[] WithPalette(ReadOnlySpan<byte> pixels, int width, int height, ReadOnlySpan<byte> palette) =>
        Encode(pixels, width, height, Indexed, palette);

    private static byte[] Encode(
        ReadOnlySpan<byte> pixels,
        int width,
        int height,
        byte colourType,
        ReadOnlySpan<byte> palette
    )
    {
        using var file = new MemoryStream();
        file.Write([0x89, (byte)'P', (byte)'N', (byte)'G', 13, 10, 26, 10]);
        var header = new byte[13];
        BinaryPrimitives.WriteInt32BigEndian(header, width);
        BinaryPrimitives.WriteInt32BigEndian(header.AsSpan(4), height);
        header[8] = 8;
        header[9] = colourType;
        WriteChunk(file, "IHDR"u8, header);
        if (colourType == Indexed)
            WriteChunk(file, "PLTE"u8, palette);
        WriteChunk(file, "IDAT"u8, Compress(pixels, width * (colourType == TrueColour ? 3 : 1), height));
        WriteChunk(file, "IEND"u8, []);
        return file.ToArray();
    }

    /// <summary>Each row is stored as its difference from the one above, which is small in a smooth map.</summary>
    private static byte[] Compress(ReadOnlySpan<byte> pixels, int rowBytes, int height)
    {
        const byte UpFilter = 2;
        var filtered = new byte[(rowBytes + 1) * height];
        for (int row = 0, from = 0, to = 0; row < height; row++)
        {
            filtered[to++] = UpFilter;
            for (var i = 0; i < rowBytes; i++, from++)
                filtered[to++] = (byte)(pixels[from] - (row > 0 ? pixels[from - rowBytes] : 0));
        }
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Optimal))
            zlib.Write(filtered);
        return packed.ToArray();
    }

    private static void WriteChunk(MemoryStream file, ReadOnlySpan<byte> name, ReadOnlySpan<byte> content)
    {
        Span<byte> number = stackalloc byte[4];
        BinaryPrimitives.WriteInt32BigEndian(number, content.Length);
        file.Write(number);
        file.Write(name);
        file.Write(content);
        BinaryPrimitives.WriteUInt32BigEndian(number, ~Crc(Crc(uint.MaxValue, name), content));
        file.Write(number);
    }

    private static uint Crc(uint crc, ReadOnlySpan<byte> bytes)
    {
        foreach (var value in bytes)
            crc = CrcTable[(byte)(crc ^ value)] ^ (crc >> 8);
        return crc;
    }

    private static uint[] MakeCrcTable()
    {
        var table = new uint[256];
        for (var i = 0u; i < table.Length; i++)
        {
            table[i] = i;
            for (var bit = 0; bit < 8; bit++)
                table[i] = (table[i] >> 1) ^ ((table[i] & 1) * 0xedb88320);
        }
        return table;
    }
}
