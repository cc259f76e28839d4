using System.Numerics;
using SozMap.Signal.Vectors;

namespace SozMap.Signal;

/// <summary>
/// Fourier transforms of a power of two of points, with real and imaginary parts in spans of their own.
/// </summary>
public static unsafe class Fft
{
    /// <summary>The shortest length that holds a number of samples.</summary>
    public static int LengthFor(int samples) => (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(4, samples));

    /// <summary>In place.</summary>
    public static void Forward(Span<float> re, Span<float> im) => Forward(re, im, Widths.Best);

    /// <summary>In place, and not divided by the length.</summary>
    public static void Backward(Span<float> re, Span<float> im) => Forward(im, re, Widths.Best);

    /// <summary>N samples give N/2 + 1 bins.</summary>
    public static void RealForward(ReadOnlySpan<float> samples, Span<float> re, Span<float> im) =>
        RealForward(samples, re, im, Widths.Best);

    /// <summary>
    /// Undoes <see cref="RealForward(ReadOnlySpan{float}, Span{float}, Span{float})"/>, with each bin times its gain
    /// unless that is empty.
    /// </summary>
    public static void RealInverse(
        ReadOnlySpan<float> re,
        ReadOnlySpan<float> im,
        ReadOnlySpan<float> gain,
        Span<float> samples,
        float scale = 1
    ) => RealInverse(re, im, gain, samples, scale, Widths.Best);

    /// <summary>
    /// The power of the signal whose bins are these times their gains and a scale, at as many points around its circle
    /// as the target has.
    /// </summary>
    public static void BandPower(
        ReadOnlySpan<float> re,
        ReadOnlySpan<float> im,
        ReadOnlySpan<float> gains,
        float scale,
        Span<float> power
    ) => BandPower(re, im, gains, scale, power, Widths.Best);

    internal static void BandPower(
        ReadOnlySpan<float> re,
        ReadOnlySpan<float> im,
        ReadOnlySpan<float> gains,
        float scale,
        Span<float> power,
        int width
    )
    {
        fixed (
            float* real = re[..gains.Length],
                imaginary = im[..gains.Length],
                gain = gains,
                target = power
        )
            FftPlan.For(power.Length, width).BandPower(real, imaginary, gain, gains.Length, scale, target);
    }

    /// <summary>
    /// The signal itself, of which
    /// <see cref="BandPower(ReadOnlySpan{float}, ReadOnlySpan{float}, ReadOnlySpan{float}, float, Span{float})"/> gives
    /// the power.
    /// </summary>
    internal static void BandBackward(
        ReadOnlySpan<float> re,
        ReadOnlySpan<float> im,
        ReadOnlySpan<float> gains,
        float scale,
        Span<float> outRe,
        Span<float> outIm,
        int width
    )
    {
        fixed (
            float* real = re[..gains.Length],
                imaginary = im[..gains.Length],
                gain = gains,
                toRe = outRe,
                toIm = outIm[..outRe.Length]
        )
            FftPlan.For(outRe.Length, width).BandBackward(real, imaginary, gain, gains.Length, scale, toRe, toIm);
    }

    internal static void Forward(Span<float> re, Span<float> im, int width)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(im.Length, re.Length);
        fixed (
            float* real = re,
                imaginary = im
        )
            FftPlan.For(re.Length, width).Forward(real, imaginary);
    }

    internal static void RealForward(ReadOnlySpan<float> samples, Span<float> re, Span<float> im, int width)
    {
        fixed (
            float* values = samples,
                real = re,
                imaginary = im
        )
            RealPlan(samples.Length, Math.Min(re.Length, im.Length), width).RealForward(values, real, imaginary);
    }

    internal static void RealInverse(
        ReadOnlySpan<float> re,
        ReadOnlySpan<float> im,
        ReadOnlySpan<float> gain,
        Span<float> samples,
        float scale,
        int width
    )
    {
        var bins = Math.Min(Math.Min(re.Length, im.Length), gain.IsEmpty ? int.MaxValue : gain.Length);
        fixed (
            float* values = samples,
                real = re,
                imaginary = im,
                gains = gain
        )
            RealPlan(samples.Length, bins, width).RealInverse(real, imaginary, gains, scale, values);
    }

    private static FftPlan RealPlan(int samples, int bins, int width)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(samples, LengthFor(samples));
        ArgumentOutOfRangeException.ThrowIfLessThan(bins, (samples / 2) + 1);
        return FftPlan.For(samples / 2, width);
    }
}
