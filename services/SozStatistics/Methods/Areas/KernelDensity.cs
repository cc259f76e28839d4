namespace SozMap.SozStatistics.Methods.Areas;

/// <summary>Cuts at the deepest trough of the values' smoothed Gaussian density, as EPINETLAB does.</summary>
internal static class KernelDensity
{
    private const int FewestPoints = 100;
    private const int MostPoints = 4000;

    /// <summary>In bandwidths. All wide gaps are then equally deep, and the lowest of them bounds the area.</summary>
    private const double Reach = 6;

    public static double Least(double[] sorted, double peakRatio)
    {
        var range = sorted[^1] - sorted[0];
        var bandwidth = Math.Max(Spread(sorted) * Math.Pow(4.0 / (3 * sorted.Length), 0.2), range / MostPoints);

        // EPINETLAB's 100 points can step over a narrow peak, so there are more when the values lie far apart.
        var points = Math.Max(FewestPoints, (int)(range / bandwidth) + 8);
        var start = sorted[0] - (3 * bandwidth);
        var step = (range + (6 * bandwidth)) / (points - 1);
        var density = Smooth(Density(sorted, start, step, points, bandwidth));

        int peak = Array.IndexOf(density, density.Max()),
            deepest = -1,
            nearest = -1,
            bottom = -1;
        for (var i = 1; i < points; i++)
        {
            if (density[i] < density[i - 1])
                bottom = i;
            if (density[i] <= density[i - 1] || bottom < 0)
                continue;
            deepest = deepest < 0 || density[bottom] < density[deepest] ? bottom : deepest;
            nearest = nearest < 0 || Math.Abs(bottom - peak) < Math.Abs(nearest - peak) ? bottom : nearest;
            bottom = -1;
        }
        return deepest >= 0 && density[peak] > peakRatio * density[nearest]
            ? start + (deepest * step)
            : double.PositiveInfinity;
    }

    /// <summary>From the median absolute deviation, or from the mean one when most values are equal.</summary>
    private static double Spread(double[] sorted)
    {
        var median = Ranks.Quantile(sorted, 0.5);
        var deviations = new double[sorted.Length];
        for (var i = 0; i < sorted.Length; i++)
            deviations[i] = Math.Abs(sorted[i] - median);
        Array.Sort(deviations);
        return Ranks.Quantile(deviations, 0.5) is > 0 and var typical
            ? typical / 0.6745
            : deviations.Average() / 0.7979;
    }

    private static double[] Density(double[] sorted, double start, double step, int points, double bandwidth)
    {
        var density = new double[points];
        foreach (var value in sorted)
        {
            var last = Math.Min(points - 1, (int)((value + (Reach * bandwidth) - start) / step));
            for (var i = Math.Max(0, (int)((value - (Reach * bandwidth) - start) / step)); i <= last; i++)
            {
                var distance = (start + (i * step) - value) / bandwidth;
                density[i] += Math.Exp(-0.5 * distance * distance);
            }
        }
        return density;
    }

    private static double[] Smooth(double[] density)
    {
        var smooth = new double[density.Length];
        for (var i = 0; i < density.Length; i++)
        {
            var half = Math.Min(2, Math.Min(i, density.Length - 1 - i));
            for (var j = i - half; j <= i + half; j++)
                smooth[i] += density[j] / ((2 * half) + 1);
        }
        return smooth;
    }
}
