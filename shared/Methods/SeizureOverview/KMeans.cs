namespace SozMap.Methods.SeizureOverview;

/// <summary>Lloyd's algorithm, the best of several seeded k-means++ starts.</summary>
internal static class KMeans
{
    private const int Starts = 10;
    private const int MostRounds = 100;

    public static (int[] Labels, double Error) Fit(double[][] points, int clusters)
    {
        var random = new Random(clusters);
        return Enumerable
            .Range(0, Starts)
            .Select(_ => Settle(points, Seeds(points, clusters, random)))
            .MinBy(fit => fit.Error);
    }

    private static double[][] Seeds(double[][] points, int clusters, Random random)
    {
        var centres = new double[clusters][];
        var nearest = new double[points.Length];
        var next = random.Next(points.Length);
        Array.Fill(nearest, double.MaxValue);
        for (var cluster = 0; cluster < clusters; cluster++)
        {
            centres[cluster] = [.. points[next]];
            for (var i = 0; i < points.Length; i++)
                nearest[i] = Math.Min(nearest[i], Distance(points[i], centres[cluster]));
            var draw = random.NextDouble() * nearest.Sum();
            next = Math.Max(0, Array.FindIndex(nearest, weight => (draw -= weight) < 0));
        }
        return centres;
    }

    private static (int[] Labels, double Error) Settle(double[][] points, double[][] centres)
    {
        var labels = new int[points.Length];
        var error = double.MaxValue;
        for (var round = 0; round < MostRounds; round++)
        {
            var total = 0.0;
            var sizes = new int[centres.Length];
            for (var i = 0; i < points.Length; i++)
            {
                var least = double.MaxValue;
                for (var cluster = 0; cluster < centres.Length; cluster++)
                {
                    if (Distance(points[i], centres[cluster]) is var distance && distance < least)
                    {
                        least = distance;
                        labels[i] = cluster;
                    }
                }
                total += least;
            }
            if (total >= error)
                break;
            error = total;
            for (var i = 0; i < points.Length; i++)
            {
                var centre = centres[labels[i]];
                var size = ++sizes[labels[i]];
                for (var axis = 0; axis < centre.Length; axis++)
                    centre[axis] += (points[i][axis] - centre[axis]) / size;
            }
        }
        return (labels, error);
    }

    private static double Distance(double[] a, double[] b)
    {
        var sum = 0.0;
        for (var axis = 0; axis < a.Length; axis++)
            sum += (a[axis] - b[axis]) * (a[axis] - b[axis]);
        return sum;
    }
}
