using System.Runtime.CompilerServices;
using SozMap.Signal.Vectors;

namespace SozMap.Signal;

/// <summary>
/// Quantiles by selection, interpolated as NumPy's are. The values hold no NaN, and no values give NaN.
/// </summary>
public static class Quantiles
{
    public static float Median(ReadOnlySpan<float> values) => Of(values, 0.5);

    public static double Median(IEnumerable<double> values) => Of([.. values.Select(value => (float)value)], 0.5);

    public static float Of(ReadOnlySpan<float> values, double share) => Sampled(values, share, int.MaxValue);

    /// <summary>The same as <see cref="Of"/>.</summary>
    public static float Select(Span<float> values, double share) => Of(values, share);

    /// <summary>
    /// The quantile of evenly spaced values, at least <paramref name="least"/> of them and under twice as many.
    /// </summary>
    public static float Sampled(ReadOnlySpan<float> values, double share, int least) =>
        Sampled(values, share, least, Widths.Best);

    /// <summary>
    /// A copy of evenly spaced values, at least <paramref name="least"/> of them if there are that many.
    /// </summary>
    public static Scratch Sample(ReadOnlySpan<float> values, int least)
    {
        var step = Math.Max(1, values.Length / least);
        var sample = Scratch.Rent(values.Length / step);
        Thin(values, step, sample.Span);
        return sample;
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static unsafe float Sampled(ReadOnlySpan<float> values, double share, int least, int width)
    {
        const int StackFloats = 1024;
        var step = Math.Max(1, values.Length / least);
        var count = values.Length / step;
        using var rented = count > StackFloats ? Scratch.Rent(count + Selection.Slack) : null;
        var stack = stackalloc float[StackFloats + Selection.Slack];
        var sample = rented is null ? stack : rented.Pointer;
        Thin(values, step, new(sample, count));
        var position = share * (count - 1);
        var (value, next) = Selection.At(sample, count, (int)position, width);
        var fraction = (float)(position - (int)position);
        return fraction == 0 || next == value ? value : value + ((next - value) * fraction);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Thin(ReadOnlySpan<float> values, int step, Span<float> target)
    {
        if (step == 1)
        {
            values.CopyTo(target);
            return;
        }
        for (var i = 0; i < target.Length; i++)
            target[i] = values[i * step];
    }
}
