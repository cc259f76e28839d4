using System.Numerics.Tensors;
using SozMap.Signal;

namespace SozMap.Methods.Spikes;

/// <summary>
/// Linear prediction of a channel's background. What it cannot predict is free of the channel's own rhythms.
/// </summary>
internal static class Whitening
{
    private const int Order = 12;
    private const int BlockSamples = 100;
    private const int MostBlocks = 64;

    /// <summary>Of the power: a floor, so that bands which the recorder emptied are not raised.</summary>
    private const double NoiseFloor = 0.03;

    private static readonly float[] Hann = HannWindow();

    /// <summary>
    /// Writes the error of predicting each sample of a trace, with a predictor fitted on some runs of it.
    /// </summary>
    public static void Apply(ReadOnlySpan<float> trace, IReadOnlyList<Run> runs, Span<float> target)
    {
        var errorFilter = Levinson(Autocorrelation(trace, runs));

        // The predictor works on steps between samples, so the filter includes that difference. Correlate runs forward.
        var weights = new float[Order + 2];
        for (var lag = 0; lag <= Order; lag++)
        {
            weights[Order + 1 - lag] += (float)errorFilter[lag];
            weights[Order - lag] -= (float)errorFilter[lag];
        }
        target[..(Order + 1)].Clear();
        Kernels.Best.Correlate(trace, weights, target[(Order + 1)..]);
    }

    /// <summary>
    /// Of the steps in evenly spaced blocks. A block counts for no more than the median one, so spikes do not lead.
    /// </summary>
    private static double[] Autocorrelation(ReadOnlySpan<float> trace, IReadOnlyList<Run> runs)
    {
        var total = 0;
        foreach (var run in runs)
            total += run.Length;
        var stride = Math.Max(BlockSamples, total / MostBlocks);
        using var scratch = Scratch.Rent(2 * MostBlocks * BlockSamples);
        Span<float> energies = stackalloc float[2 * MostBlocks];
        var blocks = 0;
        foreach (var run in runs)
        {
            for (var at = run.Start; at + BlockSamples < run.End && blocks < energies.Length; at += stride)
            {
                var block = scratch.Span.Slice(blocks * BlockSamples, BlockSamples);
                TensorPrimitives.Subtract(trace.Slice(at + 1, BlockSamples), trace.Slice(at, BlockSamples), block);
                TensorPrimitives.Multiply(block, Hann, block);
                energies[blocks] = TensorPrimitives.Dot(block, block);
                blocks += energies[blocks] > 0 ? 1 : 0;
            }
        }

        var sums = new double[Order + 1];
        if (blocks == 0)
            return sums;
        var median = Quantiles.Median(energies[..blocks]);
        var steps = scratch.Span[..(blocks * BlockSamples)];
        for (var i = 0; i < blocks; i++)
        {
            var block = steps.Slice(i * BlockSamples, BlockSamples);
            TensorPrimitives.Multiply(block, 1 / MathF.Sqrt(Math.Max(energies[i], median)), block);
        }
        for (var lag = 0; lag <= Order; lag++)
            sums[lag] = TensorPrimitives.Dot(steps[lag..], steps[..^lag]);
        return sums;
    }

    /// <summary>The prediction-error filter of an autocorrelation, by the Levinson-Durbin recursion.</summary>
    private static double[] Levinson(double[] autocorrelation)
    {
        var filter = new double[Order + 1];
        var previous = new double[Order + 1];
        filter[0] = 1;
        var error = autocorrelation[0] * (1 + NoiseFloor);
        for (var order = 1; order <= Order && error > 0; order++)
        {
            var reflection = 0.0;
            for (var lag = 0; lag < order; lag++)
                reflection -= filter[lag] * autocorrelation[order - lag] / error;
            filter.CopyTo(previous, 0);
            for (var lag = 1; lag <= order; lag++)
                filter[lag] += reflection * previous[order - lag];
            error *= 1 - (reflection * reflection);
        }
        return filter;
    }

    private static float[] HannWindow()
    {
        var window = new float[BlockSamples];
        for (var i = 0; i < window.Length; i++)
            window[i] = (1 - float.CosPi(2f * (i + 1) / (BlockSamples + 1))) / 2;
        return window;
    }
}
