using System.Buffers;
using System.Runtime.InteropServices;
using SozMap.Contracts.Recordings;

namespace SozMap.Formats.Reading;

/// <summary>Fills the bytes from a position on.</summary>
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

    /// <summary>
    /// Takes frames from an offset to the end of the file, or as many as are stated. False if the file is cut off.
    /// </summary>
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
        var first = block.FirstSample(any);
        var count = block.Count(any);
        var step = Math.Max(1, ChunkValues / width);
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
                        Pick(
                            MemoryMarshal.Cast<byte, short>(values)[channel..],
                            block.Shorts(channel).Slice(done, frames),
                            width
                        );
                    else
                        Pick(
                            MemoryMarshal.Cast<byte, float>(values)[channel..],
                            block.Floats(channel).Slice(done, frames),
                            width
                        );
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

    public static void Pick<T>(Span<T> values, Span<T> target, int stride)
    {
        for (int index = 0, at = 0; index < target.Length; index++, at += stride)
            target[index] = values[at];
    }
}
