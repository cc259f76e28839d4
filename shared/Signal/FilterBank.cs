using System.Runtime.CompilerServices;
using SozMap.Signal.Vectors;

namespace SozMap.Signal;

/// <summary>Filters that are all tried on one short spectrum. Each lane of a vector takes a filter, so nothing is shuffled or put in order.</summary>
public sealed unsafe class FilterBank
{
    private readonly int points;
    private readonly int bins;
    private readonly int filters;
    private readonly int width;
    private readonly Butterflies butterflies;

    /// <summary>By group of filters, bin and lane.</summary>
    private readonly float[] gains;

    /// <param name="filters">Each one's gains on the first bins, equally many.</param>
    /// <param name="points">Of the transform.</param>
    public FilterBank(IReadOnlyList<float[]> filters, int points)
        : this(filters, points, Widths.Best)
    {
    }

    internal FilterBank(IReadOnlyList<float[]> filters, int points, int width)
    {
        (this.points, bins, this.filters, this.width, butterflies) = (points, filters[0].Length, filters.Count, width, new(points));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(bins, points);
        gains = new float[(filters.Count + width - 1) / width * width * bins];
        for (var filter = 0; filter < filters.Count; filter++)
        {
            for (var bin = 0; bin < bins; bin++)
                gains[(((filter / width * bins) + bin) * width) + (filter % width)] = filters[filter][bin];
        }
    }

    /// <summary>
    /// The highest power in any filter's output, as <see cref="Fft.BandPower(ReadOnlySpan{float}, ReadOnlySpan{float}, ReadOnlySpan{float}, float, Span{float})"/>
    /// gives it, between two samples. Its time is the top of a parabola. Unless <paramref name="chosen"/> is empty, only those filters count.
    /// </summary>
    public (int Filter, double Time, float Power) Peak(ReadOnlySpan<float> re, ReadOnlySpan<float> im, ReadOnlySpan<bool> chosen, int from, int to)
    {
        fixed (float* real = re[..bins], imaginary = im[..bins])
        {
            return width switch
            {
                16 => Peak<Lanes512>(real, imaginary, chosen, from, to),
                8 => Peak<Lanes256>(real, imaginary, chosen, from, to),
                4 => Peak<Lanes128>(real, imaginary, chosen, from, to),
                _ => Peak<OneLane>(real, imaginary, chosen, from, to),
            };
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Power<T>(T* pair)
        where T : unmanaged, ILanes<T> => T.AddProduct(pair[0] * pair[0], pair[1], pair[1]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Filter, double Time, float Power) Peak<T>(float* re, float* im, ReadOnlySpan<bool> chosen, int from, int to)
        where T : unmanaged, ILanes<T>
    {
        using var work = Scratch.Rent(2 * points * T.Count);
        var data = (T*)work.Pointer;
        var places = butterflies.Place.AsSpan(from..to);
        (int Filter, double Time, float Power) best = (0, 0, 0);
        for (var first = 0; first < filters; first += T.Count)
        {
            var count = Math.Min(T.Count, filters - first);
            if (!chosen.IsEmpty && !chosen.Slice(first, count).Contains(true))
                continue;
            fixed (float* own = &gains[first * bins])
                butterflies.Run(new Filtered<T>(im, re, own, bins), data);
            T highest = default;
            foreach (nint place in places)
                highest = T.Max(highest, Power(data + (2 * place)));
            var (peaks, lane) = (highest, -1);
            for (var other = 0; other < count; other++)
            {
                if (((float*)&peaks)[other] > best.Power && (chosen.IsEmpty || chosen[first + other]))
                    (lane, best.Power) = (other, ((float*)&peaks)[other]);
            }
            if (lane >= 0)
                (best.Filter, best.Time) = (first + lane, TimeOf(data, lane, best.Power, from));
        }
        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double TimeOf<T>(T* data, int lane, float peak, int from)
        where T : unmanaged, ILanes<T>
    {
        var (at, places, below) = (from, butterflies.Place, T.Of(float.BitDecrement(peak)));
        while ((T.Above(Power(data + (2 * places[at])), below) & (1 << lane)) == 0)
            at++;
        T earlier = Power(data + (2 * places[(at - 1) & (points - 1)])), later = Power(data + (2 * places[(at + 1) & (points - 1)]));
        double before = ((float*)&earlier)[lane], after = ((float*)&later)[lane], bend = before + after - (2 * peak);
        return at + (bend < 0 ? Math.Clamp((before - after) / (2 * bend), -0.5, 0.5) : 0);
    }

    private readonly struct Filtered<T>(float* real, float* imaginary, float* gains, nint bins) : IPointSource<T>
        where T : unmanaged, ILanes<T>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Load(nint index, out T re, out T im)
        {
            re = im = default;
            if (index >= bins)
                return;
            var gain = T.Load(gains + (index * T.Count));
            re = T.Of(real[index]) * gain;
            im = T.Of(imaginary[index]) * gain;
        }
    }
}
