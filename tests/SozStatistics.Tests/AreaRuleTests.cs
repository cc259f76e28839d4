using CsCheck;
using SozMap.Contracts.Findings;
using SozMap.Contracts.Settings;
using SozMap.SozStatistics.Methods.Areas;

namespace SozMap.SozStatistics.Tests;

public sealed class AreaRuleTests
{
    public static TheoryData<AreaRule> Rules => [.. AreaRules.All];

    [Theory]
    [MemberData(nameof(Rules))]
    public void Every_rule_finds_five_planted_channels(AreaRule rule)
    {
        for (var seed = 0; seed < 50; seed++)
        {
            var random = new Random(seed);
            double[] rates =
            [
                .. Enumerable
                    .Range(0, 38)
                    .Select(i => i < 5 ? 18 + (6 * random.NextDouble()) : 0.5 + (2.5 * random.NextDouble())),
                0,
                0,
            ];
            Assert.Equal([0, 1, 2, 3, 4], Select(rule, rates).Order());
        }
    }

    [Theory]
    [MemberData(nameof(Rules))]
    public void Equal_rates_give_no_area(AreaRule rule)
    {
        Assert.Empty(Select(rule, []));
        Assert.Empty(Select(rule, [7]));
        Assert.Empty(Select(rule, [0, 0, 0, 0]));
        Assert.Empty(Select(rule, [2.5, 2.5, 2.5]));
    }

    [Theory]
    [MemberData(nameof(Rules))]
    public void Silent_channels_stay_out_of_the_area(AreaRule rule) =>
        Assert.Equal([1, 0], Select(rule, [9, 10, .. new double[30]]));

    [Theory]
    [MemberData(nameof(Rules))]
    public void An_area_is_the_highest_values_whatever_their_order_and_unit(AreaRule rule) =>
        Gen.OneOf(Gen.Int[0, 3], Gen.Int[0, 500])
            .Array[1, 40]
            .ForAll(counts =>
            {
                var rates = Array.ConvertAll(counts, count => (double)count);
                var area = Select(rule, rates);
                Assert.Equal(rates.OrderDescending().Take(area.Length), area.Select(i => rates[i]));
                Assert.DoesNotContain(Enumerable.Range(0, rates.Length).Except(area), i =>
                    area.Length > 0 && rates[i] == rates[area[^1]]
                );
                Assert.Equal(area.Length, Select(rule, [.. rates.Reverse().Select(rate => rate / 1024)]).Length);
            });

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void K_means_finds_the_cuts_of_least_squared_error(int clusters) =>
        Gen.Int[0, 60]
            .Array[4, 14]
            .Where(counts => counts.Distinct().Count() >= clusters)
            .ForAll(counts =>
            {
                var sorted = counts.Order().Select(count => (double)count).ToArray();
                static double Error(double[] run) => run.Sum(value => Math.Pow(value - run.Average(), 2));
                static double Least(double[] run, int parts) =>
                    parts == 1
                        ? Error(run)
                        : Enumerable
                            .Range(1, run.Length - 1)
                            .Select(cut => Error(run[..cut]) + Least(run[cut..], parts - 1))
                            .DefaultIfEmpty(double.MaxValue)
                            .Min();
                var lowest =
                    sorted.Length - Select(AreaRule.KMeans, sorted, new() { KMeansClusters = clusters }).Length;
                Assert.Equal(
                    Least(sorted, clusters),
                    Error(sorted[..lowest]) + Least(sorted[lowest..], clusters - 1),
                    6
                );
            });

    [Fact]
    public void Top_n_keeps_ties() =>
        Assert.Equal([1, 2, 3], Select(AreaRule.TopN, [1, 5, 4, 4, 3], new() { TopN = 2 }));

    [Fact]
    public void Tukey_falls_back_to_the_third_quartile_only_when_asked()
    {
        Assert.Equal([8], Select(AreaRule.Tukey, [1, 2, 3, 4, 5, 6, 7, 8, 13]));
        Assert.Empty(Select(AreaRule.Tukey, [1, 2, 3, 4, 5, 6, 7, 8, 12.9]));
        Assert.Equal(
            [8, 7, 6],
            Select(AreaRule.Tukey, [1, 2, 3, 4, 5, 6, 7, 8, 12.9], new() { TukeyFallsBack = true })
        );
    }

    [Fact]
    public void A_density_with_one_peak_gives_no_area() =>
        Assert.Empty(Select(AreaRule.Kde, [1, 2, 2, 3, 3, 3, 4, 4, 5]));

    private static int[] Select(AreaRule rule, double[] rates, AreaSettings settings = null) =>
        AreaRules.Select(rule, [.. rates.Select(rate => (double?)rate)], settings ?? new());
}
