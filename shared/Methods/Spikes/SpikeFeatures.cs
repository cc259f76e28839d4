using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SozMap.Signal;

namespace SozMap.Methods.Spikes;

/// <summary>
/// What the network is shown of a peak. All are ratios, so neither the unit nor the sign of the trace matters.
/// Positions count samples of 5 ms from the peak. Any change here needs the network fitted again.
/// </summary>
internal sealed class SpikeFeatures
{
    private const int CentreReach = 6;
    private const int StepReach = 8;
    private const int WaveReach = 10;
    private const int RhythmReach = 200;

    /// <summary>
    /// The peak itself, and on each side the nearest 80 ms, the slow wave's time and the second beyond.
    /// </summary>
    private static readonly int[] WindowEdges = [-240, -60, -24, -8, 9, 25, 61, 241];

    /// <summary>
    /// How far a band's louder moments lie above its quiet ones tells a bursting background from a steady one.
    /// </summary>
    private static readonly double[] Shares = [0.5, 0.9, 0.98];

    private static readonly Run[] SwingWindows =
    [
        new(-12, 25),
        new(-3, 4),
        new(-6, 7),
        new(-12, 13),
        new(-20, 60),
        new(10, 70),
        new(-70, -10),
    ];

    /// <summary>Around the steepest step, where a pop jumps from a level trace and a spike ramps.</summary>
    private static readonly int[] StepOffsets = [-12, -6, -3, -2, -1, 1, 2, 3, 4, 6, 9, 14, 24];

    /// <summary>
    /// Where a rhythm would repeat the peak's wave: within a quarter second on each side, and within a second.
    /// </summary>
    private static readonly Run[] RepeatWindows = [new(-50, -10), new(11, 51), new(-190, -50), new(51, 191)];

    private readonly SpikeBands bands;
    private readonly float[] ofChannel = new float[SpikeBands.Count * Shares.Length];

    public SpikeFeatures(SpikeBands bands)
    {
        this.bands = bands;
        var next = 0;
        for (var band = 0; band < SpikeBands.Count; band++)
        {
            foreach (var share in Shares)
                ofChannel[next++] = bands.Levels.Quantile(band, share);
        }
    }

    public static int Count => RatioCount + StepOffsets.Length + RepeatWindows.Length;

    /// <summary>
    /// Of the features that tell of the background: its quantiles, and each band's level over the wide one's.
    /// </summary>
    private static int ChannelCount => (SpikeBands.Count * (Shares.Length + 1)) - 1;

    /// <summary>Of the features that are logarithms: with the salience and the steepest step.</summary>
    private static int RatioCount =>
        ChannelCount + (2 * SpikeBands.Count * (WindowEdges.Length - 1)) + SwingWindows.Length + 2;

    /// <summary>The sample near a peak of salience where the trace lies furthest from its slow part.</summary>
    public int Centre(int peak)
    {
        var trace = bands.Trace;
        var slow = bands.Slow;
        var centre = peak;
        for (var i = peak - CentreReach; i <= peak + CentreReach; i++)
        {
            if (Math.Abs(trace[i] - slow[i]) > Math.Abs(trace[centre] - slow[centre]))
                centre = i;
        }
        return centre;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Measure(int peak, Span<float> features)
    {
        var centre = Centre(peak);
        var trace = bands.Trace;
        var period = bands.Levels.PeriodAt(centre);
        var wideLevel = bands.Levels[SpikeBands.Wide, period];
        ofChannel.CopyTo(features);
        var next = ofChannel.Length;
        for (var band = 0; band < SpikeBands.Count; band++)
        {
            var values = bands[band];
            var level = bands.Levels[band, period];
            if (band != SpikeBands.Wide)
                features[next++] = level / wideLevel;
            for (var window = 1; window < WindowEdges.Length; window++)
            {
                var inside = values[(centre + WindowEdges[window - 1])..(centre + WindowEdges[window])];
                var sum = SumAndPeak(inside, out var highest);
                features[next++] = (highest / level) + 0.3f;
                features[next++] = (sum / inside.Length / level) + 0.1f;
            }
        }
        var swingAt = next;
        foreach (var window in SwingWindows)
            features[next++] = (Swing(trace[(centre + window.Start)..(centre + window.End)]) / wideLevel) + 0.01f;
        var swing = features[swingAt] * wideLevel;
        var step = SteepestStep(trace, centre);
        var rise = trace[step + 1] - trace[step];
        features[next++] = (Math.Abs(rise) / wideLevel) + 0.01f;
        features[next++] = bands.Salience[peak];
        TensorPrimitives.Log(features[..next], features[..next]);

        var halfway = trace[step] + (rise / 2);
        foreach (var offset in StepOffsets)
            features[next++] = (trace[step + offset] - halfway) / MathF.CopySign(swing, rise);
        MeasureRepeats(centre, features[next..]);
    }

    /// <summary>On windows this short, narrow vectors beat the kernel of the same name.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float SumAndPeak(ReadOnlySpan<float> values, out float peak)
    {
        var sums = Vector128<float>.Zero;
        var peaks = Vector128<float>.Zero;
        var fours = MemoryMarshal.Cast<float, Vector128<float>>(values);
        foreach (var four in fours)
        {
            sums += four;
            peaks = Vector128.MaxNative(peaks, four);
        }
        var sum = Vector128.Sum(sums);
        peak = float.MaxNative(float.MaxNative(peaks[0], peaks[1]), float.MaxNative(peaks[2], peaks[3]));
        foreach (var value in values[(4 * fours.Length)..])
        {
            sum += value;
            peak = float.MaxNative(peak, value);
        }
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float Swing(ReadOnlySpan<float> values)
    {
        var lowest = values[0];
        var highest = values[0];
        foreach (var value in values)
        {
            lowest = float.MinNative(lowest, value);
            highest = float.MaxNative(highest, value);
        }
        return highest - lowest;
    }

    private static int SteepestStep(ReadOnlySpan<float> trace, int centre)
    {
        var steepest = centre;
        for (var i = centre - StepReach; i < centre + StepReach; i++)
        {
            if (Math.Abs(trace[i + 1] - trace[i]) > Math.Abs(trace[steepest + 1] - trace[steepest]))
                steepest = i;
        }
        return steepest;
    }

    /// <summary>The height, as a share of the peak's own, at which its wave best recurs in each window.</summary>
    private void MeasureRepeats(int centre, Span<float> features)
    {
        const int Lags = RhythmReach - WaveReach;
        Span<float> fast = stackalloc float[(2 * RhythmReach) + 1];
        Span<float> matches = stackalloc float[(2 * Lags) + 1];
        var from = centre - RhythmReach;
        TensorPrimitives.Subtract(bands.Trace.Slice(from, fast.Length), bands.Slow.Slice(from, fast.Length), fast);
        Kernels.Best.Correlate(fast, fast.Slice(Lags, (2 * WaveReach) + 1), matches);
        foreach (var (i, window) in RepeatWindows.Index())
        {
            var best = TensorPrimitives.Max(matches[(Lags + window.Start)..(Lags + window.End)]);
            features[i] = matches[Lags] > 0 ? Math.Min(2, best / matches[Lags]) : 0;
        }
    }
}
