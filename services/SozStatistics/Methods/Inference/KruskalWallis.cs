using MathNet.Numerics;
using SozMap.Contracts.Findings;

namespace SozMap.SozStatistics.Methods.Inference;

/// <summary>
/// Whether several groups differ. Small samples get every arrangement, or a seeded sample of them, in place of
/// chi-squared.
/// </summary>
internal static class KruskalWallis
{
    private const string Name = "kruskal-wallis";
    private const int MostArrangements = 200_000;
    private const int Permutations = 9999;
    private const int SmallGroup = 5;
    private const int MostShuffled = 1000;

    public static Significance Test(IEnumerable<IReadOnlyList<double>> samples)
    {
        // The largest group comes last: it takes whatever the others leave.
        var groups = samples.Where(group => group.Count > 0).OrderBy(group => group.Count).ToList();
        var sizes = groups.Select(group => group.Count).ToArray();
        var ranks = Ranks.Mid([.. groups.SelectMany(group => group)]);
        ranks = Array.ConvertAll(ranks, rank => rank - ((ranks.Length + 1) / 2.0));
        var spread = ranks.Sum(rank => rank * rank);
        if (groups.Count < 2 || spread == 0)
            return new(Name, null, null, "exact");

        var seen = Between(ranks, sizes);
        var h = (ranks.Length - 1) * seen / spread;
        var least = seen * (1 - 1e-12);
        var arrangements = Math.Exp(
            SpecialFunctions.FactorialLn(ranks.Length) - sizes.Sum(SpecialFunctions.FactorialLn)
        );
        if (arrangements <= MostArrangements && ranks.Length <= MostShuffled)
            return new(
                Name,
                h,
                Math.Min(
                    1,
                    Count(ranks, 0, sizes, [.. sizes], new double[sizes.Length], least) / Math.Round(arrangements)
                ),
                "exact"
            );
        var dealt = ranks.Length - sizes[^1];
        if (sizes[0] >= SmallGroup || dealt > MostShuffled)
            return new(Name, h, SpecialFunctions.GammaUpperRegularized((groups.Count - 1) / 2.0, h / 2), "asymptotic");

        var random = new Random(1);
        var beyond = 1.0;
        for (var round = 0; round < Permutations; round++)
        {
            for (var i = 0; i < dealt; i++)
            {
                var other = random.Next(i, ranks.Length);
                (ranks[i], ranks[other]) = (ranks[other], ranks[i]);
            }
            beyond += Between(ranks, sizes) >= least ? 1 : 0;
        }
        return new(Name, h, beyond / (Permutations + 1), "permutation");
    }

    /// <summary>The sum of squares between groups, of ranks that sum to zero.</summary>
    private static double Between(double[] ranks, int[] sizes)
    {
        double squares = 0,
            dealt = 0;
        for (int group = 0, next = 0; group < sizes.Length - 1; group++)
        {
            var sum = 0.0;
            for (var i = 0; i < sizes[group]; i++)
                sum += ranks[next++];
            squares = squares + (sum * sum / sizes[group]);
            dealt = dealt + sum;
        }
        return squares + (dealt * dealt / sizes[^1]);
    }

    /// <summary>
    /// The ways of dealing out the ranks from <paramref name="next"/> on that reach <paramref name="least"/>.
    /// </summary>
    private static double Count(double[] ranks, int next, int[] sizes, int[] room, double[] sums, double least)
    {
        if (room[^1] == ranks.Length - next)
        {
            double squares = 0,
                dealt = 0;
            for (var group = 0; group < sizes.Length - 1; group++)
            {
                squares = squares + (sums[group] * sums[group] / sizes[group]);
                dealt = dealt + sums[group];
            }
            return squares + (dealt * dealt / sizes[^1]) >= least ? 1 : 0;
        }
        var ways = 0.0;
        for (var group = 0; group < sizes.Length; group++)
        {
            if (room[group] == 0)
                continue;
            room[group] = room[group] - 1;
            sums[group] = sums[group] + ranks[next];
            ways += Count(ranks, next + 1, sizes, room, sums, least);
            room[group] = room[group] + 1;
            sums[group] = sums[group] - ranks[next];
        }
        return ways;
    }
}
