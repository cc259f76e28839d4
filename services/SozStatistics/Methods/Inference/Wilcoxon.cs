using System.Numerics.Tensors;
using MathNet.Numerics;
using SozMap.Contracts.Findings;

namespace SozMap.SozStatistics.Methods.Inference;

/// <summary>
/// Wilcoxon's two tests. Exact p-values count the arrangements of the ranks as they are, ties included, that lie at
/// least as far from the middle as the one seen. Ranks are doubled there, which makes tied ones whole.
/// </summary>
internal static class Wilcoxon
{
    private const int MostExactPairs = 100;

    /// <summary>Of the smaller group's size times both groups'.</summary>
    private const int MostExactCells = 3200;

    /// <summary>Pairs that do not differ are dropped.</summary>
    public static Significance SignedRank(IEnumerable<double> differences)
    {
        const string Test = "signed-rank";

        // Differences such as 0.3 - 0.1 and 0.4 - 0.2 are ties.
        var signed = differences
            .Select(difference => Math.Round(difference, 10))
            .Where(difference => difference != 0)
            .ToArray();
        if (signed.Length == 0)
            return new(Test, null, null, "exact");
        var ranks = Ranks.Mid(Array.ConvertAll(signed, Math.Abs));
        double positive = ranks.Where((_, i) => signed[i] > 0).Sum(),
            middle = ranks.Sum() / 2;
        if (ranks.Length > MostExactPairs)
            return new(Test, positive, NormalP(positive - middle, ranks.Sum(rank => rank * rank) / 4), "asymptotic");

        var ways = new double[(int)(4 * middle) + 1];
        var before = new double[(int)(4 * middle) + 1];
        var reach = 1;
        ways[0] = 1;
        foreach (var rank in ranks.Order())
        {
            var sums = ways.AsSpan((int)(2 * rank), reach);
            ways.AsSpan(0, reach).CopyTo(before);
            TensorPrimitives.Add(sums, before.AsSpan(0, reach), sums);
            reach += (int)(2 * rank);
        }
        return new(Test, positive, Tails(ways, 2 * positive, 2 * middle), "exact");
    }

    public static Significance RankSum(IReadOnlyList<double> first, IReadOnlyList<double> second)
    {
        const string Test = "rank-sum";
        var ranks = Ranks.Mid([.. first, .. second]);
        if (first.Count == 0 || second.Count == 0 || ranks.Min() == ranks.Max())
            return new(Test, null, null, "exact");
        var count = ranks.Length;
        var smaller = Math.Min(first.Count, second.Count);
        var centre = (ranks.Length + 1) / 2.0;
        var beyond = ranks.Take(first.Count).Sum() - (first.Count * centre);
        var u = beyond + (first.Count / 2.0 * second.Count);
        if ((long)count * smaller > MostExactCells)
        {
            var variance =
                (double)first.Count
                * second.Count
                / count
                / (count - 1)
                * ranks.Sum(rank => (rank - centre) * (rank - centre));
            return new(Test, u, NormalP(beyond, variance), "asymptotic");
        }

        // ways[k][sum] counts the sets of k ranks with that sum.
        var ways = Enumerable.Range(0, smaller + 1).Select(size => new double[(2 * count * size) + 1]).ToArray();
        ways[0][0] = 1;
        foreach (var rank in ranks)
        {
            for (var size = smaller; size > 0; size--)
            {
                var fewer = ways[size - 1];
                var sums = ways[size].AsSpan((int)(2 * rank), fewer.Length);
                TensorPrimitives.Add(sums, fewer, sums);
            }
        }
        return new(Test, u, Tails(ways[smaller], 2 * ((smaller * centre) + beyond), 2 * smaller * centre), "exact");
    }

    private static double Tails(double[] ways, double seen, double middle) =>
        Math.Min(1, ways.Where((_, sum) => Math.Abs(sum - middle) >= Math.Abs(seen - middle)).Sum() / ways.Sum());

    /// <summary>With the correction for continuity.</summary>
    private static double NormalP(double beyond, double variance) =>
        SpecialFunctions.Erfc(Math.Max(0, Math.Abs(beyond) - 0.5) / Math.Sqrt(2 * variance));
}
