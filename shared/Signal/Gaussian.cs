using System.Numerics;
using System.Runtime.CompilerServices;

namespace SozMap.Signal;

/// <summary>
/// A Gaussian over bins. It follows from bin to bin by multiplication, four bins at a time, since it seldom spans many.
/// </summary>
public static class Gaussian
{
    /// <summary>
    /// The energy that a Gaussian of unit energy, cut at 3 SD, takes from a spectrum whose phase falls by so many
    /// radians a bin.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Energy(
        ReadOnlySpan<float> re,
        ReadOnlySpan<float> im,
        double centre,
        double sd,
        double radians
    )
    {
        var (first, end) = Reach(centre, 3 * sd, re.Length);
        var bell = new Bell(first - centre, sd);
        var (sin1, cos1) = MathF.SinCos((float)radians);
        var cos2 = (cos1 * cos1) - (sin1 * sin1);
        var sin2 = 2 * cos1 * sin1;
        var cos4 = (cos2 * cos2) - (sin2 * sin2);
        var sin4 = 2 * cos2 * sin2;
        Vector4 cos = new(1, cos1, cos2, (cos1 * cos2) - (sin1 * sin2));
        Vector4 sin = new(0, sin1, sin2, (sin1 * cos2) + (cos1 * sin2));
        Vector4 sumRe = default;
        Vector4 sumIm = default;
        Vector4 norm = default;
        for (var bin = first; bin < end; bin += 4)
        {
            var gain = bell.Next();
            Vector4 real = new(re[bin..]);
            Vector4 imaginary = new(im[bin..]);
            sumRe += gain * ((real * cos) - (imaginary * sin));
            sumIm += gain * ((imaginary * cos) + (real * sin));
            norm += gain * gain;
            (cos, sin) = ((cos * cos4) - (sin * sin4), (sin * cos4) + (cos * sin4));
        }
        double x = Vector4.Sum(sumRe);
        double y = Vector4.Sum(sumIm);
        return ((x * x) + (y * y)) / Vector4.Sum(norm);
    }

    /// <summary>A Gaussian of unit energy, cut at 5 SD.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fill(double centre, double sd, Span<float> gains)
    {
        var (first, end) = Reach(centre, 5 * sd, gains.Length);
        var bell = new Bell(first - centre, sd);
        Vector4 norm = default;
        gains.Clear();
        for (var bin = first; bin < end; bin += 4)
        {
            var gain = bell.Next();
            gain.CopyTo(gains[bin..]);
            norm += gain * gain;
        }
        var scale = 1 / MathF.Sqrt(Vector4.Sum(norm));
        for (var bin = first; bin < end; bin += 4)
            (new Vector4(gains[bin..]) * scale).CopyTo(gains[bin..]);
    }

    /// <summary>Whole fours of bins that hold the reach, as far as the spectrum does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int First, int End) Reach(double centre, double reach, int bins)
    {
        var first = Math.Clamp((int)(centre - reach), 0, bins - 1);
        var count = Math.Min(bins & -4, (Math.Min(bins - 1, (int)(centre + reach) + 1) - first + 4) & -4);
        first = Math.Min(first, bins - count);
        return (first, first + count);
    }

    /// <summary>The values from a distance on, four at a time.</summary>
    private struct Bell
    {
        private readonly float curve;
        private readonly float shrink;
        private Vector4 at;
        private Vector4 gain;
        private Vector4 ratio;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Bell(double distance, double sd)
        {
            at = new Vector4(0, 1, 2, 3) + new Vector4((float)distance);
            curve = (float)(-0.5 / (sd * sd));
            gain = Exp(curve * at * at);
            ratio = Exp(curve * ((8 * at) + new Vector4(16)));
            shrink = MathF.Exp(32 * curve);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector4 Next()
        {
            var now = gain;
            at += new Vector4(4);

            // Under an SD of one bin, the factors would leave a float's range.
            gain = curve < -0.5f ? Exp(curve * at * at) : gain * ratio;
            ratio *= shrink;
            return now;
        }

        /// <summary>The power is clamped so that the result's squares are normal floats, which are fast.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector4 Exp(Vector4 power) => Vector4.Exp(Vector4.ClampNative(power, new(-43), new(43)));
    }
}
