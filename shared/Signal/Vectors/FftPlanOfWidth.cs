using System.Runtime.CompilerServices;

namespace SozMap.Signal.Vectors;

/// <summary>
/// With W lanes, each lane transforms every W-th point, which needs no shuffle. One last pass transposes the lanes and
/// joins their transforms. Swapping the real and imaginary parts before and after makes the transform an inverse one.
/// </summary>
internal sealed unsafe class FftPlan<T> : FftPlan
    where T : unmanaged, ILanes<T>
{
    private const MethodImplOptions Pass = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>The lanes are joined so many frequencies at a time, to write whole cache lines.</summary>
    private const int Run = 64;

    private readonly int points;
    private readonly Butterflies lanes;

    /// <summary>Cosines, then sines, of the first quarter of the circle.</summary>
    private readonly float[] joinTurns;
    private float[]? halfTurns;

    public FftPlan(int points) =>
        (this.points, lanes, joinTurns) = (points, new(points / T.Count), QuarterTurn(points));

    public override void Forward(float* re, float* im) =>
        Transform(new SplitPoints<T>(re, im), new SplitPoints<T>(re, im));

    // Even samples stand in for real parts and odd ones for imaginary parts, which halves the transform.
    public override void RealForward(float* samples, float* re, float* im)
    {
        Transform(new PairedPoints<T>(samples), new SplitPoints<T>(re, im));
        re[points] = re[0];
        im[points] = im[0];
        Untangle(re, im, null, 1, -1, re, im);
    }

    public override void RealInverse(float* re, float* im, float* gain, float scale, float* samples)
    {
        using var packed = Scratch.Rent(2 * (points + 16));
        float* packedRe = packed.Pointer;
        float* packedIm = packedRe + points + 16;
        Untangle(re, im, gain, scale / points, 1, packedRe, packedIm);
        Transform(new SplitPoints<T>(packedIm, packedRe), new PairedPoints<T>(samples));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void BandPower(float* re, float* im, float* gains, int bins, float scale, float* power)
    {
        var last = stackalloc float[2 * 16];
        Transform(Band(re, im, gains, bins, last), new PowerPoints<T>(power, scale * scale));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void BandBackward(
        float* re,
        float* im,
        float* gains,
        int bins,
        float scale,
        float* outRe,
        float* outIm
    )
    {
        var last = stackalloc float[2 * 16];
        Transform(Band(re, im, gains, bins, last), new ScaledPoints<T>(outIm, outRe, scale));
    }

    private static float[] QuarterTurn(int points)
    {
        var table = new float[points / 2];
        var circle = new Circle(points);
        for (var k = 0; k < points / 4; k++)
            (table[k], table[k + (points / 4)]) = circle.Backwards(k);
        return table;
    }

    /// <summary>
    /// The source of an inverse transform. <paramref name="last"/> is two vectors of zeros, for the bins that fill no
    /// vector.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private WeighedPoints<T> Band(float* re, float* im, float* gains, int bins, float* last)
    {
        for (var bin = bins & -T.Count; bin < bins; bin++)
        {
            last[bin % T.Count] = im[bin] * gains[bin];
            last[T.Count + (bin % T.Count)] = re[bin] * gains[bin];
        }
        return new(im, re, gains, bins / T.Count, (T*)last, points / T.Count);
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Transform<TSource, TSink>(TSource source, TSink sink)
        where TSource : struct, IPointSource<T>
        where TSink : struct, IPointSink<T>
    {
        // Going to the pool would take a good part of a short transform's time.
        const int StackFloats = 4096;
        var length = points / T.Count;
        var run = Math.Min(Run, points / T.Count);
        var floats = 2 * (points + (run * T.Count));
        using var work = floats > StackFloats ? Scratch.Rent(floats) : null;
        var stack = stackalloc float[StackFloats + 16];
        var data = (T*)(work is null ? (float*)(((nint)stack + 63) & -64) : work.Pointer);
        var tiles = data + (2 * length);
        lanes.Run(source, data);
        fixed (int* place = lanes.Place)
        fixed (float* turns = joinTurns)
        {
            for (var k = 0; T.Count == 1 && k < length; k++)
                sink.Store(k, data[2 * place[k]], data[(2 * place[k]) + 1]);
            for (var k = 0; T.Count > 1 && k < length; k += run)
            {
                Transpose(data, place + k, length, run, tiles);
                for (var at = k; at < points / 4; at += length)
                    Join(tiles, turns, at, at + run, points / 4, sink);
            }
        }
    }

    /// <summary>Leaves, for each vector of frequencies, a pair of vectors from every lane's transform.</summary>
    [MethodImpl(Pass)]
    private static void Transpose(T* data, int* place, nint length, nint run, T* tile)
    {
        for (nint k = 0; k < run; k += T.Count, tile += 2 * T.Count)
        {
            var first = data + (2 * (nint)place[k]);
            T.Transpose((float*)first, 2 * length, (float*)tile, 2 * T.Count);
            T.Transpose((float*)(first + 1), 2 * length, (float*)(tile + 1), 2 * T.Count);
        }
    }

    /// <summary>
    /// A frequency's value is a polynomial in its turn w, with the lanes' values as coefficients. Four frequencies
    /// share w to the fourth.
    /// </summary>
    [MethodImpl(Pass)]
    private static void Join<TSink>(T* tile, float* turns, nint at, nint end, nint quarter, TSink sink)
        where TSink : struct, IPointSink<T>
    {
        for (; at < end; at += T.Count, tile += 2 * T.Count)
        {
            var once = new Pair<T>(T.Load(turns + at), T.Load(turns + quarter + at));
            var twice = once * once;
            var fourfold = T.Count > 4 ? twice * twice : default;
            Pair<T> a = Horner(tile, fourfold);
            Pair<T> c = Horner(tile + 4, fourfold) * twice;
            Pair<T> even = a + c;
            Pair<T> rest = a - c;
            Pair<T> b = Horner(tile + 2, fourfold);
            Pair<T> d = Horner(tile + 6, fourfold) * twice;
            Pair<T> odd = (b + d) * once;
            Pair<T> turned = (b - d) * once;
            sink.Store(at, even.Re + odd.Re, even.Im + odd.Im);
            sink.Store(at + quarter, rest.Re + turned.Im, rest.Im - turned.Re);
            sink.Store(at + (2 * quarter), even.Re - odd.Re, even.Im - odd.Im);
            sink.Store(at + (3 * quarter), rest.Re - turned.Im, rest.Im + turned.Re);
        }
    }

    /// <summary>The polynomial whose coefficients are every fourth lane's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Pair<T> Horner(T* lane, Pair<T> x)
    {
        var sum = Pair<T>.At(lane + (2 * T.Count) - 8);
        if (T.Count == 16)
            sum = Pair<T>.At(lane + 8).AddProduct(Pair<T>.At(lane + 16).AddProduct(sum, x), x);
        return T.Count > 4 ? Pair<T>.At(lane).AddProduct(sum, x) : sum;
    }

    /// <summary>
    /// Converts between the spectrum of real samples and that of the same samples packed in pairs. The sign is the
    /// direction.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Untangle(float* re, float* im, float* gain, float scale, float sign, float* outRe, float* outIm)
    {
        nint middle = points / 2;
        fixed (float* cos = halfTurns ??= QuarterTurn(2 * points))
        {
            T half = T.Of(scale / 2);
            T direction = T.Of(sign);
            for (nint low = 0, high = points - T.Count + 1; low < middle; low += T.Count, high -= T.Count)
            {
                var lowGain = gain is null ? half : half * T.Load(gain + low);
                var highGain = gain is null ? half : half * T.Load(gain + high);
                T aRe = T.Load(re + low) * lowGain;
                T aIm = T.Load(im + low) * lowGain;
                T bRe = T.Reverse(T.Load(re + high) * highGain);
                T bIm = T.Reverse(T.Load(im + high) * highGain);
                T evenRe = aRe + bRe;
                T evenIm = aIm - bIm;
                T oddRe = aRe - bRe;
                T oddIm = aIm + bIm;
                T turnRe = T.Load(cos + middle + low);
                T turnIm = T.Load(cos + low) * direction;
                T turnedRe = T.SubtractProduct(oddRe * turnRe, oddIm, turnIm);
                T turnedIm = T.AddProduct(oddIm * turnRe, oddRe, turnIm);
                T.Store(outRe + low, evenRe + turnedRe);
                T.Store(outIm + low, evenIm + turnedIm);
                T.Store(outRe + high, T.Reverse(evenRe - turnedRe));
                T.Store(outIm + high, T.Reverse(turnedIm - evenIm));
            }
        }
        var middleGain = scale * (gain is null ? 1 : gain[middle]);
        outRe[middle] = re[middle] * middleGain;
        outIm[middle] = -im[middle] * middleGain;
    }
}
