using System.Runtime.CompilerServices;
using SozMap.Signal.Vectors;

namespace SozMap.Signal;

/// <summary>
/// What thresholds need to know of a <see cref="Kernels.MovingRms"/>, from one pass that stores none of it.
/// </summary>
/// <param name="Rms">The moments of the windows' RMS.</param>
/// <param name="Centres">The moments of the samples at the windows' centres.</param>
/// <param name="Peak">The highest RMS.</param>
public readonly record struct RmsSurvey(Moments Rms, Moments Centres, float Peak)
{
    /// <summary>
    /// Surveys all windows that fit. The sums are in single precision, so give it a few thousand values at a time.
    /// </summary>
    public static RmsSurvey Of(ReadOnlySpan<float> values, int window) => Of(values, window, Widths.Best);

    internal static RmsSurvey Of(ReadOnlySpan<float> values, int window, int width) =>
        width switch
        {
            16 => Of<Lanes512>(values, window),
            8 => Of<Lanes256>(values, window),
            4 => Of<Lanes128>(values, window),
            _ => Of<OneLane>(values, window),
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe RmsSurvey Of<T>(ReadOnlySpan<float> values, int window)
        where T : unmanaged, ILanes<T>
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(window, 1);
        var windows = Math.Max(0, values.Length - window + 1);
        var whole = windows & -(2 * T.Count);
        var rest = T.Count > 1 && whole < windows ? Of<OneLane>(values[whole..], window) : default;
        whole = T.Count > 1 ? whole : windows;
        T roots = default;
        T energies = default;
        T highest = default;
        T sum = default;
        T magnitudes = default;
        T squares = default;
        fixed (float* x = values)
        {
            // Two vectors at once hide the latency of each addition.
            nint second = T.Count > 1 ? T.Count : 0;
            nint centre = window / 2;
            for (float* first = x, last = x + whole; first < last; first += T.Count + second)
            {
                T a = default;
                T b = default;
                for (float* at = first, end = at + window; at < end; at++)
                {
                    T value = T.Load(at);
                    T later = T.Count > 1 ? T.Load(at + second) : default;
                    a = T.AddProduct(a, value, value);
                    b = T.AddProduct(b, later, later);
                }
                roots += T.Sqrt(a) + T.Sqrt(b);
                energies += a + b;
                highest = T.Max(highest, T.Max(a, b));
                T own = T.Load(first + centre);
                T next = T.Count > 1 ? T.Load(first + centre + second) : default;
                sum += own + next;
                magnitudes += T.Abs(own) + T.Abs(next);
                squares += T.AddProduct(own * own, next, next);
            }
        }
        var lanes = highest;
        var peak = 0f;
        var rms = T.Sum(roots) / Math.Sqrt(window);
        var centres = new Moments(whole, T.Sum(sum), T.Sum(magnitudes), T.Sum(squares));
        var moments = new Moments(whole, rms, rms, T.Sum(energies) / (double)window);
        for (var lane = 0; lane < T.Count; lane++)
            peak = float.MaxNative(peak, ((float*)&lanes)[lane]);
        return new(moments + rest.Rms, centres + rest.Centres, Math.Max(rest.Peak, MathF.Sqrt(peak * (1f / window))));
    }
}
