using System.Buffers;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SozMap.Contracts.Recordings;
using SozMap.Formats.Reading;

namespace SozMap.Formats.Edf;

/// <summary>Copies channels out of data records, a cache-sized chunk at a time.</summary>
internal sealed class EdfSamples(BinaryFile file, EdfHeader header, EdfSignal[] signals, long records) : ISampleSource
{
    private const int ChunkBytes = 1 << 19;

    /// <summary>Reading this many unwanted bytes costs about as much as another call.</summary>
    private const int SkippableBytes = 1 << 13;

    public void Read(SampleBlock block)
    {
        var wanted = block
            .Channels.Where(channel => block.Count(channel) > 0)
            .Select(channel => new Wanted(channel, signals[channel], block.FirstSample(channel), block.Count(channel)))
            .ToArray();
        var buffer = ArrayPool<byte>.Shared.Rent(ChunkBytes);
        try
        {
            // Rounding may ask for one sample past the end.
            foreach (var part in wanted.Where(part => part.First + part.Count > records * part.Signal.Samples))
                block.Bytes(part.Channel).Clear();
            for (int first = 0, end; first < wanted.Length; first = end)
            {
                for (
                    end = first + 1;
                    end < wanted.Length && Joins(wanted[first].Signal, wanted[end - 1].Signal, wanted[end].Signal);

                )
                    end++;
                if (End(wanted[first].Signal) - wanted[first].Signal.ByteOffset > ChunkBytes)
                    ReadLongSignal(block, wanted[first], buffer);
                else
                    ReadNeighbours(block, wanted[first..end], buffer);
            }
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    /// <summary>Little-endian 24-bit integers to floats, which hold them exactly.</summary>
    internal static void Widen(ReadOnlySpan<byte> bytes, Span<float> values)
    {
        var spread = Vector128.Create((byte)0, 0, 1, 2, 3, 3, 4, 5, 6, 6, 7, 8, 9, 9, 10, 11);
        var index = 0;
        for (; (index * 3) + 16 <= bytes.Length; index += 4)
            Vector128
                .ConvertToSingle(Vector128.Shuffle(Vector128.Create(bytes[(index * 3)..]), spread).AsInt32() >> 8)
                .CopyTo(values[index..]);
        for (; index * 3 < bytes.Length; index++)
            values[index] = bytes[index * 3] | (bytes[(index * 3) + 1] << 8) | ((sbyte)bytes[(index * 3) + 2] << 16);
    }

    private int End(EdfSignal signal) => signal.ByteOffset + (signal.Samples * header.SampleBytes);

    private bool Joins(EdfSignal first, EdfSignal last, EdfSignal next) =>
        next.ByteOffset - End(last) <= SkippableBytes && End(next) - first.ByteOffset <= ChunkBytes;

    private void ReadNeighbours(SampleBlock block, Wanted[] parts, byte[] buffer)
    {
        var from = parts[0].Signal.ByteOffset;
        var width = End(parts[^1].Signal) - parts[0].Signal.ByteOffset;
        var batch = header.RecordBytes - width <= SkippableBytes ? 1 + ((ChunkBytes - width) / header.RecordBytes) : 1;
        var end = Math.Min(records, parts.Max(part => ((part.First + part.Count - 1) / part.Signal.Samples) + 1));
        for (var first = parts.Min(part => part.First / part.Signal.Samples); first < end; first += batch)
        {
            var count = (int)Math.Min(batch, end - first);
            file.Read(
                header.DataOffset + (first * header.RecordBytes) + from,
                buffer.AsSpan(0, ((count - 1) * header.RecordBytes) + width)
            );
            foreach (var part in parts)
            {
                var target = block.Bytes(part.Channel);
                for (var record = 0; record < count; record++)
                {
                    var start = (first + record) * part.Signal.Samples;
                    var low = Math.Max(start, part.First);
                    var high = Math.Min(start + part.Signal.Samples, part.First + part.Count);
                    if (low >= high)
                        continue;
                    var offset =
                        (record * header.RecordBytes)
                        + part.Signal.ByteOffset
                        - from
                        + ((int)(low - start) * header.SampleBytes);
                    Copy(
                        buffer.AsSpan(offset, (int)(high - low) * header.SampleBytes),
                        target,
                        (int)(low - part.First)
                    );
                }
            }
        }
    }

    private void ReadLongSignal(SampleBlock block, Wanted part, byte[] buffer)
    {
        for (long at = part.First, end = Math.Min(part.First + part.Count, records * part.Signal.Samples); at < end; )
        {
            var (record, inside) = Math.DivRem(at, part.Signal.Samples);
            var count = (int)
                Math.Min(Math.Min(end - at, part.Signal.Samples - inside), ChunkBytes / header.SampleBytes);
            var bytes = buffer.AsSpan(0, count * header.SampleBytes);
            file.Read(
                header.DataOffset
                    + (record * header.RecordBytes)
                    + part.Signal.ByteOffset
                    + (inside * header.SampleBytes),
                bytes
            );
            Copy(bytes, block.Bytes(part.Channel), (int)(at - part.First));
            at += count;
        }
    }

    private void Copy(ReadOnlySpan<byte> bytes, Span<byte> target, int sample)
    {
        if (header.SampleBytes == 2)
            bytes.CopyTo(target[(sample * 2)..]);
        else
            Widen(bytes, MemoryMarshal.Cast<byte, float>(target)[sample..]);
    }

    private sealed record Wanted(int Channel, EdfSignal Signal, long First, int Count);
}
