using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using SozMap.Contracts;
using SozMap.Contracts.Ictal;
using SozMap.Contracts.Settings;

namespace SozMap.Methods.SeizureOverview;

/// <summary>
/// BrainQuake's clustering: channels are grouped by the principal components of their blurred spectrograms.
/// </summary>
internal static class FullBand
{
    public const int FewestChannels = 6;
    private const int Leaders = 10;
    private const double LeastShare = 0.4;
    private const double TaperShare = 0.25;

    /// <summary>
    /// The spectrogram in decibels, blurred. Cells closer than the blur say nothing new, and are dropped.
    /// </summary>
    public static float[] Features(CleanExcerpt target, TimeRange search, FullBandSettings settings)
    {
        var step = settings.WindowSeconds * (1 - settings.Overlap);
        var times = Math.Max(1, (int)(search.Seconds / step));
        var bins = Math.Max(1, (int)(settings.HighestHz * settings.WindowSeconds));
        var cells = new float[times * bins];
        target.Spectrogram(
            search.StartSeconds,
            step,
            times,
            settings.WindowSeconds,
            TaperShare,
            settings.HighestHz,
            (time, power, binHz) =>
            {
                for (var bin = 0; bin < bins; bin++)
                    cells[(time * bins) + bin] =
                        power[Math.Min((int)(((bin + 1) / settings.WindowSeconds / binHz) + 0.5), power.Length - 1)]
                        + 1e-20f;
            }
        );
        TensorPrimitives.Log(cells, cells);
        var overTime = BlurRows(cells, bins, settings.BlurCells);
        return BlurRows(Transpose(overTime, bins), overTime.Length / bins, settings.BlurCells);
    }

    /// <param name="features">Of each channel. They are standardised in place.</param>
    /// <param name="channels">Their names and energy indices, in the same order.</param>
    /// <param name="settings">Of components and clusters.</param>
    public static FullBandClusters Cluster(
        IReadOnlyList<float[]> features,
        IReadOnlyList<ChannelIndex> channels,
        FullBandSettings settings
    )
    {
        var points = Components(features, settings.Components);
        var fits = Enumerable
            .Range(2, Math.Min(settings.MostClusters, points.Length - 1) - 1)
            .Select(k => KMeans.Fit(points, k))
            .ToList();
        var drops = fits.Zip(fits.Skip(1), (fewer, more) => fewer.Error - more.Error).ToList();
        var labels = fits[Math.Max(0, drops.FindIndex(drop => drop < drops.Average()))].Labels;
        var clusters = channels
            .Index()
            .GroupBy(one => labels[one.Index], one => one.Item)
            .OrderByDescending(cluster => cluster.Count())
            .ToList();

        // BrainQuake counts the ten leaders, and so picks the spread whenever the onset has under five channels. Their
        // indices weigh them here.
        var leaders = channels
            .Where(channel => channel.Index > 0)
            .OrderByDescending(channel => channel.Index)
            .Take(Leaders)
            .ToList();
        double[] held = [.. clusters.Select(cluster => cluster.Intersect(leaders).Sum(channel => channel.Index ?? 0))];
        return new(
            [.. clusters.Select(cluster => cluster.Select(channel => channel.Channel).ToList())],
            leaders.Count > 0 && held.Max() >= LeastShare * held.Sum() ? Array.IndexOf(held, held.Max()) : null
        );
    }

    private static double[][] Components(IReadOnlyList<float[]> features, int count)
    {
        var mean = new float[features[0].Length];
        var spread = new float[features[0].Length];
        foreach (var row in features)
            TensorPrimitives.MultiplyAdd(row, 1f / features.Count, mean, mean);
        foreach (var row in features)
        {
            TensorPrimitives.Subtract(row, mean, row);
            TensorPrimitives.MultiplyAdd(row, row, spread, spread);
        }
        TensorPrimitives.Max(spread, 1e-6f, spread);
        TensorPrimitives.Sqrt(spread, spread);
        foreach (var row in features)
            TensorPrimitives.Divide(row, spread, row);

        // There are far fewer channels than cells, so the components come from the channels' inner products.
        var products = CreateMatrix.Dense<double>(features.Count, features.Count);
        for (var a = 0; a < features.Count; a++)
        {
            for (var b = 0; b <= a; b++)
                products[a, b] = products[b, a] = TensorPrimitives.Dot(features[a], features[b]);
        }
        var eigen = products.Evd(Symmetricity.Symmetric);
        int[] largest =
        [
            .. Enumerable.Range(0, features.Count).OrderByDescending(i => eigen.EigenValues[i].Real).Take(count),
        ];
        return
        [
            .. features.Select(
                (_, row) =>
                    largest
                        .Select(i => eigen.EigenVectors[row, i] * Math.Sqrt(Math.Max(eigen.EigenValues[i].Real, 0)))
                        .ToArray()
            ),
        ];
    }

    private static float[] BlurRows(float[] cells, int width, double sd)
    {
        var rows = cells.Length / width;
        var stride = Math.Max(1, (int)sd);
        var reach = (int)(3 * sd);
        var blurred = new float[(((rows - 1) / stride) + 1) * width];
        for (var row = 0; row < rows; row += stride)
        {
            var sum = blurred.AsSpan(row / stride * width, width);
            for (var offset = -reach; offset <= reach; offset++)
                TensorPrimitives.MultiplyAdd(
                    cells.AsSpan(Math.Clamp(row + offset, 0, rows - 1) * width, width),
                    offset == 0 ? 1 : (float)Math.Exp(-offset * offset / (2 * sd * sd)),
                    sum,
                    sum
                );
        }
        return blurred;
    }

    private static float[] Transpose(float[] cells, int width)
    {
        var rows = cells.Length / width;
        var turned = new float[cells.Length];
        for (var row = 0; row < rows; row++)
        {
            for (var column = 0; column < width; column++)
                turned[(column * rows) + row] = cells[(row * width) + column];
        }
        return turned;
    }
}
