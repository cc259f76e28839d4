namespace SozMap.SozStatistics.Methods.Areas;

/// <summary>Two fuzzy clusters, started from the extreme values.</summary>
internal static class FuzzyCMeans
{
    private const int Iterations = 300;

    /// <summary>The least value whose membership of the higher cluster exceeds <paramref name="membership"/>.</summary>
    public static double Least(double[] sorted, double exponent, double membership)
    {
        var low = sorted[0];
        var high = sorted[^1];
        double OfHigh(double value) =>
            1 / (1 + Math.Pow(Math.Abs(value - high) / Math.Abs(value - low), 2 / (exponent - 1)));

        for (var i = 0; i < Iterations; i++)
        {
            double lowSum = 0,
                lowWeight = 0,
                highSum = 0,
                highWeight = 0;
            foreach (var value in sorted)
            {
                var share = OfHigh(value);
                var down = Math.Pow(1 - share, exponent);
                var up = Math.Pow(share, exponent);
                lowSum = lowSum + (down * value);
                lowWeight = lowWeight + down;
                highSum = highSum + (up * value);
                highWeight = highWeight + up;
            }
            var moved = Math.Abs((lowSum / lowWeight) - low) + Math.Abs((highSum / highWeight) - high);
            low = lowSum / lowWeight;
            high = highSum / highWeight;
            if (moved < 1e-9 * (high - low))
                break;
        }

        // Far beyond either centre, memberships drift back to a half. Such values go with the nearer centre.
        foreach (var value in sorted)
        {
            if (value >= high || (value > low && OfHigh(value) > membership))
                return value;
        }
        return double.PositiveInfinity;
    }
}
