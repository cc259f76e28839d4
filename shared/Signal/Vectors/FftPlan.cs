using System.Numerics;
using System.Runtime.CompilerServices;

namespace SozMap.Signal.Vectors;

/// <summary>The transform of one number of complex points, at one width.</summary>
internal abstract unsafe class FftPlan
{
    /// <summary>By the logarithms of width and points. Threads that race make equal plans.</summary>
    private static readonly FftPlan?[] Plans = new FftPlan?[5 * 32];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static FftPlan For(int points, int width)
    {
        if (!BitOperations.IsPow2(points))
            throw new ArgumentException($"An FFT takes a power of two of points, not {points}.", nameof(points));
        return Plans[(32 * BitOperations.Log2((uint)width)) + BitOperations.Log2((uint)points)] ??= Make(points, width);
    }

    public abstract void Forward(float* re, float* im);

    /// <summary>Twice as many real samples as points give one bin more than points.</summary>
    public abstract void RealForward(float* samples, float* re, float* im);

    /// <summary>
    /// Undoes <see cref="RealForward"/>, with each bin times its gain, if any, and times <paramref name="scale"/>.
    /// </summary>
    public abstract void RealInverse(float* re, float* im, float* gain, float scale, float* samples);

    /// <summary>
    /// The inverse transform of some bins, times their gains and a scale. The other bins are zero, and those beyond the
    /// points wrap around.
    /// </summary>
    public abstract void BandBackward(
        float* re,
        float* im,
        float* gains,
        int bins,
        float scale,
        float* outRe,
        float* outIm
    );

    /// <summary>The squared magnitude of <see cref="BandBackward"/>.</summary>
    public abstract void BandPower(float* re, float* im, float* gains, int bins, float scale, float* power);

    /// <summary>The lanes must fill a square, so short transforms take narrower vectors.</summary>
    private static FftPlan Make(int points, int width) =>
        Math.Min(width, Math.Sqrt(points)) switch
        {
            >= 16 => new FftPlan<Lanes512>(points),
            >= 8 => new FftPlan<Lanes256>(points),
            >= 4 => new FftPlan<Lanes128>(points),
            _ => new FftPlan<OneLane>(points),
        };
}
