using System.Numerics.Tensors;
using SozMap.Signal;

namespace SozMap.Methods.Spikes;

/// <summary>
/// Each band's mean magnitude in its quiet moments, for every eight seconds of live time. A period takes the highest
/// of its own, its neighbours' and the segment's, so that waking or a change of gain does not look like spiking.
/// </summary>
internal sealed class QuietLevels
{
    private const int BlockSamples = 16;
    private const int PeriodBlocks = 100;

    /// <summary>Low, so that even spikes three times a second leave it alone.</summary>
    private const double QuietQuantile = 0.2;

    private readonly IReadOnlyList<Run> live;
    private readonly int blocks;
    private readonly int[] ends;
    private readonly float[][] levels;
    private readonly float[][] relativeMeans;

    /// <param name="live">The samples that levels are taken from.</param>
    /// <param name="bands">How many will be measured.</param>
    public QuietLevels(IReadOnlyList<Run> live, int bands)
    {
        this.live = live;
        foreach (var run in live)
            blocks += run.Length / BlockSamples;
        ends = new int[Math.Max(1, blocks / PeriodBlocks)];
        for (var period = 0; period < Periods; period++)
            ends[period] = period + 1 < Periods ? SampleOf(FirstBlock(period + 1)) : int.MaxValue;
        levels = new float[bands][];
        relativeMeans = new float[bands][];
    }

    public int Periods => ends.Length;

    /// <summary>False for a flat or very short trace.</summary>
    public bool AreKnown { get; private set; } = true;

    public float this[int band, int period] => levels[band][period];

    /// <summary>The first sample after a period: a whole number of vectors of any width.</summary>
    public int EndOf(int period) => ends[period];

    public int PeriodAt(int sample)
    {
        var period = 0;
        while (sample >= ends[period])
            period++;
        return period;
    }

    /// <summary>A quantile of a band's mean magnitude over 80 ms, in times its level.</summary>
    public float Quantile(int band, double share) => Quantiles.Of(relativeMeans[band], share);

    public void Measure(int band, ReadOnlySpan<float> magnitudes)
    {
        var means = relativeMeans[band] = BlockMeans(magnitudes);
        var overall = Quantiles.Of(means, QuietQuantile);
        AreKnown &= overall > 0;
        var own = new float[Periods];
        for (var period = 0; period < Periods; period++)
            own[period] = Quantiles.Of(During(period), QuietQuantile);
        levels[band] = new float[Periods];
        for (var period = 0; period < Periods; period++)
        {
            var beside = Math.Max(own[Math.Max(0, period - 1)], own[Math.Min(Periods - 1, period + 1)]);
            var level = levels[band][period] = Math.Max(overall, Math.Max(own[period], beside));
            TensorPrimitives.Multiply(During(period), 1 / level, During(period));
        }

        Span<float> During(int period) => means.AsSpan(FirstBlock(period)..FirstBlock(period + 1));
    }

    private int FirstBlock(int period) => (int)((long)blocks * period / Periods);

    private int SampleOf(int block)
    {
        var run = 0;
        for (; block >= live[run].Length / BlockSamples; run++)
            block -= live[run].Length / BlockSamples;
        return ((live[run].Start / BlockSamples) + block) * BlockSamples;
    }

    private float[] BlockMeans(ReadOnlySpan<float> magnitudes)
    {
        using var sums = Scratch.Rent(magnitudes.Length / 2);
        var filled = 0;
        foreach (var run in live)
        {
            var count = run.Length / BlockSamples;
            var own = sums.Span[filled..];
            Kernels.Best.SumPairs(magnitudes[run.Start..], 0.5f, own[..(count * BlockSamples / 2)]);
            for (var perBlock = BlockSamples / 4; perBlock >= 1; perBlock /= 2)
                Kernels.Best.SumPairs(own, 0.5f, own[..(count * perBlock)]);
            filled += count;
        }
        return sums.Span[..blocks].ToArray();
    }
}
