using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SozMap.Signal;

namespace SozMap.Methods.Spikes;

/// <summary>
/// A channel's standard trace in seven rectified bands, each with the level of its quiet moments. The octaves are
/// differences of ever wider binomial smoothings, which cost a few additions a sample and hardly ring.
/// </summary>
internal sealed class SpikeBands : IDisposable
{
    public const int Count = 7;

    /// <summary>Mirrored samples before and after the trace, so that every window around a peak exists.</summary>
    public const int Margin = 288;

    public const int White = 0;
    public const int SmoothWhite = 1;

    /// <summary>The first of four octaves, which are strongest near 50, 25, 12 and 6 Hz.</summary>
    public const int Gamma = 2;
    public const int Beta = 3;
    public const int Alpha = 4;
    public const int Theta = 5;
    public const int Wide = 6;

    private const int TraceRow = Count;
    private const int SmoothRow = Count + 1;
    private const int SalienceRow = Count + 2;

    /// <summary>
    /// The median of the bands' mixed power, in their quiet levels squared, on a Gaussian background.
    /// </summary>
    private const float GaussianPower = 1.9f;

    private readonly Scratch rows;
    private readonly int length;
    private readonly int stride;

    /// <param name="spectrum">Of the channel.</param>
    /// <param name="live">The samples, at the standard rate and without margins, that levels are taken from.</param>
    public SpikeBands(Spectrum spectrum, IReadOnlyList<Run> live)
    {
        Samples = StandardTrace.CountOf(spectrum);
        length = Samples + (2 * Margin);
        stride = (length + 15) / 16 * 16;
        rows = Scratch.Rent((SalienceRow + 1) * stride);
        var runs = new List<Run>();
        foreach (var run in live)
        {
            runs.Add(new(run.Start + Margin, run.End + Margin));
            Minutes += run.Length / (60.0 * StandardTrace.RateHz);
        }

        Levels = new(runs, Count);

        StandardTrace.Fill(spectrum, Margin, Row(TraceRow));
        Whitening.Apply(Trace, runs, Row(White));
        Smooth(Row(White), 1, Row(SmoothWhite), default);
        TensorPrimitives.Abs(Row(White), Row(White));
        TensorPrimitives.Abs(Row(SmoothWhite), Row(SmoothWhite));
        Smooth(Trace, 1, Row(SmoothRow), Row(Gamma));
        Smooth(Row(SmoothRow), 2, Row(SalienceRow), Row(Beta));
        Smooth(Row(SalienceRow), 4, Row(SmoothRow), Row(Alpha));
        Smooth(Row(SmoothRow), 8, Row(SalienceRow), Row(Theta));
        for (var band = 0; band < Wide; band++)
            Levels.Measure(band, Row(band));
        MixPower(Row(Wide));
        Smooth(Row(Wide), 1, Row(SalienceRow), default);
        TensorPrimitives.Abs(Trace, Row(Wide));
        Levels.Measure(Wide, Row(Wide));
    }

    /// <summary>Of the trace, without its margins.</summary>
    public int Samples { get; }

    /// <summary>Of live time.</summary>
    public double Minutes { get; }

    public QuietLevels Levels { get; }

    public ReadOnlySpan<float> Trace => Row(TraceRow);

    /// <summary>The trace below about 9 Hz.</summary>
    public ReadOnlySpan<float> Slow => Row(SmoothRow);

    /// <summary>
    /// The power of the whitened and beta bands, in times the median that a Gaussian background would have.
    /// </summary>
    public ReadOnlySpan<float> Salience => Row(SalienceRow);

    public ReadOnlySpan<float> this[int band] => Row(band);

    /// <summary>The time of a sample, margin included, from the trace's first.</summary>
    public static double SecondsOf(int sample) => (double)(sample - Margin) / StandardTrace.RateHz;

    /// <summary>The root of the salience: an envelope, in times the background's median.</summary>
    public float Height(int sample) => MathF.Sqrt(Salience[sample]);

