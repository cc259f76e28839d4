namespace SozMap.SozStatistics.Methods.Areas;

/// <summary>
/// Exact k-means in one dimension: clusters are runs of the sorted values, so the best cuts can be searched for.
/// </summary>
internal static class KMeans
{
    /// <summary>The least value outside the lowest cluster. The values are not all equal.</summary>
    public static double Least(double[] sorted, int clusters)
    {
        var count = sorted.Length;
        var distinct = 1;
        var sums = new double[count + 1];
        for (var i = 0; i < count; i++)
        {
            sums[i + 1] = sums[i] + ((sorted[i] - sorted[0]) / (sorted[^1] - sorted[0]));
            distinct += i > 0 && sorted[i] > sorted[i - 1] ? 1 : 0;
        }

        // The least squared error is the greatest sum of these. best[i] is that of the values from i on, in the
        // clusters so far.
        double Gain(int from, int to) => (sums[to] - sums[from]) * (sums[to] - sums[from]) / (to - from);
        var best = new double[count];
        for (var i = 0; i < count; i++)
            best[i] = Gain(i, count);

        int BestCut(int from)
        {
            var chosen = 0;
            var most = double.NegativeInfinity;
            for (var cut = from + 1; cut < count; cut++)
            {
                if (sorted[cut] > sorted[cut - 1] && Gain(from, cut) + best[cut] is var gain && gain > most)
                {
                    chosen = cut;
                    most = gain;
                }
            }
            best[from] = most;
            return chosen;
        }

        for (var more = Math.Min(clusters, distinct) - 2; more > 0; more--)
        {
            for (var from = 1; from < count; from++)
                BestCut(from);
        }
        return sorted[BestCut(0)];
    }
}
