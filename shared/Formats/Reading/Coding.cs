using System.Buffers.Binary;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using SozMap.Contracts.Recordings;

namespace SozMap.Formats.Reading;

internal enum NumberKind
{
    Signed,
    Unsigned,
    Real,
}

/// <summary>
/// How a file holds one value. Unsigned 16-bit values are stored less 32768, so that they fit a short.
/// </summary>
internal readonly record struct Coding(NumberKind Kind, int Bytes, bool BigEndian = false)
{
    public static Coding Float32 => new(NumberKind.Real, 4);

    public static Coding Unsigned16 => new(NumberKind.Unsigned, 2);

    public SampleFormat Format => Bytes == 2 ? SampleFormat.Sixteen : SampleFormat.Floating;

    /// <summary>What a stored zero is in the file.</summary>
    public int Zero => Kind == NumberKind.Unsigned && Bytes == 2 ? 32768 : 0;

    /// <summary>The values as shorts or floats: in place where they fit, else in the spare buffer.</summary>
    public Span<byte> Decode(Span<byte> bytes, Span<byte> spare)
    {
        var floats = MemoryMarshal.Cast<byte, float>(spare);
        if (BigEndian && Bytes == 2)
            BinaryPrimitives.ReverseEndianness(As<short>(bytes), As<short>(bytes));
        else if (BigEndian && Bytes == 4)
            BinaryPrimitives.ReverseEndianness(As<int>(bytes), As<int>(bytes));
        else if (BigEndian && Bytes == 8)
            BinaryPrimitives.ReverseEndianness(As<long>(bytes), As<long>(bytes));
        if (Zero != 0)
            TensorPrimitives.Xor(As<short>(bytes), short.MinValue, As<short>(bytes));
        return (Kind, Bytes) switch
        {
            (_, 2) or (NumberKind.Real, 4) => bytes,
            (NumberKind.Real, _) => Convert<double>(bytes, floats),
            (NumberKind.Signed, 1) => Convert<sbyte>(bytes, floats),
            (NumberKind.Signed, 4) => Convert<int>(bytes, floats),
            (NumberKind.Signed, _) => Convert<long>(bytes, floats),
            (_, 1) => Convert<byte>(bytes, floats),
            (_, 4) => Convert<uint>(bytes, floats),
            _ => Convert<ulong>(bytes, floats),
        };
    }

    /// <summary>A few values of a header, at full precision.</summary>
    public double[] Values(ReadOnlySpan<byte> bytes)
    {
        var values = new double[bytes.Length / Bytes];
        for (var index = 0; index < values.Length; index++)
        {
            var bits = new BigInteger(
                bytes.Slice(index * Bytes, Bytes),
                isUnsigned: Kind == NumberKind.Unsigned,
                BigEndian
            );
            values[index] =
                Kind != NumberKind.Real ? (double)bits
                : Bytes == 4 ? BitConverter.Int32BitsToSingle((int)bits)
                : BitConverter.Int64BitsToDouble((long)bits);
        }
        return values;
    }

    private static Span<T> As<T>(Span<byte> bytes)
        where T : struct => MemoryMarshal.Cast<byte, T>(bytes);

    private static Span<byte> Convert<T>(Span<byte> bytes, Span<float> floats)
        where T : struct, INumberBase<T>
    {
        TensorPrimitives.ConvertTruncating<T, float>(As<T>(bytes), floats);
        return MemoryMarshal.AsBytes(floats[..As<T>(bytes).Length]);
    }
}
