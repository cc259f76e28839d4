using System.Buffers;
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

/// <summary>How a file holds one value. Unsigned 16-bit values are stored less 32768, so that they fit a short.</summary>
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

    private static Span<T> As<T>(Span<byte> bytes)
        where T : struct => MemoryMarshal.Cast<byte, T>(bytes);

    private static Span<byte> Convert<T>(Span<byte> bytes, Span<float> floats)
        where T : struct, INumberBase<T>
    {
        TensorPrimitives.ConvertTruncating<T, float>(As<T>(bytes), floats);
        return MemoryMarshal.AsBytes(floats[..As<T>(bytes).Length]);
    }
}

/// <summary>Fills the bytes with whole frames, from the given one on.</summary>
internal delegate void FrameReader(long first, Span<byte> bytes);

/// <summary>Samples that lie in frames: one value of each channel, then the next of each.</summary>
/// <param name="coding">Of every value.</param>
/// <param name="width">Values in a frame. The channels come first.</param>
internal sealed class FrameSamples(Coding coding, int width) : ISampleSource
{
    /// <summary>Stays in the second-level cache while each channel is picked from it.</summary>
    private const int ChunkValues = 1 << 15;

    private readonly List<long> ends = [];
    private readonly List<FrameReader> runs = [];

    public long Frames => ends.Count == 0 ? 0 : ends[^1];

    public int FrameBytes => width * coding.Bytes;

    /// <summary>Takes frames from an offset to the end of the file, or as many as are stated. False if the file is cut off.</summary>
    public bool Add(BinaryFile file, long offset, long? stated = null)
    {
        var held = Math.DivRem(Math.Max(0, file.Length - offset), FrameBytes, out var rest);
        Add(Math.Min(held, stated ?? held), (first, bytes) => file.Read(offset + (first * FrameBytes), bytes));
        return stated is null ? rest == 0 : held >= stated;
    }

    public void Add(long frames, FrameReader reader)
    {
        if (frames <= 0)
            return;
        ends.Add(Frames + frames);
        runs.Add(reader);
    }

    public void Read(SampleBlock block)
    {
        if (block.Channels is not [var any, ..])
            return;
        var (first, count, step) = (block.FirstSample(any), block.Count(any), Math.Max(1, ChunkValues / width));
        var buffer = ArrayPool<byte>.Shared.Rent(step * (FrameBytes + (4 * width)));
        try
        {
            var done = 0;
            for (int frames; done < count && first + done < Frames; done += frames)
            {
                var run = ends.BinarySearch(first + done) is var found && found >= 0 ? found + 1 : ~found;
                frames = (int)Math.Min(Math.Min(step, count - done), ends[run] - first - done);
                var bytes = buffer.AsSpan(0, frames * FrameBytes);
                runs[run](first + done - (run == 0 ? 0 : ends[run - 1]), bytes);
                var values = coding.Decode(bytes, buffer.AsSpan(step * FrameBytes));
                foreach (var channel in block.Channels)
                {
                    if (coding.Format == SampleFormat.Sixteen)
                        Pick(MemoryMarshal.Cast<byte, short>(values)[channel..], block.Shorts(channel).Slice(done, frames), width);
                    else
                        Pick(MemoryMarshal.Cast<byte, float>(values)[channel..], block.Floats(channel).Slice(done, frames), width);
                }
            }

            // Rounding may ask for one sample past the end.
            foreach (var channel in block.Channels)
                block.Bytes(channel)[(done * block.Info.Channels[channel].BytesPerSample)..].Clear();
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    private static void Pick<T>(Span<T> values, Span<T> target, int stride)
    {
        for (int index = 0, at = 0; index < target.Length; index++, at += stride)
            target[index] = values[at];
    }
}
