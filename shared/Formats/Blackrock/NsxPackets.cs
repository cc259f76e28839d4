using System.Buffers;
using System.Buffers.Binary;
using SozMap.Formats.Reading;

namespace SozMap.Formats.Blackrock;

/// <summary>
/// The packets of an NSx file: a byte 1, a time, a count and that many frames. Older recorders write one after each
/// pause, and newer ones one for every frame.
/// </summary>
internal sealed class NsxPackets(HeaderReader file, int timeBytes, int frameBytes, double ticksPerFrame)
{
    private const int SearchBytes = 1 << 18;

    private int HeadBytes => 1 + timeBytes + sizeof(uint);

    private int SingleBytes => HeadBytes + frameBytes;

    /// <summary>
    /// Adds all frames to the samples, and tells where each run of them starts. False if the file is cut off.
    /// </summary>
    public bool AddTo(FrameSamples samples, string path, long first, Action<long, double> resume)
    {
        var starts = ScanCache.Find(path, file.File.Length, () => Search(first));
        var whole = starts[^1] == file.File.Length;
        double? expected = null;
        foreach (var (at, end) in starts.Zip(starts.Skip(1)))
        {
            var ticks = TicksAt(at);
            var before = samples.Frames;
            var isSingle = CountAt(at) == 1;
            if (isSingle)
                samples.Add((end - at) / SingleBytes, (frame, bytes) => ReadSingles(at + (frame * SingleBytes), bytes));
            else
                whole &= samples.Add(file.File, at + HeadBytes, FramesAt(at));
            if (samples.Frames == before)
                continue;
            if (expected is null || !Follows(ticks - expected.Value))
                resume(before, ticks);
            expected = isSingle
                ? TicksAt(end - SingleBytes) + ticksPerFrame
                : ticks + ((samples.Frames - before) * ticksPerFrame);
        }
        return whole;
    }

    private bool Follows(double lateTicks) => Math.Abs(lateTicks) <= 1.5 * ticksPerFrame;

    private double TicksAt(long at) => Ticks(file.Bytes(at, HeadBytes));

    private long CountAt(long at) => file.U32(at + 1 + timeBytes);

    /// <summary>A recorder that was not stopped in order leaves its last packet's count at 0.</summary>
    private long FramesAt(long at)
    {
        var rest = file.File.Length - at - HeadBytes;
        var isOpen = CountAt(at) == 0 && rest > 0 && (rest % frameBytes == 0 || file.U8(at + HeadBytes) != 1);
        return isOpen ? rest / frameBytes : CountAt(at);
    }

    private ulong Ticks(ReadOnlySpan<byte> packet) =>
        timeBytes == sizeof(uint)
            ? BinaryPrimitives.ReadUInt32LittleEndian(packet[1..])
            : BinaryPrimitives.ReadUInt64LittleEndian(packet[1..]);

    /// <summary>
    /// Where each long packet and each unbroken run of single ones starts, and last where they all end.
    /// </summary>
    private List<long> Search(long at)
    {
        List<long> starts = [];
        var buffer = new byte[Math.Max(1, SearchBytes / SingleBytes) * SingleBytes];
        while (at + SingleBytes <= file.File.Length && file.U8(at) == 1)
        {
            if (starts.Count > StretchCollector.MostGaps)
                throw StretchCollector.TooManyGaps();
            starts.Add(at);
            at =
                CountAt(at) == 1
                    ? EndOfSingles(at, buffer)
                    : Math.Min(at + HeadBytes + (FramesAt(at) * frameBytes), file.File.Length);
        }
        starts.Add(at);
        return starts;
    }

    private long EndOfSingles(long at, byte[] buffer)
    {
        var previous = Ticks(file.Bytes(at, HeadBytes));
        for (at += SingleBytes; at + SingleBytes <= file.File.Length; )
        {
            var bytes = buffer.AsSpan(0, (int)Math.Min(buffer.Length, file.File.Length - at));
            file.File.Read(at, bytes);
            for (; bytes.Length >= SingleBytes; bytes = bytes[SingleBytes..], at += SingleBytes)
            {
                var ticks = Ticks(bytes);
                var count = BinaryPrimitives.ReadUInt32LittleEndian(bytes[(1 + timeBytes)..]);
                if (bytes[0] != 1 || count != 1 || !Follows((long)(ticks - previous) - ticksPerFrame))
                    return at;
                previous = ticks;
            }
        }
        return at;
    }

    private void ReadSingles(long at, Span<byte> frames)
    {
        var count = frames.Length / frameBytes;
        var packets = ArrayPool<byte>.Shared.Rent(count * SingleBytes);
        file.File.Read(at, packets.AsSpan(0, count * SingleBytes));
        for (var index = 0; index < count; index++)
            packets.AsSpan((index * SingleBytes) + HeadBytes, frameBytes).CopyTo(frames[(index * frameBytes)..]);
        ArrayPool<byte>.Shared.Return(packets);
    }
}
