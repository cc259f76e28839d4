using System.Numerics;
using System.Runtime.CompilerServices;

namespace SozMap.Signal.Vectors;

/// <summary>
/// An FFT in every lane at once: radix 4, decimated in frequency, so its output is in bit-reversed order. It goes depth
/// first, so that all but the first passes stay in a cache.
/// </summary>
internal sealed unsafe class Butterflies
{
    private const MethodImplOptions Pass = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>Half of the smallest first cache.</summary>
    private const int CachedBytes = 16 << 10;

    private readonly int length;

    /// <summary>
    /// For each pass in turn, and each of its butterflies: the cosine and sine of one, two and three times its angle.
    /// </summary>
    private readonly float[] twiddles;

    public Butterflies(int length)
    {
        this.length = length;
        var bits = BitOperations.Log2((uint)length);
        Place = new int[length];
        for (var k = 1; k < length; k++)
            Place[k] = (Place[k / 2] / 2) | ((k & 1) << (bits - 1));

        twiddles = new float[2 * length];
        var circle = new Circle(length);
        var next = 0;
        for (var span = length; span >= 4; span /= 4)
        {
            for (var j = 0; j < 3 * span / 4; j++, next += 2)
                (twiddles[next], twiddles[next + 1]) = circle.Backwards(j / 3 * ((j % 3) + 1) * (length / span));
        }
    }

    /// <summary>Where each frequency ends up.</summary>
    public int[] Place { get; }

    /// <summary>Stores (re + i im) x (cos + i sin) as a pair of vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Rotate<T>(T* target, T re, T im, float* turn)
        where T : unmanaged, ILanes<T>
    {
        T cos = T.Of(turn[0]);
        T sin = T.Of(turn[1]);
        target[0] = T.SubtractProduct(re * cos, im, sin);
        target[1] = T.AddProduct(im * cos, re, sin);
    }

    /// <summary>Leaves pairs of vectors, real and imaginary, in <paramref name="data"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<T, TSource>(TSource source, T* data)
        where T : unmanaged, ILanes<T>
        where TSource : struct, IPointSource<T>
    {
        fixed (float* turns = twiddles)
        {
            if (length >= 4)
            {
                First(source, data, length / 4, turns);
                Rest(data, length, length / 4, turns + (6 * length / 4));
                return;
            }
            for (var index = 0; index < length; index++)
                source.Load(index, out data[2 * index], out data[(2 * index) + 1]);
            Rest(data, length, length, turns);
        }
    }

    /// <summary>Transforms each span of a length.</summary>
    [MethodImpl(Pass)]
    private static void Rest<T>(T* data, nint length, nint span, float* turns)
        where T : unmanaged, ILanes<T>
    {
        if (2 * length * sizeof(T) > CachedBytes)
        {
            for (nint start = 0; start < length; start += span)
            {
                Quarter(data + (2 * start), span, span, turns);
                Rest(data + (2 * start), span, span / 4, turns + (6 * span / 4));
            }
            return;
        }
        for (; span > 4; turns += 6 * span / 4, span /= 4)
            Quarter(data, length, span, turns);
        if (span == 4)
            Fours(data, length);
        else if (span == 2)
            Twos(data, length);
    }

    [MethodImpl(Pass)]
    private static void First<T, TSource>(TSource source, T* data, nint quarter, float* turn)
        where T : unmanaged, ILanes<T>
        where TSource : struct, IPointSource<T>
    {
        for (nint index = 0; index < quarter; index++, data += 2, turn += 6)
        {
            source.Load(index, out var aRe, out var aIm);
            source.Load(index + (2 * quarter), out var cRe, out var cIm);
            T evenRe = aRe + cRe;
            T evenIm = aIm + cIm;
            T restRe = aRe - cRe;
            T restIm = aIm - cIm;
            source.Load(index + quarter, out var bRe, out var bIm);
            source.Load(index + (3 * quarter), out var dRe, out var dIm);
            T oddRe = bRe + dRe;
            T oddIm = bIm + dIm;
            T turnedRe = bIm - dIm;
            T turnedIm = dRe - bRe;
            data[0] = evenRe + oddRe;
            data[1] = evenIm + oddIm;
            Rotate(data + (2 * quarter), evenRe - oddRe, evenIm - oddIm, turn + 2);
            Rotate(data + (4 * quarter), restRe + turnedRe, restIm + turnedIm, turn);
            Rotate(data + (6 * quarter), restRe - turnedRe, restIm - turnedIm, turn + 4);
        }
    }

    [MethodImpl(Pass)]
    private static void Quarter<T>(T* data, nint length, nint span, float* turns)
        where T : unmanaged, ILanes<T>
    {
        var step = span / 2;
        for (T* start = data, last = data + (2 * length); start < last; start += 2 * span)
        {
            var turn = turns;
            for (
                T* a = start, b = a + step, c = b + step, d = c + step, end = b;
                a < end;
                a += 2, b += 2, c += 2, d += 2, turn += 6
            )
            {
                T aRe = a[0];
                T aIm = a[1];
                T cRe = c[0];
                T cIm = c[1];
                T bRe = b[0];
                T bIm = b[1];
                T dRe = d[0];
                T dIm = d[1];
                T evenRe = aRe + cRe;
                T evenIm = aIm + cIm;
                T restRe = aRe - cRe;
                T restIm = aIm - cIm;
                T oddRe = bRe + dRe;
                T oddIm = bIm + dIm;
                T turnedRe = bIm - dIm;
                T turnedIm = dRe - bRe;
                a[0] = evenRe + oddRe;
                a[1] = evenIm + oddIm;
                Rotate(b, evenRe - oddRe, evenIm - oddIm, turn + 2);
                Rotate(c, restRe + turnedRe, restIm + turnedIm, turn);
                Rotate(d, restRe - turnedRe, restIm - turnedIm, turn + 4);
            }
        }
    }

    [MethodImpl(Pass)]
    private static void Fours<T>(T* data, nint length)
        where T : unmanaged, ILanes<T>
    {
        for (T* at = data, end = data + (2 * length); at < end; at += 8)
        {
            T aRe = at[0];
            T aIm = at[1];
            T bRe = at[2];
            T bIm = at[3];
            T cRe = at[4];
            T cIm = at[5];
            T dRe = at[6];
            T dIm = at[7];
            T evenRe = aRe + cRe;
            T evenIm = aIm + cIm;
            T restRe = aRe - cRe;
            T restIm = aIm - cIm;
            T oddRe = bRe + dRe;
            T oddIm = bIm + dIm;
            T turnedRe = bIm - dIm;
            T turnedIm = dRe - bRe;
            at[0] = evenRe + oddRe;
            at[1] = evenIm + oddIm;
            at[2] = evenRe - oddRe;
            at[3] = evenIm - oddIm;
            at[4] = restRe + turnedRe;
            at[5] = restIm + turnedIm;
            at[6] = restRe - turnedRe;
            at[7] = restIm - turnedIm;
        }
    }

    [MethodImpl(Pass)]
    private static void Twos<T>(T* data, nint length)
        where T : unmanaged, ILanes<T>
    {
        for (T* at = data, end = data + (2 * length); at < end; at += 4)
        {
            T aRe = at[0];
            T aIm = at[1];
            T bRe = at[2];
            T bIm = at[3];
            at[0] = aRe + bRe;
            at[1] = aIm + bIm;
            at[2] = aRe - bRe;
            at[3] = aIm - bIm;
        }
    }
}
