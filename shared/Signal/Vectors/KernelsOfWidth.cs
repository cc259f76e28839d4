using System.Numerics;
using System.Runtime.CompilerServices;

namespace SozMap.Signal.Vectors;

/// <summary>
/// Each kernel takes whole vectors, and hands what is left to its one-lane self. Slicing checks the lengths.
/// </summary>
internal sealed unsafe class Kernels<T> : Kernels
    where T : unmanaged, ILanes<T>
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    private static readonly Kernels<OneLane> Tail = new();

    [MethodImpl(Hot)]
    public override void Mix(
        ReadOnlySpan<short> a,
        float gainA,
        ReadOnlySpan<short> b,
        float gainB,
        float offset,
        Span<float> target
    )
    {
        var whole = Whole(target.Length);
        T first = T.Of(gainA);
        T second = T.Of(gainB);
        T level = T.Of(offset);
        fixed (
            short* x = a[..whole],
                y = b[..whole]
        )
        fixed (float* to = target)
        {
            for (nint i = 0; i < whole; i += T.Count)
                T.Store(to + i, T.AddProduct(T.AddProduct(level, T.Load(x + i), first), T.Load(y + i), second));
        }
        if (whole < target.Length)
            Tail.Mix(a[whole..], gainA, b[whole..], gainB, offset, target[whole..]);
    }

    [MethodImpl(Hot)]
    public override void Accumulate(ReadOnlySpan<short> values, float gain, Span<float> target)
    {
        var whole = Whole(target.Length);
        var factor = T.Of(gain);
        fixed (short* x = values[..whole])
        fixed (float* to = target)
        {
            for (nint i = 0; i < whole; i += T.Count)
                T.Store(to + i, T.AddProduct(T.Load(to + i), T.Load(x + i), factor));
        }
        if (whole < target.Length)
            Tail.Accumulate(values[whole..], gain, target[whole..]);
    }

    [MethodImpl(Hot)]
    public override void Power(ReadOnlySpan<float> re, ReadOnlySpan<float> im, bool root, Span<float> target)
    {
        var whole = Whole(target.Length);
        fixed (
            float* x = re[..whole],
                y = im[..whole],
                to = target
        )
        {
            for (nint i = 0; i < whole; i += T.Count)
            {
                T real = T.Load(x + i);
                T imaginary = T.Load(y + i);
                T power = T.AddProduct(real * real, imaginary, imaginary);
                T.Store(to + i, root ? T.Sqrt(power) : power);
            }
        }
        if (whole < target.Length)
            Tail.Power(re[whole..], im[whole..], root, target[whole..]);
    }

    [MethodImpl(Hot)]
    public override void Weigh(
        ReadOnlySpan<float> re,
        ReadOnlySpan<float> im,
        ReadOnlySpan<float> gains,
        float scale,
        Span<float> outRe,
        Span<float> outIm
    )
    {
        var whole = Whole(gains.Length);
        var factor = T.Of(scale);
        fixed (
            float* x = re[..whole],
                y = im[..whole],
                gain = gains,
                toX = outRe[..whole],
                toY = outIm[..whole]
        )
        {
            for (nint i = 0; i < whole; i += T.Count)
            {
                var weight = T.Load(gain + i) * factor;
                T.Store(toX + i, T.Load(x + i) * weight);
                T.Store(toY + i, T.Load(y + i) * weight);
            }
        }
        if (whole < gains.Length)
            Tail.Weigh(re[whole..], im[whole..], gains[whole..], scale, outRe[whole..], outIm[whole..]);
    }

    [MethodImpl(Hot)]
    public override Complex Dot(
        ReadOnlySpan<float> aRe,
        ReadOnlySpan<float> aIm,
        ReadOnlySpan<float> bRe,
        ReadOnlySpan<float> bIm
    )
    {
        var whole = Whole(aRe.Length);
        T sumRe = default;
        T sumIm = default;
        fixed (
            float* ax = aRe,
                ay = aIm[..whole],
                bx = bRe[..whole],
                by = bIm[..whole]
        )
        {
            for (nint i = 0; i < whole; i += T.Count)
            {
                sumRe += T.AddProduct(T.Load(ax + i) * T.Load(bx + i), T.Load(ay + i), T.Load(by + i));
                sumIm += T.SubtractProduct(T.Load(ax + i) * T.Load(by + i), T.Load(ay + i), T.Load(bx + i));
            }
        }
        return new Complex(T.Sum(sumRe), T.Sum(sumIm))
            + (whole < aRe.Length ? Tail.Dot(aRe[whole..], aIm[whole..], bRe[whole..], bIm[whole..]) : default);
    }

    [MethodImpl(Hot)]
    public override void AddScaled(
        ReadOnlySpan<float> aRe,
        ReadOnlySpan<float> aIm,
        Complex factor,
        Span<float> re,
        Span<float> im
    )
    {
        var whole = Whole(aRe.Length);
        T cos = T.Of((float)factor.Real);
        T sin = T.Of((float)factor.Imaginary);
        fixed (
            float* x = aRe,
                y = aIm[..whole],
                toX = re[..whole],
                toY = im[..whole]
        )
        {
            for (nint i = 0; i < whole; i += T.Count)
            {
                T real = T.Load(x + i);
                T imaginary = T.Load(y + i);
                T.Store(toX + i, T.SubtractProduct(T.AddProduct(T.Load(toX + i), real, cos), imaginary, sin));
                T.Store(toY + i, T.AddProduct(T.AddProduct(T.Load(toY + i), imaginary, cos), real, sin));
            }
        }
        if (whole < aRe.Length)
            Tail.AddScaled(aRe[whole..], aIm[whole..], factor, re[whole..], im[whole..]);
    }

    [MethodImpl(Hot)]
    public override float SumAndPeak(ReadOnlySpan<float> values, out float peak)
    {
        var whole = Whole(values.Length);
        T sum = default;
        T highest = default;
        fixed (float* x = values)
        {
            for (nint i = 0; i < whole; i += T.Count)
            {
                sum += T.Load(x + i);
                highest = T.Max(highest, T.Load(x + i));
            }
        }
        peak = 0;
        var rest = whole < values.Length ? Tail.SumAndPeak(values[whole..], out peak) : 0;
        var lanes = highest;
        for (var lane = 0; lane < T.Count; lane++)
            peak = float.MaxNative(peak, ((float*)&lanes)[lane]);
        return T.Sum(sum) + rest;
    }

    [MethodImpl(Hot)]
    public override void SumPairs(ReadOnlySpan<float> values, float scale, Span<float> target)
    {
        var whole = Whole(target.Length);
        var factor = T.Of(scale);
        fixed (
            float* x = values[..(2 * whole)],
                to = target
        )
        {
            for (nint i = 0; i < whole; i += T.Count)
            {
                T.Unzip(x + (2 * i), out var even, out var odd);
                T.Store(to + i, (even + odd) * factor);
            }
        }
        if (whole < target.Length)
            Tail.SumPairs(values[(2 * whole)..], scale, target[whole..]);
    }

    [MethodImpl(Hot)]
    public override void Correlate(ReadOnlySpan<float> values, ReadOnlySpan<float> weights, Span<float> target)
    {
        // Four sums at once hide the latency of each addition.
        var block = T.Count == 1 ? 1 : 4 * T.Count;
        var whole = target.Length / block * block;
        fixed (
            float* x = values[..(target.Length + weights.Length - 1)],
                to = target
        )
        {
            for (nint i = 0; i < whole; i += block)
            {
                T a = default;
                T b = default;
                T c = default;
                T d = default;
                var at = x + i;
                foreach (var weight in weights)
                {
                    var factor = T.Of(weight);
                    a = T.AddProduct(a, T.Load(at), factor);
                    if (T.Count > 1)
                    {
                        b = T.AddProduct(b, T.Load(at + T.Count), factor);
                        c = T.AddProduct(c, T.Load(at + (2 * T.Count)), factor);
                        d = T.AddProduct(d, T.Load(at + (3 * T.Count)), factor);
                    }
                    at++;
                }
                T.Store(to + i, a);
                if (T.Count > 1)
                {
                    T.Store(to + i + T.Count, b);
                    T.Store(to + i + (2 * T.Count), c);
                    T.Store(to + i + (3 * T.Count), d);
                }
            }
        }
        if (whole < target.Length)
            Tail.Correlate(values[whole..], weights, target[whole..]);
    }

    [MethodImpl(Hot)]
    public override void MovingRms(ReadOnlySpan<float> values, int window, Span<float> target)
    {
        var block = T.Count == 1 ? 1 : 2 * T.Count;
        var whole = target.Length / block * block;
        var share = T.Of(1f / window);
        fixed (
            float* x = values[..(target.Length + window - 1)],
                to = target
        )
        {
            for (nint i = 0; i < whole; i += block)
            {
                T sum = default;
                T next = default;
                for (float* at = x + i, end = at + window; at < end; at++)
                {
                    var value = T.Load(at);
                    var later = T.Load(at + block - T.Count);
                    sum = T.AddProduct(sum, value, value);
                    next = T.AddProduct(next, later, later);
                }
                T.Store(to + i, T.Sqrt(sum * share));
                T.Store(to + i + block - T.Count, T.Sqrt(next * share));
            }
        }
        if (whole < target.Length)
            Tail.MovingRms(values[whole..], window, target[whole..]);
    }

    [MethodImpl(Hot)]
    public override Moments Measure(ReadOnlySpan<float> values, float origin = 0)
    {
        // Single precision holds over a short run, and the runs add up in double.
        const int Run = 2048;
        var whole = Whole(values.Length);
        double sum = 0;
        double magnitudes = 0;
        double squares = 0;
        var from = T.Of(origin);
        fixed (float* x = values)
        {
            for (nint i = 0; i < whole; )
            {
                T runSum = default;
                T runMagnitudes = default;
                T runSquares = default;
                for (var end = Math.Min(whole, i + Run); i < end; i += T.Count)
                {
                    var value = T.Load(x + i) - from;
                    runSum += value;
                    runMagnitudes += T.Abs(value);
                    runSquares += value * value;
                }
                sum += T.Sum(runSum);
                magnitudes += T.Sum(runMagnitudes);
                squares += T.Sum(runSquares);
            }
        }
        return new Moments(whole, sum, magnitudes, squares)
            + (whole < values.Length ? Tail.Measure(values[whole..], origin) : default);
    }

    [MethodImpl(Hot)]
    public override int FirstAbove(ReadOnlySpan<float> values, float level)
    {
        var whole = Whole(values.Length);
        var limit = T.Of(level);
        fixed (float* x = values)
        {
            for (nint i = 0; i < whole; i += T.Count)
            {
                if (T.Above(T.Load(x + i), limit) is not 0 and var lanes)
                    return (int)i + BitOperations.TrailingZeroCount(lanes);
            }
        }
        return whole < values.Length ? whole + Tail.FirstAbove(values[whole..], level) : whole;
    }

    [MethodImpl(Hot)]
    public override void Notch(Span<float> re, Span<float> im, float centre, float halfWidth, float scale)
    {
        var whole = Whole(re.Length);
        T width = T.Of(halfWidth * halfWidth);
        T factor = T.Of(scale);
        T middle = T.Of(centre);
        T step = T.Of(T.Count);
        fixed (
            float* x = re,
                y = im[..whole],
                counting = (ReadOnlySpan<float>)[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]
        )
        {
            var index = T.Load(counting);
            for (nint i = 0; i < whole; i += T.Count, index += step)
            {
                T distance = index - middle;
                T square = distance * distance;
                T gain = factor * square / (square + width);
                T.Store(x + i, T.Load(x + i) * gain);
                T.Store(y + i, T.Load(y + i) * gain);
            }
        }
        if (whole < re.Length)
            Tail.Notch(re[whole..], im[whole..], centre - whole, halfWidth, scale);
    }

    [MethodImpl(Hot)]
    public override void Phasor(double radians, Span<float> cos, Span<float> sin)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(sin.Length, cos.Length);
        if (cos.IsEmpty)
            return;

        // Each step turns all that is filled by its own length, so that rounding grows only with the logarithm.
        cos[0] = 1;
        sin[0] = 0;
        for (var filled = 1; filled < cos.Length; filled *= 2)
        {
            var (turnSin, turnCos) = Math.SinCos(radians * filled);
            var count = Math.Min(filled, cos.Length - filled);
            Turn(cos[..count], sin[..count], (float)turnCos, (float)turnSin, cos[filled..], sin[filled..]);
        }
    }

    [MethodImpl(Hot)]
    private static void Turn(
        ReadOnlySpan<float> re,
        ReadOnlySpan<float> im,
        float cos,
        float sin,
        Span<float> outRe,
        Span<float> outIm
    )
    {
        var whole = Whole(re.Length);
        T turnCos = T.Of(cos);
        T turnSin = T.Of(sin);
        fixed (
            float* x = re,
                y = im,
                toX = outRe,
                toY = outIm
        )
        {
            for (nint i = 0; i < whole; i += T.Count)
            {
                T real = T.Load(x + i);
                T imaginary = T.Load(y + i);
                T.Store(toX + i, T.SubtractProduct(real * turnCos, imaginary, turnSin));
                T.Store(toY + i, T.AddProduct(imaginary * turnCos, real, turnSin));
            }
        }
        if (whole < re.Length)
            Kernels<OneLane>.Turn(re[whole..], im[whole..], cos, sin, outRe[whole..], outIm[whole..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Whole(int length) => length & -T.Count;
}
