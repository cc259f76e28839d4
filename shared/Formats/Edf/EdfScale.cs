using SozMap.Contracts;
using SozMap.Contracts.Recordings;

namespace SozMap.Formats.Edf;

/// <summary>How a channel's stored values become a file's integers: digital = stored x factor + shift.</summary>
internal sealed record EdfScale(
    string Unit,
    double PhysicalMin,
    double PhysicalMax,
    int DigitalMin,
    int DigitalMax,
    double Factor,
    double Shift
)
{
    /// <summary>Integers that fit are kept as they are; other values are spread over the whole digital range.</summary>
    public static EdfScale[] Choose(IRecording recording, int sampleBytes, WriteOptions options)
    {
        var channels = recording.Info.Channels;
        var limit = sampleBytes == 2 ? short.MaxValue : (1 << 23) - 1;
        var ranges = channels
            .Select(channel =>
                channel.Format == SampleFormat.Sixteen ? (Low: short.MinValue, High: short.MaxValue)
                : options.Peak is { } peak
                    ? (Low: (-peak - channel.Offset) / channel.Gain, High: (peak - channel.Offset) / channel.Gain)
                : (Low: double.PositiveInfinity, High: double.NegativeInfinity)
            )
            .ToArray();
        var floating = Enumerable
            .Range(0, channels.Count)
            .Where(channel => double.IsInfinity(ranges[channel].Low))
            .ToArray();
        foreach (var block in floating.Length > 0 ? recording.Chunks(options.Cancellation) : [])
        {
            foreach (var channel in floating.Where(channel => block.Count(channel) > 0))
            {
                // TensorPrimitives.MinNumber lets a NaN through, and an infinity would spoil the scale as well.
                ref var range = ref ranges[channel];
                foreach (var value in block.Floats(channel))
                {
                    if (float.IsFinite(value))
                        range = (value < range.Low ? value : range.Low, value > range.High ? value : range.High);
                }
            }
        }
        return [.. channels.Select((channel, index) => Choose(channel, ranges[index].Low, ranges[index].High, limit))];
    }

    private static EdfScale Choose(ChannelInfo channel, double low, double high, int limit)
    {
        var (from, to) =
            double.IsFinite(low) && double.IsFinite(high)
                ? ((low * channel.Gain) + channel.Offset, (high * channel.Gain) + channel.Offset)
                : (-1, 1);
        var peak = Math.Max(Math.Abs(from), Math.Abs(to));
        var (unit, scale) = (channel.Unit, peak) switch
        {
            (Units.Microvolts, > 9e9) => ("V", 1e-6),
            (Units.Microvolts, > 9e6) => ("mV", 1e-3),
            (Units.Microvolts, > 0 and < 0.1) => ("nV", 1e3),
            ("fT", > 9e6) => ("pT", 1e-3),
            _ => (channel.Unit, 1),
        };
        if (
            peak * scale > 9_999_998
            || (channel.IsBrain && unit is not ("nV" or "fT") && peak * scale is > 0 and < 1e-5)
        )
            throw new InputException(
                $"The values of {channel.Name} are too {(peak > 1 ? "large" : "small")} for an EDF header. "
                    + $"Leave it out with {SettingName.Channels}, or write BrainVision (.vhdr)."
            );
        from = from * scale;
        to = to * scale;
        if (channel.Format == SampleFormat.Sixteen && Math.Abs(to - from) > 1)
            return new(unit, EdfRecordPlan.Fit(from), EdfRecordPlan.Fit(to), short.MinValue, short.MaxValue, 1, 0);
        var min = EdfRecordPlan.Fit(Math.Min(from, to), MidpointRounding.ToNegativeInfinity);
        var max = EdfRecordPlan.Fit(Math.Max(from, to), MidpointRounding.ToPositiveInfinity);
        max = max > min ? max : EdfRecordPlan.Fit(min + 1);
        var perUnit = ((2.0 * limit) + 1) / (max - min);
        return new(
            unit,
            min,
            max,
            -limit - 1,
            limit,
            channel.Gain * scale * perUnit,
            (((channel.Offset * scale) - min) * perUnit) - limit - 1
        );
    }
}
