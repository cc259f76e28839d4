namespace SozMap.SozStatistics.Methods;

/// <summary>Order statistics of channels' values, among which null means not measured.</summary>
internal static class Ranks
{
    public static double[] Sorted(IReadOnlyList<double?> values)
    {
        var known = new List<double>(values.Count);
        for (var i = 0; i < values.Count; i++)
        {
            if (values[i] is { } value)
                known.Add(value);
        }
        known.Sort();
        return [.. known];
    }

    /// <summary>
    /// The indices of the values from <paramref name="least"/> up, highest first; equal ones keep their order.
    /// </summary>
    public static int[] Descending(IReadOnlyList<double?> values, double least = double.NegativeInfinity)
    {
        var order = new List<int>();
        for (var i = 0; i < values.Count; i++)
        {
            if (values[i] >= least)
                order.Add(i);
        }
        order.Sort((a, b) => values[b]!.Value.CompareTo(values[a]!.Value) is not 0 and var sign ? sign : a - b);
        return [.. order];
    }

    /// <summary>
    /// 1 for the highest, shared by equals. All null when the values are all equal, since nothing leads then.
    /// </summary>
    public static int?[] Places(IReadOnlyList<double?> values)
    {
        var order = Descending(values);
        var places = new int?[values.Count];
        if (order.Length == 0 || values[order[0]] == values[order[^1]])
            return places;
        for (var i = 0; i < order.Length; i++)
            places[order[i]] = i > 0 && values[order[i]] == values[order[i - 1]] ? places[order[i - 1]] : i + 1;
        return places;
    }

    /// <summary>1 for the lowest; equals share the mean of their ranks.</summary>
    public static double[] Mid(IReadOnlyList<double> values)
    {
        var sorted = values.ToArray();
        var order = Enumerable.Range(0, values.Count).ToArray();
        var ranks = new double[values.Count];
        Array.Sort(sorted, order);
        for (int start = 0, end = 1; start < sorted.Length; start = end++)
        {
            while (end < sorted.Length && sorted[end] == sorted[start])
                end++;
            for (var i = start; i < end; i++)
                ranks[order[i]] = (start + end + 1) / 2.0;
        }
        return ranks;
    }

    /// <summary>Interpolates between neighbours, as R and NumPy do by default.</summary>
    public static double Quantile(double[] sorted, double share)
    {
        var place = share * (sorted.Length - 1);
        var below = sorted[(int)place];
        var above = sorted[(int)Math.Ceiling(place)];
        return below + ((above - below) * (place - (int)place));
    }

    /// <summary>
    /// Over the channels that have both values; null with fewer than three, or when either side is constant.
    /// </summary>
    public static double? Spearman(IReadOnlyList<double?> first, IReadOnlyList<double?> second)
    {
        var left = new List<double>();
        var right = new List<double>();
        for (var i = 0; i < first.Count; i++)
        {
            if (first[i] is not { } a || second[i] is not { } b)
                continue;
            left.Add(a);
            right.Add(b);
        }
        var x = Mid(left);
        var y = Mid(right);
        var middle = (left.Count + 1) / 2.0;
        double xy = 0,
            xx = 0,
            yy = 0;
        for (var i = 0; i < x.Length; i++)
        {
            var dx = x[i] - middle;
            var dy = y[i] - middle;
            xy = xy + (dx * dy);
            xx = xx + (dx * dx);
            yy = yy + (dy * dy);
        }
        return x.Length >= 3 && xx * yy > 0 ? xy / Math.Sqrt(xx * yy) : null;
    }
}
