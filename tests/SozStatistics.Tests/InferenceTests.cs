using CsCheck;
using SozMap.SozStatistics.Methods;
using SozMap.SozStatistics.Methods.Inference;

namespace SozMap.SozStatistics.Tests;

/// <summary>Expected figures are SciPy's, or come from trying every arrangement.</summary>
public sealed class InferenceTests
{
    [Fact]
    public void Signed_rank_agrees_with_SciPy()
    {
        double[] before = [1.83, 0.50, 1.62, 2.48, 1.68, 1.88, 1.55, 3.06, 1.30],
            after = [0.878, 0.647, 0.598, 2.05, 1.06, 1.29, 1.06, 3.14, 1.29];
        Assert.Equal(
            new("signed-rank", 40, 0.0390625, "exact"),
            Wilcoxon.SignedRank(before.Zip(after, (a, b) => a - b))
        );
        Assert.Equal(0.001039776988710, Wilcoxon.SignedRank(Series(150, i => (i * 37 % 23) - 9)).P.Value, 12);
    }

    [Fact]
    public void Rank_sum_agrees_with_SciPy()
    {
        var small = Wilcoxon.RankSum(
            [0.80, 0.83, 1.89, 1.04, 1.45, 1.38, 1.91, 1.64, 0.73, 1.46],
            [1.15, 0.88, 0.90, 0.74, 1.21]
        );
        Assert.Equal((35, 0.254412254412), (small.Statistic, Math.Round(small.P.Value, 12)));
        var large = Wilcoxon.RankSum(Series(80, i => i * 7 % 13), Series(90, i => i * 5 % 17));
        Assert.Equal(
            (2770.5, 0.009502384012, "asymptotic"),
            (large.Statistic, Math.Round(large.P.Value, 12), large.Method)
        );
    }

    [Fact]
    public void Kruskal_Wallis_agrees_with_SciPy()
    {
        var small = KruskalWallis.Test([
            [2.9, 3.0, 2.5, 2.6, 3.2],
            [3.8, 2.7, 4.0, 2.4],
            [2.8, 3.4, 3.7, 2.2, 2.0],
        ]);
        Assert.Equal(0.771428571429, small.Statistic.Value, 11);
        Assert.Equal(0.710773, small.P.Value, 0.015);
        Assert.Equal(
            0.396325874976,
            KruskalWallis.Test(new[] { 2, 4, 5 }.Select(k => Series(20, i => i * k % (9 + k)))).P.Value,
            10
        );
    }

    [Fact]
    public void Kruskal_Wallis_is_exact_for_three_separate_pairs() =>
        Assert.Equal(
            6 / 90.0,
            KruskalWallis
                .Test([
                    [1, 2],
                    [3, 4],
                    [5, 6],
                ])
                .P.Value,
            12
        );

    [Fact]
    public void Signed_rank_with_ties_counts_every_choice_of_signs() =>
        Gen.Int[-3, 3]
            .Array[1, 10]
            .Where(all => all.Any(value => value != 0))
            .ForAll(differences =>
            {
                var signed = differences.Where(value => value != 0).ToArray();
                var ranks = PlainRanks([.. signed.Select(Math.Abs)]);
                var seen = Math.Abs(ranks.Select((rank, i) => rank * Math.Sign(signed[i])).Sum());
                var expected = Enumerable
                    .Range(0, 1 << ranks.Length)
                    .Average(signs =>
                        Math.Abs(ranks.Select((rank, i) => (signs >> i & 1) == 1 ? rank : -rank).Sum()) >= seen ? 1 : 0
                    );
                Assert.Equal(
                    expected,
                    Wilcoxon.SignedRank(differences.Select(value => (0.3 + (value / 10.0)) - 0.3)).P.Value,
                    1e-12
                );
            });

