using System.Buffers;
using SozMap.Contracts;
using SozMap.Contracts.Recordings;
using SozMap.Signal;

namespace SozMap.Formats;

/// <summary>
/// A recording with every channel at one rate, through a <see cref="SincKernel"/>. Triggers take their nearest sample,
/// and nothing is filtered across a gap.
/// </summary>
public sealed class Resampled : IRecording
{
    private const double LargestDecimation = 1000;
    private readonly IRecording source;
    private readonly double rateHz;
    private readonly Dictionary<double, SincKernel> kernels;

    public Resampled(IRecording source, double rateHz)
    {
        this.source = source;
        this.rateHz = rateHz;
        var rates = source.Info.Channels.Select(channel => channel.RateHz).Distinct().ToList();
        var lowest = rates.DefaultIfEmpty(1).Max() / LargestDecimation;
        if (!(rateHz >= lowest && rateHz <= Limits.RateHz))
            throw new InputException(
                FormattableString.Invariant(
                    $"This recording cannot be resampled to {rateHz} Hz. Choose a rate from {lowest:0.###} to {Limits.RateHz} Hz."
                )
            );
        kernels = rates.Where(rate => rate != rateHz).ToDictionary(rate => rate, rate => new SincKernel(rateHz / rate));
        Info = source.Info with
        {
            Channels =
            [
                .. source.Info.Channels.Select(channel =>
                    channel.RateHz == rateHz
                        ? channel
                        : channel with
                        {
                            RateHz = rateHz,
                            Format = SampleFormat.Floating,
                            Gain = 1,
                            Offset = 0,
                        }
                ),
            ],
            Stretches = [.. source.Info.Stretches.Select(OnTheGrid).Where(stretch => stretch.Time.Seconds > 0)],
        };
        if (Info.Stretches.Count == 0)
            throw new InputException(
                FormattableString.Invariant(
                    $"The recording is too short to hold a sample at {rateHz} Hz. Choose a higher rate."
                )
            );
    }

    public RecordingInfo Info { get; }

    public void Read(SampleBlock block)
    {
        foreach (var group in block.Channels.GroupBy(channel => source.Info.Channels[channel].RateHz))
        {
            if (group.Key == rateHz)
            {
                using var same = new SampleBlock(source.Info, block.Stored, group);
                source.Read(same);
                foreach (var channel in group)
                    same.Bytes(channel).CopyTo(block.Bytes(channel));
                continue;
            }
            foreach (
                var stored in source
                    .Info.Stretches.Select(stretch => stretch.ToStored(stretch.Time))
                    .Where(stored => stored.Widen(1 / rateHz).Overlaps(block.Stored))
            )
                Fill(block, [.. group], stored);
        }
    }

    public void Dispose() { }

    private Stretch OnTheGrid(Stretch stretch)
    {
        var from = Nearest(stretch.StoredStartSeconds) / rateHz;
        var to = Nearest(stretch.ToStored(stretch.Time.EndSeconds)) / rateHz;
        var start = stretch.Time.StartSeconds + from - stretch.StoredStartSeconds;
        return new(new(start, start + (to - from)), from);
    }

    private long Nearest(double seconds) => (long)Math.Floor((seconds * rateHz) + 0.5);

    private void Fill(SampleBlock block, int[] channels, TimeRange stretch)
    {
        var input = source.Info.Channels[channels[0]];
        var kernel = kernels[input.RateHz];
        var step = input.RateHz / rateHz;
        var origin = block.FirstSample(channels[0]);
        var from = Math.Max(origin, Nearest(stretch.StartSeconds));
        var to = Math.Min(origin + block.Count(channels[0]), Nearest(stretch.EndSeconds));
        if (to <= from)
            return;
        var low = (long)(from * step) - kernel.Reach;
        var high = (long)(to * step) + kernel.Reach + 2;
        var last = Math.Min(
            Math.Min(high, input.SampleAt(stretch.EndSeconds)),
            input.SampleAt(source.Info.StoredSeconds)
        );
        var first = Math.Min(Math.Max(low, input.SampleAt(stretch.StartSeconds)), last);
        using var read = new SampleBlock(source.Info, new(first / input.RateHz, last / input.RateHz), channels);
        source.Read(read);
        Parallel.ForEach(channels, channel =>
        {
            var target = block.Floats(channel).Slice((int)(from - origin), (int)(to - from));
            if (last == first)
            {
                target.Clear();
                return;
            }
            var rented = ArrayPool<float>.Shared.Rent((int)(high - low));
            var values = rented.AsSpan(0, (int)(high - low));
            var head = (int)(first - low);
            var tail = (int)(last - low);
            read.CopyPhysical(channel, values[head..tail]);
            values[..head].Fill(values[head]);
            values[tail..].Fill(values[tail - 1]);
            var holds = Info.Channels[channel].Type == ChannelType.Trigger;
            for (var index = 0; index < target.Length; index++)
            {
                var position = ((from + index) * step) - low;
                target[index] = holds ? values[(int)Math.Round(position)] : kernel.At(values, position);
            }
            ArrayPool<float>.Shared.Return(rented);
        });
    }
}
