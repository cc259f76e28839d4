using System.Runtime.CompilerServices;

namespace SozMap.Signal.Vectors;

/// <summary>
/// What an FFT's first pass reads, so that no pass of its own has to prepare it. An index counts vectors.
/// </summary>
internal interface IPointSource<T>
    where T : unmanaged, ILanes<T>
{
    void Load(nint index, out T re, out T im);
}

/// <summary>What an FFT's last pass writes. An index counts floats.</summary>
internal interface IPointSink<T>
    where T : unmanaged, ILanes<T>
{
    void Store(nint at, T re, T im);
}

/// <summary>Real and imaginary parts in arrays of their own.</summary>
internal readonly unsafe struct SplitPoints<T>(float* real, float* imaginary) : IPointSource<T>, IPointSink<T>
    where T : unmanaged, ILanes<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Load(nint index, out T re, out T im)
    {
        re = T.Load(real + (index * T.Count));
        im = T.Load(imaginary + (index * T.Count));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(nint at, T re, T im)
    {
        T.Store(real + at, re);
        T.Store(imaginary + at, im);
    }
}

/// <summary>Real samples taken in pairs. Storing swaps the parts, which ends an inverse transform.</summary>
internal readonly unsafe struct PairedPoints<T>(float* samples) : IPointSource<T>, IPointSink<T>
    where T : unmanaged, ILanes<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Load(nint index, out T re, out T im) => T.Unzip(samples + (2 * index * T.Count), out re, out im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(nint at, T re, T im) => T.Zip(im, re, samples + (2 * at));
}

/// <summary>
/// Bins times their gains for some whole vectors, then one vector that is given, then zeros. Those beyond the
/// transform's length are added to the first ones, which samples the output less often and changes none of its values.
/// </summary>
internal readonly unsafe struct WeighedPoints<T>(
    float* real,
    float* imaginary,
    float* gains,
    nint whole,
    T* last,
    nint length
) : IPointSource<T>
    where T : unmanaged, ILanes<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Load(nint index, out T re, out T im)
    {
        re = im = default;
        for (; index < whole; index += length)
        {
            var gain = T.Load(gains + (index * T.Count));
            re = T.AddProduct(re, T.Load(real + (index * T.Count)), gain);
            im = T.AddProduct(im, T.Load(imaginary + (index * T.Count)), gain);
        }
        if (index == whole)
        {
            re += last[0];
            im += last[1];
        }
    }
}

/// <summary>Real and imaginary parts in arrays of their own, times a scale.</summary>
internal readonly unsafe struct ScaledPoints<T>(float* real, float* imaginary, float scale) : IPointSink<T>
    where T : unmanaged, ILanes<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(nint at, T re, T im)
    {
        T.Store(real + at, re * T.Of(scale));
        T.Store(imaginary + at, im * T.Of(scale));
    }
}

/// <summary>Keeps only the squared magnitude, times a scale.</summary>
internal readonly unsafe struct PowerPoints<T>(float* power, float scale) : IPointSink<T>
    where T : unmanaged, ILanes<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(nint at, T re, T im) => T.Store(power + at, T.AddProduct(re * re, im, im) * T.Of(scale));
}
