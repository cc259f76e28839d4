using System.Runtime.CompilerServices;

namespace SozMap.Signal;

/// <summary>Quantiles by selection, interpolated as NumPy's are. The values hold no NaN, and no values give NaN.</summary>
public static class Quantiles
{
    public static float Median(ReadOnlySpan<float> values) => Of(values, 0.5);

    public static double Median(IEnumerable<double> values) => Select([.. values.Select(value => (float)value)], 0.5);

    public static float Of(ReadOnlySpan<float> values, double share) => Sampled(values, share, int.MaxValue);

    /// <summary>Of evenly spaced values, at least <paramref name="least"/> of them and under twice as many.</summary>
    public static float Sampled(ReadOnlySpan<float> values, double share, int least)
    {
        using var sample = Sample(values, least);
        return Select(sample.Span, share);
    }

    /// <summary>A copy of evenly spaced values, at least <paramref name="least"/> of them if there are that many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Scratch Sample(ReadOnlySpan<float> values, int least)
    {
        var step = Math.Max(1, values.Length / least);
        var sample = Scratch.Rent(values.Length / step);
        var span = sample.Span;
        for (var i = 0; i < span.Length; i++)
            span[i] = values[i * step];
        return sample;
    }

    /// <summary>Reorders the values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float Select(Span<float> values, double share)
    {
        if (values.IsEmpty)
            return float.NaN;
        var position = share * (values.Length - 1);
        var rank = (int)position;

        // The least value that is known to lie above the part in hand.
        var above = float.PositiveInfinity;
        var fraction = (float)(position - rank);
        for (var seed = 1u; ; seed = (seed * 1664525) + 1013904223)
        {
            float a = values[(int)((seed >> 8) % (uint)values.Length)], b = values[values.Length / 2], c = values[^1];
            var pivot = Math.Max(Math.Min(a, b), Math.Min(Math.Max(a, b), c));
            var less = MoveBelow(values, pivot);
            if (rank < less)
            {
                values = values[..less];
                above = pivot;
                continue;
            }
            if (less > 0)
            {
                values = values[less..];
                rank -= less;
                continue;
            }

            // The pivot is the least value: take all its copies at once, or equal values would never end.
            var equal = MoveBelow(values, float.BitIncrement(pivot));
            if (equal == 0)
                return pivot;
            values = values[equal..];
            rank -= equal;
            if (rank >= 0)
                continue;
            if (rank < -1 || fraction == 0)
                return pivot;
            foreach (var value in values)
                above = Math.Min(above, value);
            return pivot + ((above - pivot) * fraction);
        }
    }

    /// <summary>Without a branch on the values, which could not be predicted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int MoveBelow(Span<float> values, float pivot)
    {
        var below = 0;
        for (var i = 0; i < values.Length; i++)
        {
            var value = values[i];
            values[i] = values[below];
            values[below] = value;
            below += Unsafe.BitCast<bool, byte>(pivot > value);
        }
        return below;
    }
}
