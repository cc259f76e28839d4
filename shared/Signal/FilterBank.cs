using System.Runtime.CompilerServices;
using SozMap.Signal.Vectors;

namespace SozMap.Signal;

/// <summary>
/// Filters that are all tried on one short spectrum. Each lane of a vector takes a filter, so nothing is shuffled or
/// put in order. A narrow filter's power changes slowly, and is computed only every few samples.
/// </summary>
public sealed unsafe class FilterBank
{
    /// <summary>So many filters share a step at any width of vectors, so that the width changes no result.</summary>
    private const int SharingAStep = 8;

    /// <summary>
    /// The most that the SD of a filter's power spectrum may be of the rate of its output. A peak between two samples
    /// then loses a fifth.
    /// </summary>
    private const double WidestShare = 0.15;

    private const int FewestPoints = 16;

    private readonly int points;
    private readonly int bins;
    private readonly int width;
    private readonly Group[] groups;

    /// <param name="filters">Each one's gains on the first bins, equally many.</param>
    /// <param name="points">The length of the transform.</param>
    public FilterBank(IReadOnlyList<float[]> filters, int points)
        : this(filters, points, Widths.Best) { }

    internal FilterBank(IReadOnlyList<float[]> filters, int points, int width)
    {
        this.points = points;
        bins = filters[0].Length;
        this.width = width;
        var spreads = filters.Select(SpreadBins).ToList();
        var made = new List<Group>();
        var widestFirst = Enumerable.Range(0, filters.Count).OrderByDescending(filter => spreads[filter]);
        foreach (var alike in widestFirst.Chunk(SharingAStep))
        {
            var step = 1;
            while (spreads[alike[0]] * 2 * step <= WidestShare * points && points / (2 * step) >= FewestPoints)
                step *= 2;
            foreach (var members in alike.Chunk(width))
            {
                var end = members.Max(filter => Array.FindLastIndex(filters[filter], gain => gain != 0)) + 1;
                var gains = new float[end * width];
                for (var at = 0; at < gains.Length; at++)
                    gains[at] = at % width < members.Length ? filters[members[at % width]][at / width] : 0;
                made.Add(new(members, gains, step, new(points / step)));
            }
        }
        groups = [.. made];
    }

    /// <summary>
    /// The highest power in any filter's output, as
    /// <see cref="Fft.BandPower(ReadOnlySpan{float}, ReadOnlySpan{float}, ReadOnlySpan{float}, float, Span{float})"/>
    /// gives it, between two samples. Time and power are the top of a parabola. Unless <paramref name="chosen"/> is
    /// empty, only those filters count.
    /// </summary>
    public (int Filter, double Time, float Power) Peak(
        ReadOnlySpan<float> re,
        ReadOnlySpan<float> im,
        ReadOnlySpan<bool> chosen,
        int from,
        int to
    )
    {
        fixed (float* real = re[..bins])
        fixed (float* imaginary = im[..bins])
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

    private static double SpreadBins(float[] gains)
    {
        double energy = double.Epsilon;
        double sum = 0;
        double squares = 0;
        for (var bin = 0; bin < gains.Length; bin++)
        {
            double power = gains[bin] * gains[bin];
            energy += power;
            sum += power * bin;
            squares += power * bin * bin;
        }
        return Math.Sqrt(Math.Max(0, (squares / energy) - Math.Pow(sum / energy, 2)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Power<T>(T* pair)
        where T : unmanaged, ILanes<T> => T.AddProduct(pair[0] * pair[0], pair[1], pair[1]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Time, float Power) Top<T>(T* data, Group group, int lane, float peak, int from)
        where T : unmanaged, ILanes<T>
    {
        var at = from;
        var places = group.Butterflies.Place;
        var below = T.Of(float.BitDecrement(peak));
        while ((T.Above(Power(data + (2 * places[at])), below) & (1 << lane)) == 0)
            at++;
        T earlier = Power(data + (2 * places[(at - 1) & (places.Length - 1)]));
        T later = Power(data + (2 * places[(at + 1) & (places.Length - 1)]));
        var (steps, height) = Parabola.Top(((float*)&earlier)[lane], peak, ((float*)&later)[lane]);
        return (((double)at + steps) * group.Step, height);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Filter, double Time, float Power) Peak<T>(
        float* re,
        float* im,
        ReadOnlySpan<bool> chosen,
        int from,
        int to
    )
        where T : unmanaged, ILanes<T>
    {
        using var work = Scratch.Rent(2 * points * T.Count);
        var data = (T*)work.Pointer;
        (int Filter, double Time, float Power) best = (0, 0, 0);
        var highestSample = 0f;
        foreach (var group in groups)
        {
            var wanted = chosen.IsEmpty;
            foreach (var filter in group.Filters)
                wanted = wanted || chosen[filter];
            if (!wanted)
                continue;
            fixed (float* gains = group.Gains)
                group.Butterflies.Run(
                    new Filtered<T>(im, re, gains, group.Gains.Length / T.Count, points / group.Step),
                    data
                );
            T highest = default;
            foreach (nint place in group.Butterflies.Place.AsSpan((from / group.Step)..(to / group.Step)))
                highest = T.Max(highest, Power(data + (2 * place)));
            var peaks = highest;
            var lane = -1;
            for (var other = 0; other < group.Filters.Length; other++)
            {
                if (((float*)&peaks)[other] > highestSample && (chosen.IsEmpty || chosen[group.Filters[other]]))
                {
                    lane = other;
                    highestSample = ((float*)&peaks)[other];
                }
            }
            if (lane >= 0)
            {
                best.Filter = group.Filters[lane];
                (best.Time, best.Power) = Top(data, group, lane, highestSample, from / group.Step);
            }
        }
        return best;
    }

    /// <summary>
    /// One vector of filters. The gains go by bin and lane, and the output comes at every <paramref name="Step"/>-th
    /// sample.
    /// </summary>
    private sealed record Group(int[] Filters, float[] Gains, int Step, Butterflies Butterflies);

    /// <summary>Bins beyond the transform's length wrap around.</summary>
    private readonly struct Filtered<T>(float* real, float* imaginary, float* gains, nint bins, nint length)
        : IPointSource<T>
        where T : unmanaged, ILanes<T>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Load(nint index, out T re, out T im)
        {
            re = im = default;
            for (; index < bins; index += length)
            {
                var gain = T.Load(gains + (index * T.Count));
                re = T.AddProduct(re, T.Of(real[index]), gain);
                im = T.AddProduct(im, T.Of(imaginary[index]), gain);
            }
        }
    }
}