    [Fact]
    public void Rank_sum_and_Kruskal_Wallis_with_ties_count_every_split() =>
        Gen.Select(Gen.Int[0, 3].Array[1, 6], Gen.Int[0, 4].Array[1, 6])
            .Where(pair => pair.Item1.Union(pair.Item2).Count() > 1)
            .ForAll(pair =>
            {
                var ranks = PlainRanks([.. pair.Item1, .. pair.Item2]);
                var size = pair.Item1.Length;
                double Beyond(int set) =>
                    Math.Abs(ranks.Where((_, i) => (set >> i & 1) == 1).Sum() - (size * (ranks.Length + 1) / 2.0));
                var expected = Enumerable
                    .Range(0, 1 << ranks.Length)
                    .Where(set => int.PopCount(set) == size)
                    .Average(set => Beyond(set) >= Beyond((1 << size) - 1) ? 1 : 0);
                var first = Series(size, i => pair.Item1[i]);
                var second = Series(pair.Item2.Length, i => pair.Item2[i]);
                Assert.Equal(expected, Wilcoxon.RankSum(first, second).P.Value, 1e-12);
                Assert.Equal(expected, KruskalWallis.Test([first, second]).P.Value, 1e-12);
            });

    [Fact]
    public void Equal_values_give_no_p()
    {
        Assert.Null(Wilcoxon.SignedRank([0, 0]).P);
        Assert.Null(Wilcoxon.RankSum([1, 1], [1]).P);
        Assert.Null(
            KruskalWallis
                .Test([
                    [1],
                    [1],
                    [1, 1],
                ])
                .P
        );
        Assert.Null(Fisher.Test(3, 4, 0, 0).P);
    }

    [Theory]
    [InlineData(8, 2, 1, 5, 0.034965034965, 20)]
    [InlineData(3, 1, 1, 3, 0.485714285714, 9)]
    public void Fisher_agrees_with_SciPy(int a, int b, int c, int d, double p, double odds)
    {
        Assert.Equal(p, Fisher.Test(a, b, c, d).P.Value, 1e-11);
        Assert.Equal(odds, Fisher.Test(a, b, c, d).Statistic);
    }

    [Fact]
    public void Holm_steps_down_and_skips_undefined_tests() =>
        Assert.Equal([0.5, null, 0.1875, 0.5], Holm.Adjust([0.375, null, 0.0625, 0.25]));

    [Fact]
    public void Spearman_agrees_with_SciPy() =>
        Assert.Equal(0.867647058824, Ranks.Spearman([1, 2, 2, null, 4, 5, 0], [3, 1, 4, 7, 4, 9, 0]).Value, 11);

    [Fact]
    public void Auc_is_the_share_of_pairs_in_the_right_order() =>
        Gen.Select(Gen.Int[0, 5].Array[1, 9], Gen.Int[0, 5].Array[1, 9])
            .ForAll(pair =>
            {
                var (inside, outside) = pair;
                var roc = Measures.Curve(
                    [.. inside, .. outside, null],
                    [.. inside.Select(_ => true), .. outside.Select(_ => false), true]
                );
                Assert.Equal(
                    inside.SelectMany(a => outside.Select(b => (Math.Sign(a - b) + 1) / 2.0)).Average(),
                    roc.Auc,
                    1e-11
                );
                Assert.Equal((1, 1), (roc.Points[^1].FalsePositiveRate, roc.Points[^1].TruePositiveRate));
            });

    [Fact]
    public void A_measure_without_a_denominator_is_undefined()
    {
        Assert.Equal((null, null), (Measures.Of(0, 5, 1, 0).Sensitivity, Measures.Of(0, 5, 1, 0).Youden));
        Assert.Null(Measures.Curve([1, 2], [true, true]));
    }

    private static double[] Series(int count, Func<int, int> value) =>
        [.. Enumerable.Range(0, count).Select(i => (double)value(i))];

    private static double[] PlainRanks(int[] values) =>
        Array.ConvertAll(values, value =>
            values.Count(other => other < value) + ((values.Count(other => other == value) + 1) / 2.0)
        );
}
