using System.Numerics;
using System.Runtime.InteropServices;
using SozMap.Contracts;
using SozMap.Contracts.Settings;
using SozMap.Signal;

namespace SozMap.Methods.Wavelet;

/// <summary>
/// What the detector keeps of one channel's scalogram: for each window, its blocks' power and its scales' kurtosis.
/// </summary>
internal sealed class WindowedPower
{
    /// <summary>
    /// A quieter window, as in a flat stretch, is not scaled up further: that would turn the stretch's edge into an
    /// event.
    /// </summary>
    private const float QuietestShare = 0.5f;

    private readonly float[] power;
    private readonly float[] kurtosis;
    private readonly int scales;

    /// <param name="filtered">Band-passed.</param>
    /// <param name="span">The samples to examine.</param>
    /// <param name="counted">Only windows in these inform kurtosis and the threshold.</param>
    /// <param name="rateHz">Of the samples.</param>
    /// <param name="scalogram">For this rate.</param>
    /// <param name="settings">Of windows and blocks.</param>
    public WindowedPower(
        ReadOnlySpan<float> filtered,
        Run span,
        IReadOnlyList<Run> counted,
        double rateHz,
        Scalogram scalogram,
        WaveletSettings settings
    )
    {
        BlockSamples = Math.Max(1, (int)((settings.BlockMs * rateHz / 1000) + 1e-9));
        var blocks = span.Length / BlockSamples;
        Blocks = Math.Min(blocks, Math.Max(1, (int)Math.Round(settings.WindowSeconds * rateHz / BlockSamples)));
        var hop = Math.Max(1, (int)Math.Round(Blocks * (1 - settings.Overlap)));
        // The last window moves back, to end with the last block.
        Starts =
        [
            .. Enumerable
                .Range(0, blocks == 0 ? 0 : ((blocks - Blocks + hop - 1) / hop) + 1)
                .Select(i => span.Start + (Math.Min(i * hop, blocks - Blocks) * BlockSamples)),
        ];
        scales = scalogram.FrequenciesHz.Count;
        power = new float[Starts.Length * Blocks];
        kurtosis = new float[Starts.Length * scales];

        // A complex wavelet's power is smooth over a cycle, so about one point a cycle gives a block's mean.
        var points = scalogram.IsReal
            ? BlockSamples
            : Math.Min(BlockSamples, (int)Math.Ceiling(BlockSamples * scalogram.FrequenciesHz[0] / rateHz / 0.8));
        var vectors = scalogram.Vectors;
        var means = new float[Starts.Length];
        var plane = new Vector<float>[Blocks * points * vectors];
        for (var window = 0; window < Starts.Length; window++)
        {
            for (var block = 0; block < Blocks; block++)
            {
                var sum = Vector<float>.Zero;
                for (var point = 0; point < points; point++)
                {
                    var instant = plane.AsSpan(((block * points) + point) * vectors, vectors);
                    scalogram.PowerAt(
                        filtered,
                        Starts[window] + (block * BlockSamples) + (((2 * point) + 1) * BlockSamples / (2 * points)),
                        instant
                    );
                    foreach (var group in instant)
                        sum += group;
                }
                means[window] += (power[(window * Blocks) + block] = Vector.Sum(sum)) / Blocks;
            }
            MeasureKurtosis(plane, vectors, kurtosis.AsSpan(window * scales, scales));
        }
        Normalise(means, counted);
    }

    public int BlockSamples { get; }

    /// <summary>In each window.</summary>
    public int Blocks { get; }

    /// <summary>The first sample of each window.</summary>
    public int[] Starts { get; }

    /// <summary>Of the counted windows' blocks, each over its window's mean.</summary>
    public Moments Moments { get; private set; }

    /// <summary>Of each scale's power over time; NaN in a window that is flat or not counted.</summary>
    public ReadOnlySpan<float> Kurtosis(int window) => kurtosis.AsSpan(window * scales, scales);

    /// <summary>
    /// Runs of enough blocks above the threshold, then merged; in samples, with their greatest power.
    /// </summary>
    public List<(int Start, int End, float Peak)> Events(double threshold, int shortestBlocks, double mergeSamples)
    {
        var pieces = new List<(int Start, int End, float Peak)>();
        for (var i = 0; i < power.Length; i++)
        {
            if (power[i] > threshold && Starts[i / Blocks] + (i % Blocks * BlockSamples) is var sample)
                pieces.Add((sample, sample + BlockSamples, power[i]));
        }
        pieces.Sort();
        return Join(
            [.. Join(pieces, 0).Where(run => run.End - run.Start >= shortestBlocks * BlockSamples)],
            mergeSamples
        );
    }

    private static List<(int Start, int End, float Peak)> Join(List<(int Start, int End, float Peak)> spans, double gap)
    {
        var joined = new List<(int Start, int End, float Peak)>();
        foreach (var span in spans)
        {
            if (joined is [.., var last] && span.Start - last.End <= gap)
                joined[^1] = (last.Start, Math.Max(last.End, span.End), Math.Max(last.Peak, span.Peak));
            else
                joined.Add(span);
        }
        return joined;
    }

    private static void MeasureKurtosis(Vector<float>[] plane, int vectors, Span<float> kurtosis)
    {
        var count = plane.Length / vectors;
        var all = new Vector<float>[vectors];
        for (var group = 0; group < vectors; group++)
        {
            Vector<float> sum = default,
                second = default,
                fourth = default;
            for (var i = group; i < plane.Length; i += vectors)
                sum += plane[i];
            // In units of the mean, so that fourth powers stay in range whatever the sensor's unit.
            var perMean = new Vector<float>(count) / sum;
            for (var i = group; i < plane.Length; i += vectors)
            {
                var square = (plane[i] * perMean) - Vector<float>.One;
                square *= square;
                second += square;
                fourth += square * square;
            }
            all[group] = fourth * count / (second * second);
        }
        MemoryMarshal.Cast<Vector<float>, float>(all.AsSpan())[..kurtosis.Length].CopyTo(kurtosis);
    }

    private void Normalise(float[] means, IReadOnlyList<Run> counted)
    {
        var floor = means.Length == 0 ? 0 : QuietestShare * means.Order().ElementAt(means.Length / 2);
        for (var window = 0; window < means.Length; window++)
        {
            var level = Math.Max(means[window], floor);
            foreach (ref var block in power.AsSpan(window * Blocks, Blocks))
                block = level > 0 ? block / level : 0;
            var from = Starts[window] + (Blocks * BlockSamples / 8);
            var to = Starts[window] + (7 * Blocks * BlockSamples / 8);
            if (means[window] > floor / 4 && counted.Any(run => run.Start <= from && to <= run.End))
                Moments += Kernels.Best.Measure(power.AsSpan(window * Blocks, Blocks));
            else
                kurtosis.AsSpan(window * scales, scales).Fill(float.NaN);
        }
    }
}