    /// <summary>The samples, margin included, that are above a height and the highest within a reach.</summary>
    public List<int> Peaks(double height, int reach)
    {
        // A spike that an end cuts would be judged by its mirror image.
        const int EndSamples = 12;
        var peaks = new List<int>();
        var values = Salience;
        var level = (float)(height * height);
        var end = Margin + Samples - EndSamples;
        for (var i = Margin + EndSamples; Levels.AreKnown && i < end; i++)
        {
            if (values[i] <= level)
                i += Kernels.Best.FirstAbove(values[i..end], level);
            if (i == end || values[i] <= values[i - 1] || values[i] < values[i + 1])
                continue;
            if (Kernels.Best.FirstAbove(values.Slice(i - reach, (2 * reach) + 1), values[i]) > 2 * reach)
                peaks.Add(i);
        }
        return peaks;
    }

    public void Dispose() => rows.Dispose();

    /// <summary>
    /// Smooths by 1, 4, 6, 4, 1 over samples so far apart, and gives the magnitude of what that takes away.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Smooth(ReadOnlySpan<float> values, int gap, Span<float> smooth, Span<float> detail)
    {
        var first = 2 * gap;
        var end = first + ((values.Length - (2 * first)) / Vector<float>.Count * Vector<float>.Count);
        ref var x = ref MemoryMarshal.GetReference(values);
        var near = (nuint)gap;
        for (var i = (nuint)first; i < (nuint)end; i += (nuint)Vector<float>.Count)
        {
            var centre = Vector.LoadUnsafe(ref x, i);
            var inner = Vector.LoadUnsafe(ref x, i - near) + Vector.LoadUnsafe(ref x, i + near);
            var outer = Vector.LoadUnsafe(ref x, i - (2 * near)) + Vector.LoadUnsafe(ref x, i + (2 * near));
            var mean = (centre * 0.375f) + (inner * 0.25f) + (outer * 0.0625f);
            mean.StoreUnsafe(ref MemoryMarshal.GetReference(smooth), i);
            if (!detail.IsEmpty)
                Vector.Abs(centre - mean).StoreUnsafe(ref MemoryMarshal.GetReference(detail), i);
        }

        // The ends lie in the part of the margin that no window reaches.
        values[..first].CopyTo(smooth);
        values[end..].CopyTo(smooth[end..]);
        if (!detail.IsEmpty)
        {
            detail[..first].Clear();
            detail[end..].Clear();
        }
    }

    private Span<float> Row(int row) => rows.Span.Slice(row * stride, length);

    /// <summary>The whitened bands show sharp spikes among rhythms, and beta the blunt ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MixPower(Span<float> power)
    {
        var whites = MemoryMarshal.Cast<float, Vector<float>>(Row(White));
        var smooths = MemoryMarshal.Cast<float, Vector<float>>(Row(SmoothWhite));
        var betas = MemoryMarshal.Cast<float, Vector<float>>(Row(Beta));
        var powers = MemoryMarshal.Cast<float, Vector<float>>(power);
        var next = 0;
        for (var period = 0; period < Levels.Periods; period++)
        {
            var whiteGain = MathF.Sqrt(0.3f / GaussianPower) / Levels[White, period];
            var smoothGain = MathF.Sqrt(0.4f / GaussianPower) / Levels[SmoothWhite, period];
            var betaGain = MathF.Sqrt(0.3f / GaussianPower) / Levels[Beta, period];
            for (var end = Math.Min(powers.Length, Levels.EndOf(period) / Vector<float>.Count); next < end; next++)
            {
                var white = whites[next] * whiteGain;
                var smooth = smooths[next] * smoothGain;
                var beta = betas[next] * betaGain;
                powers[next] = (white * white) + (smooth * smooth) + (beta * beta);
            }
        }
        power[(next * Vector<float>.Count)..].Clear();
    }
}
