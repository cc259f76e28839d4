using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using SozMap.Contracts;
using SozMap.Contracts.Ictal;

namespace SozMap.Denoising.Methods;

/// <summary>Where an input is stuck at one value, clipped or missing.</summary>
/// <param name="Ranges">Seconds from its first sample, widened by the time in which filters ring.</param>
/// <param name="StuckShare">Of the samples, in runs of one value or missing.</param>
/// <param name="ClippedShare">Of the samples, at the highest or lowest value.</param>
internal sealed record DeadTime(IReadOnlyList<TimeRange> Ranges, double StuckShare, double ClippedShare)
{
    /// <summary>Tones stop with the signal, and their notches ring this long.</summary>
    private const double StuckGuardSeconds = 0.5;

    private const double ClippedGuardSeconds = 0.1;

    /// <summary>Fewer equal samples come about by chance at a low rate or a coarse step.</summary>
    private const int FewestSamples = 16;

    private const int BlockSamples = 4096;

    public static DeadTime Find<T>(ReadOnlySpan<T> values, double rateHz, double deadSeconds)
        where T : struct, INumber<T>
    {
        if (values.IsEmpty)
            return new([], 1, 0);
        var ranges = new List<TimeRange>();
        var (lows, highs) = Extremes(values);
        var stuck = FindStuck(values, Math.Max(FewestSamples, (int)(deadSeconds * rateHz)), (from, to) =>
            Add(from, to, StuckGuardSeconds)
        );
        var lowest = TensorPrimitives.Min<T>(lows);
        var highest = TensorPrimitives.Max<T>(highs);
        if (!T.IsFinite(lowest) || !T.IsFinite(highest))
        {
            stuck += FindMissing(values, (from, to) => Add(from, to, StuckGuardSeconds));
            lowest = T.CreateSaturating(float.MaxValue);
            highest = T.CreateSaturating(float.MinValue);
            foreach (var value in values)
                (lowest, highest) = T.IsFinite(value)
                    ? (T.Min(lowest, value), T.Max(highest, value))
                    : (lowest, highest);
        }
        var clipped = lowest < highest ? Clipped(values, lowest, lows) + Clipped(values, highest, highs) : 0;
        return new(
            TimeRanges.Unite(ranges),
            Math.Min(1, (double)stuck / values.Length),
            (double)clipped / values.Length
        );

        int Clipped(ReadOnlySpan<T> all, T rail, T[] extremes)
        {
            var count = 0;
            for (var block = 0; block < extremes.Length; block++)
                count += extremes[block] == rail || !T.IsFinite(extremes[block]) ? Block(all, block).Count(rail) : 0;
            if (count < FewestSamples)
                return 0;
            for (var at = 0; all[at..].IndexOf([rail, rail]) is >= 0 and var offset; )
            {
                var from = at + offset;
                at = all[from..].IndexOfAnyExcept(rail) is >= 0 and var length ? from + length : all.Length;
                Add(from, at, ClippedGuardSeconds);
            }
            return count;
        }

        void Add(int from, int to, double guardSeconds)
        {
            var range = new TimeRange(from / rateHz, to / rateHz).Widen(guardSeconds);
            if (ranges.Count > 0 && ranges[^1].Contains(range.StartSeconds))
                ranges[^1] = ranges[^1] with { EndSeconds = Math.Max(ranges[^1].EndSeconds, range.EndSeconds) };
            else
                ranges.Add(range);
        }
    }

    private static ReadOnlySpan<T> Block<T>(ReadOnlySpan<T> values, int block) =>
        values[(block * BlockSamples)..Math.Min(values.Length, (block + 1) * BlockSamples)];

    /// <summary>
    /// Of each block, so that the samples come from memory once, and only a few blocks are searched for the rails.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (T[] Lows, T[] Highs) Extremes<T>(ReadOnlySpan<T> values)
        where T : struct, INumber<T>
    {
        var blocks = ((values.Length - 1) / BlockSamples) + 1;
        var lows = new T[blocks];
        var highs = new T[blocks];
        for (var block = 0; block < blocks; block++)
        {
            lows[block] = TensorPrimitives.Min(Block(values, block));
            highs[block] = TensorPrimitives.Max(Block(values, block));
        }
        return (lows, highs);
    }

    /// <summary>A long run must cover two probes half its length apart, so most samples are never looked at.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int FindStuck<T>(ReadOnlySpan<T> values, int shortest, Action<int, int> found)
        where T : struct, INumber<T>
    {
        var step = shortest / 2;
        var total = 0;
        for (var probe = 0; probe + step < values.Length; probe += step)
        {
            var value = values[probe];
            if (value != values[probe + step] || value != values[probe + 1])
                continue;
            var from = values[..probe].LastIndexOfAnyExcept(value) + 1;
            var to = values[probe..].IndexOfAnyExcept(value) is >= 0 and var length ? probe + length : values.Length;
            if (to - from < shortest)
                continue;
            found(from, to);
            total += to - from;
            probe = to - step;
        }
        return total;
    }

    private static int FindMissing<T>(ReadOnlySpan<T> values, Action<int, int> found)
        where T : struct, INumber<T>
    {
        var total = 0;
        for (var at = 0; at < values.Length; at++)
        {
            var from = at;
            while (at < values.Length && !T.IsFinite(values[at]))
                at++;
            if (at > from)
                found(from, at);
            total += at - from;
        }
        return total;
    }
}
