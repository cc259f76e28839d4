using System.Collections.Concurrent;
using System.Numerics;

namespace SozMap.Signal.Vectors;

/// <summary>The transform of one number of complex points, at one width.</summary>
internal abstract unsafe class FftPlan
{
    private static readonly ConcurrentDictionary<long, FftPlan> Plans = new();

    public static FftPlan For(int points, int width)
    {
        if (!BitOperations.IsPow2(points))
            throw new ArgumentException($"An FFT takes a power of two of points, not {points}.", nameof(points));
        return Plans.GetOrAdd(((long)points << 8) + width, _ => (points < width * width ? 1 : width) switch
        {
            16 => new FftPlan<Lanes512>(points),
            8 => new FftPlan<Lanes256>(points),
            4 => new FftPlan<Lanes128>(points),
            _ => new FftPlan<OneLane>(points),
        });
    }

    public abstract void Forward(float* re, float* im);

    /// <summary>Twice as many real samples as points give one bin more than points.</summary>
    public abstract void RealForward(float* samples, float* re, float* im);

    /// <summary>Undoes <see cref="RealForward"/>, with each bin times its gain, if any, and times <paramref name="scale"/>.</summary>
    public abstract void RealInverse(float* re, float* im, float* gain, float scale, float* samples);
}
