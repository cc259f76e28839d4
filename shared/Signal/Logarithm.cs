using System.Runtime.CompilerServices;
using SozMap.Signal.Vectors;

namespace SozMap.Signal;

/// <summary>
/// The natural logarithm of levels. TensorPrimitives also serves zero, negative and subnormal values, at several times
/// the cost.
/// </summary>
public static unsafe class Logarithm
{
    /// <summary>The bits of the root of one half, where a fraction's range begins.</summary>
    internal const int LeastFractionBits = 0x3F3504F3;

    internal const int FractionBits = 23;

    /// <summary>Added to every level, so that silence has a logarithm.</summary>
    private const float Floor = 1e-30f;

    /// <summary>Replaces values that are not negative. One that is not finite gives NaN.</summary>
    public static void InPlace(Span<float> levels) => InPlace(levels, Widths.Best);

    internal static void InPlace(Span<float> levels, int width)
    {
        var whole = levels[..(levels.Length & -width)];
        if (width == 16)
            Run<Lanes512>(whole);
        else if (width == 8)
            Run<Lanes256>(whole);
        else if (width == 4)
            Run<Lanes128>(whole);
        Run<OneLane>(width == 1 ? levels : levels[whole.Length..]);
    }

    /// <summary>ln f = 2 artanh((f - 1) / (f + 1)), whose series needs four terms for a fraction so near 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Run<T>(Span<float> levels)
        where T : unmanaged, ILanes<T>
    {
        T one = T.Of(1);
        T floor = T.Of(Floor);
        T logOfTwo = T.Of(MathF.Log(2));
        fixed (float* values = levels)
        {
            for (nint i = 0; i < levels.Length; i += T.Count)
            {
                var level = T.Load(values + i) + floor;
                var fraction = T.Fraction(level, out var exponent);
                T ratio = (fraction - one) / (fraction + one);
                T square = ratio * ratio;
                T zeroIfFinite = level * default(T);
                var series = T.AddProduct(
                    T.Of(2),
                    square,
                    T.AddProduct(T.Of(2f / 3), square, T.AddProduct(T.Of(2f / 5), square, T.Of(2f / 7)))
                );
                T.Store(values + i, T.AddProduct(T.AddProduct(zeroIfFinite, exponent, logOfTwo), ratio, series));
            }
        }
    }
}
