using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace SozMap.Signal;

/// <summary>
/// A transform takes a signal to be a circle. This closes the circle so that no filter rings at the joint.
/// </summary>
internal static class Edges
{
    private const double MirrorSeconds = 0.5;

    /// <summary>A fit is long enough to tell tones apart, and short enough for their phase to hold.</summary>
    private const double FitSeconds = 0.5;

    private const double ToneSeconds = 3;

    /// <summary>
    /// Fills what follows the first <paramref name="count"/> values: each end is mirrored and fades, and its tones go
    /// on.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Close(Span<float> circle, int count, double rateHz, ReadOnlySpan<double> tonesHz)
    {
        var gap = circle[count..];
        if (count == 0 || gap.Length < 2)
        {
            gap.Fill(count == 0 ? 0 : circle[0]);
            return;
        }
        var half = gap.Length / 2;
        using var inside = Scratch.Rent(Math.Min(count, 1 + (int)(Math.Max(MirrorSeconds, FitSeconds) * rateHz)));

        circle[(count - inside.Length)..count].CopyTo(inside.Span);
        inside.Span.Reverse();
        var endLevel = Continue(inside.Span, gap[..half], rateHz, tonesHz);

        circle[..inside.Length].CopyTo(inside.Span);
        var startLevel = Continue(inside.Span, gap[half..], rateHz, tonesHz);
        gap[half..].Reverse();

        var slope = Math.Min(gap.Length, (int)(2 * ToneSeconds * rateHz));
        var from = (gap.Length - slope) / 2;
        TensorPrimitives.Add(gap[..from], endLevel, gap[..from]);
        for (var i = 0; i < slope; i++)
            gap[from + i] += startLevel + ((endLevel - startLevel) * Fade((i + 0.5f) / slope));
        TensorPrimitives.Add(gap[(from + slope)..], startLevel, gap[(from + slope)..]);
    }

    /// <summary>
    /// Both spans run away from the edge. Gives the level at the edge, which is left out of <paramref name="outside"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float Continue(Span<float> inside, Span<float> outside, double rateHz, ReadOnlySpan<double> tonesHz)
    {
        outside.Clear();
        if (inside.Length >= FitSeconds * rateHz / 2 && !tonesHz.IsEmpty)
            MoveTones(inside, outside[..Math.Min(outside.Length, (int)(ToneSeconds * rateHz))], rateHz, tonesHz);
        var mirrored = Math.Min(inside.Length - 1, outside.Length);
        for (var i = 0; i < mirrored; i++)
            outside[i] += (inside[0] - inside[i + 1]) * Fade((float)i / mirrored);
        return inside[0];
    }

    /// <summary>A mirrored tone would jump in phase, and a notch would let the jump through.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MoveTones(Span<float> inside, Span<float> outside, double rateHz, ReadOnlySpan<double> tonesHz)
    {
        var count = inside.Length;
        var longest = Math.Max(inside.Length, outside.Length + 1);
        using var buffer = Scratch.Rent((2 * count) + (3 * longest));
        buffer.Span.Clear();
        var weighted = buffer.Span[..count];
        var cos = buffer.Span.Slice(count, longest);
        var sin = buffer.Span.Slice(count + longest, longest);
        var spare = buffer.Span.Slice(count + (2 * longest), longest);
        var none = buffer.Span[^count..];
        var mean = (float)Kernels.Best.Measure(inside).Mean;
        for (var i = 0; i < count; i++)
            weighted[i] = (inside[i] - mean) * Fade(MathF.Abs(((2f * i) + 1 - count) / count));
        foreach (var hz in tonesHz)
        {
            Kernels.Best.Phasor(2 * Math.PI * hz / rateHz, cos, sin);

            // Only real parts matter, so the imaginary ones go to a spare buffer.
            var size = Kernels.Best.Dot(cos[..count], sin, weighted, none) * 4 / count;
            Kernels.Best.AddScaled(cos[..count], sin, -size, inside, spare);
            Kernels.Best.AddScaled(cos.Slice(1, outside.Length), sin[1..], Complex.Conjugate(size), outside, spare);
        }

        // The two ends' tones meet in the gap, and must not click there.
        var fading = outside.Length / 4;
        for (var i = 0; i < fading; i++)
            outside[^(i + 1)] *= 1 - Fade((float)i / fading);
    }

    /// <summary>From 1 at 0 to 0 at 1, with level ends.</summary>
    private static float Fade(float x) => 1 - (x * x * x * (10 + (x * ((6 * x) - 15))));
}
