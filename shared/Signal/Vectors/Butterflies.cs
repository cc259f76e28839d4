using System.Numerics;
using System.Runtime.CompilerServices;

namespace SozMap.Signal.Vectors;

/// <summary>A short FFT in every lane at once: in place, radix 4, decimated in frequency, so its output is in bit-reversed order.</summary>
internal sealed unsafe class Butterflies
{
    private readonly int length;
    private readonly float[] twiddles;

    public Butterflies(int length)
    {
        this.length = length;
        var bits = BitOperations.Log2((uint)length);
        Place = new int[length];
        for (var k = 1; k < length; k++)
            Place[k] = (Place[k / 2] / 2) | ((k & 1) << (bits - 1));

        var table = new List<float>();
        for (var j = 0; bits % 2 == 1 && j < length / 2; j++)
            Add(j, length);
        for (var span = length >> (bits % 2); span > 4; span /= 4)
        {
            for (var j = 0; j < span / 4; j++)
            {
                Add(j, span);
                Add(2 * j, span);
                Add(3 * j, span);
            }
        }
        twiddles = [.. table];

        void Add(int turns, int of)
        {
            var (sin, cos) = double.SinCosPi(-2.0 * turns / of);
            table.Add((float)cos);
            table.Add((float)sin);
        }
    }

    /// <summary>Where each frequency ends up.</summary>
    public int[] Place { get; }

    /// <summary>Stores (re + i im) x (cos + i sin) as a pair of vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Rotate<T>(T* target, T re, T im, T cos, T sin)
        where T : unmanaged, ILanes<T>
    {
        target[0] = T.SubtractProduct(re * cos, im, sin);
        target[1] = T.AddProduct(im * cos, re, sin);
    }

    /// <param name="data">Pairs of vectors: real, imaginary.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<T>(T* data)
        where T : unmanaged, ILanes<T>
    {
        fixed (float* table = twiddles)
        {
            var next = table;
            var span = length;
            if (BitOperations.Log2((uint)length) % 2 == 1)
            {
                Halve(data, length, next);
                next += length;
                span /= 2;
            }
            for (; span > 4; next += 6 * span / 4, span /= 4)
                Quarter(data, length, span, next);
            if (span == 4)
                Finish(data, length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Halve<T>(T* data, nint length, float* turn)
        where T : unmanaged, ILanes<T>
    {
        for (T* a = data, b = data + length, end = b; a < end; a += 2, b += 2, turn += 2)
        {
            T aRe = a[0], aIm = a[1], bRe = b[0], bIm = b[1];
            a[0] = aRe + bRe;
            a[1] = aIm + bIm;
            Rotate(b, aRe - bRe, aIm - bIm, T.Of(turn[0]), T.Of(turn[1]));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Quarter<T>(T* data, nint length, nint span, float* turns)
        where T : unmanaged, ILanes<T>
    {
        var step = span / 2;
        for (T* start = data, last = data + (2 * length); start < last; start += 2 * span)
        {
            var turn = turns;
            for (T* a = start, b = a + step, c = b + step, d = c + step, end = b; a < end; a += 2, b += 2, c += 2, d += 2, turn += 6)
            {
                T aRe = a[0], aIm = a[1], cRe = c[0], cIm = c[1], bRe = b[0], bIm = b[1], dRe = d[0], dIm = d[1];
                T evenRe = aRe + cRe, evenIm = aIm + cIm, restRe = aRe - cRe, restIm = aIm - cIm;
                T oddRe = bRe + dRe, oddIm = bIm + dIm, turnedRe = bIm - dIm, turnedIm = dRe - bRe;
                a[0] = evenRe + oddRe;
                a[1] = evenIm + oddIm;
                Rotate(b, evenRe - oddRe, evenIm - oddIm, T.Of(turn[2]), T.Of(turn[3]));
                Rotate(c, restRe + turnedRe, restIm + turnedIm, T.Of(turn[0]), T.Of(turn[1]));
                Rotate(d, restRe - turnedRe, restIm - turnedIm, T.Of(turn[4]), T.Of(turn[5]));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Finish<T>(T* data, nint length)
        where T : unmanaged, ILanes<T>
    {
        for (T* at = data, end = data + (2 * length); at < end; at += 8)
        {
            T aRe = at[0], aIm = at[1], bRe = at[2], bIm = at[3], cRe = at[4], cIm = at[5], dRe = at[6], dIm = at[7];
            T evenRe = aRe + cRe, evenIm = aIm + cIm, restRe = aRe - cRe, restIm = aIm - cIm;
            T oddRe = bRe + dRe, oddIm = bIm + dIm, turnedRe = bIm - dIm, turnedIm = dRe - bRe;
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
}
