using System.Buffers;
using System.Buffers.Binary;
using System.Numerics;
using static SozMap.Formats.Mef.MefLayout;

namespace SozMap.Formats.Mef;

/// <summary>Unpacks a block of range-encoded differences (Brinkmann et al. 2009).</summary>
internal static class RedBlock
{
    /// <summary>The decoder reads a word at a time, so this many zeros must follow a block.</summary>
    public const int SlackBytes = 16;

    /// <summary>This symbol is followed by the four bytes of a whole sample. Any other is a difference.</summary>
    private const sbyte WholeSample = -128;

    private const int NotANumber = int.MinValue;

    /// <param name="padded">The block and <see cref="SlackBytes"/> zeros.</param>
    /// <param name="values">As many as the index says that it holds.</param>
    public static void Decode(ReadOnlySpan<byte> padded, Span<float> values)
    {
        var block = padded[..^SlackBytes];
        var symbols = BinaryPrimitives.ReadUInt32LittleEndian(block[Block.Symbols..]);
        if (
            !MefChecksum.Holds(block)
            || BinaryPrimitives.ReadUInt32LittleEndian(block[Block.Samples..]) != values.Length
            || symbols > (1L + sizeof(int)) * values.Length
            || (block[Block.Flags] & Block.EncryptedFlags) != 0
        )
            throw Damaged();
        var buffer = ArrayPool<byte>.Shared.Rent((int)symbols);
        var differences = buffer.AsSpan(0, (int)symbols);
        Unpack(block.Slice(Block.Counts, 256), padded[Block.Code..], differences);
        Accumulate(differences, values);
        ArrayPool<byte>.Shared.Return(buffer);
        Restore(block, values);
    }

    private static InvalidDataException Damaged() => new("a block of its samples is damaged");

    private static void Unpack(ReadOnlySpan<byte> counts, ReadOnlySpan<byte> code, Span<byte> symbols)
    {
        // Each share of the range has its symbol in a table, which saves a search.
        Span<uint> below = stackalloc uint[256];
        var owners = ArrayPool<byte>.Shared.Rent(256 * 256);
        var total = 0u;
        for (var symbol = 0; symbol < 256; symbol++)
        {
            below[symbol] = total;
            owners.AsSpan((int)total, counts[symbol]).Fill((byte)symbol);
            total += counts[symbol];
        }
        if (total == 0)
            throw Damaged();

        // A range has at most 31 bits, so this product and shift divide it by the total exactly.
        var shift = 32 + BitOperations.Log2(total);
        var reciprocal = ((1UL << shift) / total) + 1;
        var lastWord = code.Length - sizeof(ulong);
        var low = (uint)code[0] >> 1;
        var range = 128u;
        var at = 0;
        for (var index = 0; index < symbols.Length; index++)
        {
            // Whole bytes are taken in until the range exceeds 23 bits. The code runs seven bits ahead of its bytes.
            var bits = (BitOperations.LeadingZeroCount(range - 1) - 1) & 24;
            var next = BinaryPrimitives.ReadUInt64BigEndian(code[Math.Min(at, lastWord)..]) << 7;
            low = (uint)((((ulong)low << 32) | (next >> 32)) >> (32 - bits));
            range <<= bits;
            at += bits >> 3;
            var step = (uint)((range * reciprocal) >> shift);
            var symbol = owners[Math.Min(low / step, total - 1)];
            var start = step * below[symbol];
            low -= start;
            range = symbol == 255 ? range - start : step * counts[symbol];
            symbols[index] = symbol;
        }
        ArrayPool<byte>.Shared.Return(owners);
    }

    /// <summary>The first sample is always whole, and has no symbol in front.</summary>
    private static void Accumulate(ReadOnlySpan<byte> symbols, Span<float> values)
    {
        var sample = 0;
        var at = -1;
        for (var index = 0; index < values.Length; index++)
        {
            if (at >= symbols.Length)
                throw Damaged();
            var symbol = at < 0 ? WholeSample : (sbyte)symbols[at];
            at++;
            if (symbol != WholeSample)
                sample += symbol;
            else if (BinaryPrimitives.TryReadInt32LittleEndian(symbols[at..], out sample))
                at += sizeof(int);
            else
                throw Damaged();
            values[index] = sample == NotANumber ? float.NaN : sample;
        }
    }

    /// <summary>Lossy blocks were divided by a scale, after a straight line had been taken out.</summary>
    private static void Restore(ReadOnlySpan<byte> block, Span<float> values)
    {
        var scale = (double)BinaryPrimitives.ReadSingleLittleEndian(block[Block.Scale..]);
        var slope = (double)BinaryPrimitives.ReadSingleLittleEndian(block[Block.Slope..]);
        var intercept = (double)BinaryPrimitives.ReadSingleLittleEndian(block[Block.Intercept..]);
        if (scale <= 1 && slope == 0 && intercept == 0)
            return;
        for (var index = 0; index < values.Length; index++)
        {
            var scaled = Math.Round(values[index] * Math.Max(1, scale), MidpointRounding.AwayFromZero);
            values[index] = (float)
                Math.Round(scaled + (slope * (index + 1)) + intercept, MidpointRounding.AwayFromZero);
        }
    }
}
