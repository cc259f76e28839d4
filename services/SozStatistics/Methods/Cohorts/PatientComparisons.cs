using SozMap.Contracts.Findings;
using SozMap.SozStatistics.Methods.Inference;

namespace SozMap.SozStatistics.Methods.Cohorts;

/// <summary>Tests in which each patient gives one value.</summary>
internal static class PatientComparisons
{
    /// <summary>Markers against each other under one rule, and rules against each other for one marker.</summary>
    public static IEnumerable<Comparison> Paired(List<Column> columns, PatientGroup group)
    {
        foreach (
            var (first, second) in columns.GroupBy(column => column.Measure).SelectMany(alike => Pairs([.. alike]))
        )
        {
            if (first.Marker != second.Marker && first.Rule != second.Rule)
                continue;
            var both = group with
            {
                Members = Array.FindAll(group.Members, member =>
                    first.Values[member] + second.Values[member] is not null
                ),
            };
            var left = both.Of(first);
            var right = both.Of(second);
            if (left.Length < 2)
                continue;
            var result = Wilcoxon.SignedRank(left.Zip(right, (a, b) => a - b));
            yield return first.Marker == second.Marker
                ? new(
                    Question.Rules,
                    group.Name,
                    first.Marker,
                    null,
                    first.Measure,
                    [Side(first.Rule!, left), Side(second.Rule!, right)],
                    result
                )
                : new(
                    Question.Markers,
                    group.Name,
                    null,
                    first.Rule,
                    first.Measure,
                    [Side(first.Marker ?? "unnamed", left), Side(second.Marker ?? "unnamed", right)],
                    result
                );
        }
    }

    /// <summary>AUC and Youden's index in different patients.</summary>
    public static IEnumerable<Comparison> Between(
        Question question,
        List<Column> columns,
        IReadOnlyList<PatientGroup> groups
    )
    {
        foreach (var column in columns.Where(column => column.Measure is CohortMean.Auc or CohortMean.Youden))
        {
            var samples = groups
                .Select(group => (group.Name, Values: group.Of(column)))
                .Where(sample => sample.Values.Length > 0)
                .ToList();
            if (samples.Count < 2)
                continue;
            var result = samples is [var first, var second]
                ? Wilcoxon.RankSum(first.Values, second.Values)
                : KruskalWallis.Test(samples.Select(sample => sample.Values));
            yield return new(
                question,
                CohortMean.Everyone,
                column.Marker,
                column.Rule,
                column.Measure,
                [.. samples.Select(sample => Side(sample.Name, sample.Values))],
                result
            );
        }
    }

    public static Side Side(string name, double[] values) =>
        new(name, values.Length, Ranks.Quantile([.. values.Order()], 0.5));

    public static IEnumerable<(T First, T Second)> Pairs<T>(IReadOnlyList<T> items) =>
        items.SelectMany((first, i) => items.Skip(i + 1).Select(second => (first, second)));
}
