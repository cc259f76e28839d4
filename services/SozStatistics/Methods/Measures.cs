using MathNet.Numerics;
using SozMap.Contracts.Findings;

namespace SozMap.SozStatistics.Methods;

/// <summary>How well areas and markers match a reference, such as the clinicians' SOZ.</summary>
internal static class Measures
{
    public static Validation Of(int tp, int tn, int fp, int fn) =>
        new(tp, tn, fp, fn, Exact(tp, tp + fn), Exact(tn, tn + fp));

    /// <summary>
    /// Counts each channel that has a value once. EPINETLAB counts a false negative as a true negative too.
    /// </summary>
    public static Validation Of(IReadOnlyList<int> area, IReadOnlyList<double?> values, IReadOnlyList<bool> truth)
    {
        int positives = 0,
            negatives = 0,
            tp = area.Count(channel => truth[channel]);
        for (var i = 0; i < values.Count; i++)
        {
            if (values[i] is not null)
                (positives, negatives) = truth[i] ? (positives + 1, negatives) : (positives, negatives + 1);
        }
        return Of(tp, negatives - (area.Count - tp), area.Count - tp, positives - tp);
    }

    /// <summary>With the 95% interval of Clopper and Pearson; null without trials.</summary>
    public static Proportion? Exact(int hits, int trials) =>
        trials == 0
            ? null
            : new((double)hits / trials, LowerBound(hits, trials), 1 - LowerBound(trials - hits, trials));

    /// <summary>Null when the reference holds all measured channels or none.</summary>
    public static Roc? Curve(IReadOnlyList<double?> values, IReadOnlyList<bool> truth)
    {
        var order = Ranks.Descending(values);
        double positives = order.Count(channel => truth[channel]),
            negatives = order.Length - positives,
            tp = 0,
            area = 0;
        if (positives * negatives == 0)
            return null;
        List<RocPoint> points = [new(null, 0, 0)];
        for (var i = 0; i < order.Length; i++)
        {
            tp += truth[order[i]] ? 1 : 0;
            if (i + 1 < order.Length && values[order[i + 1]] == values[order[i]])
                continue;
            var last = points[^1];
            var next = new RocPoint(values[order[i]], (i + 1 - tp) / negatives, tp / positives);
            area +=
                (next.FalsePositiveRate - last.FalsePositiveRate) * (next.TruePositiveRate + last.TruePositiveRate) / 2;
            points.Add(next);
        }
        return new(Math.Round(area, 12), points);
    }

    /// <summary>The chance of at least this many hits.</summary>
    public static double BinomialTail(double hits, double trials, double chance) =>
        hits <= 0 || chance >= 1 ? 1 : SpecialFunctions.BetaRegularized(hits, trials - hits + 1, chance);

    private static double LowerBound(int hits, int trials)
    {
        double low = 0,
            high = (double)hits / trials;
        for (var i = 0; i < 40; i++)
        {
            var middle = (low + high) / 2;
            (low, high) = BinomialTail(hits, trials, middle) < 0.025 ? (middle, high) : (low, middle);
        }
        return low;
    }
}
