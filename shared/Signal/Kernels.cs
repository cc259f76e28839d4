using System.Numerics;
using SozMap.Signal.Vectors;

namespace SozMap.Signal;

/// <summary>
/// Loops that would take TensorPrimitives several passes over memory. The target's length is the length of the work.
/// </summary>
public abstract class Kernels
{
    /// <summary>At the widest vectors that the processor runs well.</summary>
    public static Kernels Best { get; } = At(Widths.Best);

    /// <summary>a x gainA + b x gainB + offset.</summary>
    public abstract void Mix(
        ReadOnlySpan<short> a,
        float gainA,
        ReadOnlySpan<short> b,
        float gainB,
        float offset,
        Span<float> target
    );

    /// <summary>Adds values x gain to the target.</summary>
    public abstract void Accumulate(ReadOnlySpan<short> values, float gain, Span<float> target);

    /// <summary>re² + im², or its root.</summary>
    public abstract void Power(ReadOnlySpan<float> re, ReadOnlySpan<float> im, bool root, Span<float> target);

    /// <summary>Complex values times real gains and a scale. The gains' length is the length of the work.</summary>
    public abstract void Weigh(
        ReadOnlySpan<float> re,
        ReadOnlySpan<float> im,
        ReadOnlySpan<float> gains,
        float scale,
        Span<float> outRe,
        Span<float> outIm
    );

    /// <summary>The sum of conj(a) x b, over a's length.</summary>
    public abstract Complex Dot(
        ReadOnlySpan<float> aRe,
        ReadOnlySpan<float> aIm,
        ReadOnlySpan<float> bRe,
        ReadOnlySpan<float> bIm
    );

    /// <summary>Adds a x factor to the target, over a's length.</summary>
    public abstract void AddScaled(
        ReadOnlySpan<float> aRe,
        ReadOnlySpan<float> aIm,
        Complex factor,
        Span<float> re,
        Span<float> im
    );

    /// <summary>The sum and the highest of values that are not negative.</summary>
    public abstract float SumAndPeak(ReadOnlySpan<float> values, out float peak);

    /// <summary>
    /// The sum of each two consecutive values, times a scale. The target may be the start of the values.
    /// </summary>
    public abstract void SumPairs(ReadOnlySpan<float> values, float scale, Span<float> target);

    /// <summary>
    /// The weighted sum of the values from each index on. It reads one value fewer than the weights beyond the target's
    /// length.
    /// </summary>
    public abstract void Correlate(ReadOnlySpan<float> values, ReadOnlySpan<float> weights, Span<float> target);

    /// <summary>
    /// The root mean square of the window from each index on. It reads window - 1 values beyond the target's length.
    /// </summary>
    public abstract void MovingRms(ReadOnlySpan<float> values, int window, Span<float> target);

    /// <summary>The moments of the values' distances from an origin.</summary>
    public abstract Moments Measure(ReadOnlySpan<float> values, float origin = 0);

    /// <summary>The first index whose value exceeds a level, or the length.</summary>
    public abstract int FirstAbove(ReadOnlySpan<float> values, float level);

    /// <summary>
    /// Multiplies bins by d² / (d² + halfWidth²) x scale, where d counts bins from <paramref name="centre"/>.
    /// </summary>
    public abstract void Notch(Span<float> re, Span<float> im, float centre, float halfWidth, float scale);

    /// <summary>The cosine and sine of index x radians.</summary>
    public abstract void Phasor(double radians, Span<float> cos, Span<float> sin);

    internal static Kernels At(int width) =>
        width switch
        {
            16 => new Kernels<Lanes512>(),
            8 => new Kernels<Lanes256>(),
            4 => new Kernels<Lanes128>(),
            _ => new Kernels<OneLane>(),
        };
}
