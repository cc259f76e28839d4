using System.Numerics;
using System.Runtime.CompilerServices;

namespace SozMap.Signal.Vectors;

/// <summary>
/// The four-step FFT (Bailey 1990). The points form a matrix whose columns, then rows, are transformed a vector's width
/// at a time, so that each short transform stays in the first cache and only the transposition shuffles lanes.
/// </summary>
internal sealed unsafe class FftPlan<T> : FftPlan
    where T : unmanaged, ILanes<T>
{
    private readonly int points;
    private readonly int rows;
    private readonly int columns;
    private readonly Butterflies down;
    private readonly Butterflies across;

    // The turn between the steps is a strip's times a lane's: two small tables instead of one as large as the data.
    private readonly float[] stripTurns;
    private readonly float[] laneTurns;
    private float[]? halfTurns;

    public FftPlan(int points)
    {
        this.points = points;
        rows = 1 << (BitOperations.Log2((uint)points) / 2);
        columns = points / rows;
        (down, across) = (new(rows), new(columns));
        (stripTurns, laneTurns) = (new float[2 * points / T.Count], new float[2 * rows * T.Count]);
        for (var row = 0; row < rows; row++)
        {
            for (var strip = 0; strip < columns / T.Count; strip++)
                Turn((double)row * strip * T.Count, stripTurns, 2 * ((strip * rows) + row), 1);
            for (var lane = 0; lane < T.Count; lane++)
                Turn(row * lane, laneTurns, (2 * row * T.Count) + lane, T.Count);
        }

        void Turn(double turns, float[] table, int at, int toSine)
        {
            var (sin, cos) = Math.SinCos(-2 * Math.PI * turns / points);
            (table[at], table[at + toSine]) = ((float)cos, (float)sin);
        }
    }

    public override void Forward(float* re, float* im) => Transform(re, im, re, im, false, false);

    // Even samples stand in for real parts and odd ones for imaginary parts, which halves the transform.
    public override void RealForward(float* samples, float* re, float* im)
    {
        // The strided writes go to a buffer that is in the cache, and only orderly ones to the caller's, which may not be.
        using var packed = Scratch.Rent(2 * (points + 16));
        float* packedRe = packed.Pointer, packedIm = packedRe + points + 16;
        Transform(samples, null, packedRe, packedIm, true, false);
        (packedRe[points], packedIm[points]) = (packedRe[0], packedIm[0]);
        Untangle(packedRe, packedIm, null, 1, -1, re, im);
    }

    public override void RealInverse(float* re, float* im, float* gain, float scale, float* samples)
    {
        using var packed = Scratch.Rent(2 * (points + 16));
        float* packedRe = packed.Pointer, packedIm = packedRe + points + 16;
        Untangle(re, im, gain, scale / points, 1, packedRe, packedIm);

        // Swapping the parts before and after turns a forward transform into an inverse one.
        Transform(packedIm, packedRe, samples, null, false, true);
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Transform(float* re, float* im, float* outRe, float* outIm, bool zippedIn, bool zippedOut)
    {
        // Going to the pool would take a good part of a short transform's time.
        const int StackFloats = 2048;
        var floats = 2 * (points + ((rows + T.Count) * T.Count));
        using var work = floats > StackFloats ? Scratch.Rent(floats) : null;
        var stack = stackalloc float[StackFloats + 16];
        var matrix = (T*)(work is null ? (float*)(((nint)stack + 63) & -64) : work.Pointer);
        var strip = matrix + (2 * points / T.Count);
        for (var column = 0; column < columns; column += T.Count)
        {
            Gather(re, im, column, zippedIn, strip);
            down.Run(strip);
            TurnAndTranspose(strip, column, matrix);
        }
        for (var row = 0; row < rows; row += T.Count, matrix += 2 * columns)
        {
            across.Run(matrix);
            Scatter(matrix, row, zippedOut, outRe, outIm);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(float* re, float* im, nint first, bool zipped, T* strip)
    {
        nint step = columns, end = points;
        if (zipped)
        {
            for (var at = first; at < end; at += step, strip += 2)
                T.Unzip(re + (2 * at), strip, strip + 1);
            return;
        }
        for (var at = first; at < end; at += step, strip += 2)
        {
            strip[0] = T.Load(re + at);
            strip[1] = T.Load(im + at);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TurnAndTranspose(T* strip, int column, T* matrix)
    {
        var tile = strip + (2 * rows);
        fixed (float* stripTable = &stripTurns[2 * (column / T.Count) * rows], laneTable = laneTurns)
        fixed (int* place = down.Place)
        {
            float* common = stripTable, own = laneTable;
            var target = matrix + (2 * column);
            for (var row = 0; row < rows; row += T.Count, target += 2 * columns)
            {
                for (nint lane = 0; lane < T.Count; lane++, common += 2, own += 2 * T.Count)
                {
                    T commonCos = T.Of(common[0]), commonSin = T.Of(common[1]), ownCos = T.Load(own), ownSin = T.Load(own + T.Count);
                    var from = strip + (2 * (nint)place[row + lane]);
                    Butterflies.Rotate(
                        tile + (2 * lane), from[0], from[1], T.SubtractProduct(commonCos * ownCos, commonSin, ownSin), T.AddProduct(commonSin * ownCos, commonCos, ownSin));
                }
                T.Transpose((float*)tile, 2 * T.Count, (float*)target, 2 * T.Count);
                T.Transpose((float*)(tile + 1), 2 * T.Count, (float*)(target + 1), 2 * T.Count);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scatter(T* strip, nint at, bool zipped, float* re, float* im)
    {
        nint step = rows;
        foreach (nint place in across.Place)
        {
            var from = strip + (2 * place);
            if (zipped)
            {
                T.Zip(from[1], from[0], re + (2 * at));
            }
            else
            {
                T.Store(re + at, from[0]);
                T.Store(im + at, from[1]);
            }
            at += step;
        }
    }

    /// <summary>Converts between the spectrum of real samples and that of the same samples packed in pairs. The sign is the direction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Untangle(float* re, float* im, float* gain, float scale, float sign, float* outRe, float* outIm)
    {
        nint middle = points / 2;
        fixed (float* cos = halfTurns ??= HalfTurns())
        {
            T half = T.Of(scale / 2), direction = T.Of(sign);
            for (nint low = 0, high = points - T.Count + 1; low < middle; low += T.Count, high -= T.Count)
            {
                var lowGain = gain is null ? half : half * T.Load(gain + low);
                var highGain = gain is null ? half : half * T.Load(gain + high);
                T aRe = T.Load(re + low) * lowGain, aIm = T.Load(im + low) * lowGain;
                T bRe = T.Reverse(T.Load(re + high) * highGain), bIm = T.Reverse(T.Load(im + high) * highGain);
                T evenRe = aRe + bRe, evenIm = aIm - bIm, oddRe = aRe - bRe, oddIm = aIm + bIm;
                T turnRe = T.Load(cos + middle + low), turnIm = T.Load(cos + low) * direction;
                T turnedRe = T.SubtractProduct(oddRe * turnRe, oddIm, turnIm), turnedIm = T.AddProduct(oddIm * turnRe, oddRe, turnIm);
                T.Store(outRe + low, evenRe + turnedRe);
                T.Store(outIm + low, evenIm + turnedIm);
                T.Store(outRe + high, T.Reverse(evenRe - turnedRe));
                T.Store(outIm + high, T.Reverse(turnedIm - evenIm));
            }
        }
        var middleGain = scale * (gain is null ? 1 : gain[middle]);
        (outRe[middle], outIm[middle]) = (re[middle] * middleGain, -im[middle] * middleGain);
    }

    /// <summary>The cosines of half a turn; the second half doubles as the negated sines of the first.</summary>
    private float[] HalfTurns()
    {
        var table = new float[points];
        for (var k = 0; k < points / 2; k++)
        {
            var (sin, cos) = Math.SinCos(Math.PI * k / points);
            (table[k], table[k + (points / 2)]) = ((float)cos, (float)-sin);
        }
        return table;
    }
}
