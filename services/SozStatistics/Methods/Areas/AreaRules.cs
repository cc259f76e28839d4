using SozMap.Contracts.Findings;
using SozMap.Contracts.Settings;

namespace SozMap.SozStatistics.Methods.Areas;

/// <summary>
/// The five rules of Quitadamo 2018. Each finds the least value that belongs to the area, or infinity when none does.
/// Unlike in EPINETLAB, channels without events stay in the sample, and no rule starts from random values.
/// </summary>
internal static class AreaRules
{
    public static IReadOnlyList<AreaRule> All { get; } =
    [AreaRule.TopN, AreaRule.Tukey, AreaRule.FuzzyCMeans, AreaRule.KMeans, AreaRule.Kde];

    /// <summary>The area's channels, from the highest value down. Equal values everywhere give none.</summary>
    public static int[] Select(AreaRule rule, IReadOnlyList<double?> values, AreaSettings settings)
    {
        var sorted = Ranks.Sorted(values);
        if (sorted.Length == 0 || sorted[0] == sorted[^1])
            return [];
        return Ranks.Descending(
            values,
            rule switch
            {
                AreaRule.TopN => TopN(sorted, settings.TopN),
                AreaRule.Tukey => Tukey(sorted, settings),
                AreaRule.FuzzyCMeans => FuzzyCMeans.Least(sorted, settings.FuzzyExponent, settings.FuzzyMembership),
                AreaRule.KMeans => KMeans.Least(sorted, settings.KMeansClusters),
                _ => KernelDensity.Least(sorted, settings.KdePeakRatio),
            }
        );
    }

    /// <summary>Channels in both areas as a share of those in either; null when both are empty.</summary>
    public static double? Overlap(IReadOnlyList<string> first, IReadOnlyList<string> second) =>
        first.Count + second.Count == 0 ? null : (double)first.Intersect(second).Count() / first.Union(second).Count();

    /// <summary>A channel without events is never among the highest.</summary>
    private static double TopN(double[] sorted, int count)
    {
        var least = double.PositiveInfinity;
        for (var i = sorted.Length - 1; i >= 0 && count > 0; i--)
        {
            if (sorted[i] < least && (sorted[i] != 0 || sorted[0] < 0))
            {
                least = sorted[i];
                count = count - 1;
            }
        }
        return least;
    }

    private static double Tukey(double[] sorted, AreaSettings settings)
    {
        var first = Ranks.Quantile(sorted, 0.25);
        var third = Ranks.Quantile(sorted, 0.75);

        // Where most channels are equal the fence lies on them, and they are no outliers.
        var fence = Math.Max(third + (settings.TukeyFence * (third - first)), Math.BitIncrement(first));
        return sorted[^1] < fence && settings.TukeyFallsBack ? Math.Max(third, Math.BitIncrement(sorted[0])) : fence;
    }
}
