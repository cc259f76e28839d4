using System.Buffers.Binary;

namespace SozMap.Formats.Mef;

/// <summary>
/// CRC-32 with Koopman's polynomial and no final inversion, eight bytes at a step (Kounavis and Berry 2005).
/// </summary>
internal static class MefChecksum
{
    private const uint ReflectedPolynomial = 0xEB31D82E;
    private const int Step = 8;

    /// <summary>Table n gives the effect of a byte that n more bytes follow.</summary>
    private static readonly uint[] Tables = MakeTables();

    /// <summary>Whether the first four bytes are the checksum of the rest.</summary>
    public static bool Holds(ReadOnlySpan<byte> bytes) =>
        BinaryPrimitives.ReadUInt32LittleEndian(bytes) == Of(bytes[sizeof(uint)..]);

    public static uint Of(ReadOnlySpan<byte> bytes)
    {
        var tables = Tables.AsSpan(0, Step * 256);
        var crc = uint.MaxValue;
        for (; bytes.Length >= Step; bytes = bytes[Step..])
        {
            var word = BinaryPrimitives.ReadUInt64LittleEndian(bytes) ^ crc;
            crc =
                tables[(byte)(word >> 56)]
                ^ tables[256 + (byte)(word >> 48)]
                ^ tables[(2 * 256) + (byte)(word >> 40)]
                ^ tables[(3 * 256) + (byte)(word >> 32)]
                ^ tables[(4 * 256) + (byte)(word >> 24)]
                ^ tables[(5 * 256) + (byte)(word >> 16)]
                ^ tables[(6 * 256) + (byte)(word >> 8)]
                ^ tables[(7 * 256) + (byte)word];
        }
        foreach (var value in bytes)
            crc = tables[(byte)(crc ^ value)] ^ (crc >> 8);
        return crc;
    }

    private static uint[] MakeTables()
    {
        var tables = new uint[Step * 256];
        for (var index = 0; index < tables.Length; index++)
        {
            var crc = index < 256 ? (uint)index : tables[index - 256];
            for (var bit = 0; bit < 8; bit++)
                crc = (crc >> 1) ^ ((crc & 1) * ReflectedPolynomial);
            tables[index] = crc;
        }
        return tables;
    }
}
