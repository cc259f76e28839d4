using System.Numerics;
using System.Numerics.Tensors;

namespace SozMap.Methods.Pulses;

/// <summary>
/// Without a response, each trial is as likely upside down. The statistic is the peak of the summed trials, so the
/// search over latencies is paid for.
/// </summary>
internal static class SignFlipTest
{
    /// <summary>
    /// So many flips that match the peak settle that it is chance (Besag and Clifford's sequential test).
    /// </summary>
    private const int EnoughMatches = 200;

    /// <summary>Flipping every trial gives the same peak, so n trials have 2^(n-1) different flips.</summary>
    public static double SmallestP(int trials, int permutations) =>
        IsExact(trials, permutations) ? 1.0 / (1 << (trials - 1)) : 1.0 / (permutations + 1);

    public static double P(IReadOnlyList<float[]> trials, int permutations, int seed)
    {
        var sum = new float[trials[0].Length];
        foreach (var trial in trials)
            TensorPrimitives.Add(sum, trial, sum);
        // A flip that ties must not be lost to rounding.
        var peak = Peak(sum) * 0.9999f;
        var matches = 0;
        if (IsExact(trials.Count, permutations))
        {
            // In Gray's order, each flip differs from the last in one trial.
            for (var flip = 1; flip < 1 << (trials.Count - 1); flip++)
            {
                var changed = BitOperations.TrailingZeroCount(flip);
                TensorPrimitives.MultiplyAdd(
                    trials[changed],
                    (((flip ^ (flip >> 1)) >> changed) & 1) == 1 ? -2 : 2,
                    sum,
                    sum
                );
                matches += Peak(sum) >= peak ? 1 : 0;
            }
            return (matches + 1.0) / (1 << (trials.Count - 1));
        }
        var random = new Random(seed);
        var flipped = new float[sum.Length];
        for (var tried = 1; tried <= permutations; tried++)
        {
            sum.CopyTo(flipped, 0);
            foreach (var trial in trials)
            {
                if (random.Next(2) == 1)
                    TensorPrimitives.MultiplyAdd(trial, -2, flipped, flipped);
            }
            if (Peak(flipped) >= peak && ++matches == EnoughMatches)
                return (double)matches / tried;
        }
        return (matches + 1.0) / (permutations + 1);
    }

    private static bool IsExact(int trials, int permutations) => trials < 30 && 1 << (trials - 1) <= permutations;

    private static float Peak(float[] sum) => Math.Abs(TensorPrimitives.MaxMagnitude(sum));
}
