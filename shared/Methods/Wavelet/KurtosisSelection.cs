using SozMap.Contracts;
using SozMap.Contracts.Events;
using SozMap.Contracts.Settings;

namespace SozMap.Methods.Wavelet;

/// <summary>Picks the channels whose scalograms most often hold a transient (Quitadamo 2018).</summary>
internal static class KurtosisSelection
{
    private const int HistogramBins = 60;

    /// <summary>
    /// The rule keeps a third of the channels when it cannot tell; of fewer than three, that is none.
    /// </summary>
    private const int FewestChannels = 3;

    public static KurtosisFit Select(
        Band band,
        IReadOnlyList<(int Channel, WindowedPower Power)> channels,
        WaveletSettings settings
    )
    {
        var means = channels
            .Select(one =>
                Enumerable
                    .Range(0, one.Power.Starts.Length)
                    .Select(window => Mean(one.Power.Kurtosis(window)))
                    .Where(double.IsFinite)
                    .ToList()
            )
            .ToList();
        var pooled = means.SelectMany(values => values).ToList();
        var fit = DistributionFit.Best(pooled, Families.All);
        var threshold = Threshold(fit?.Moments, settings);
        int[] counts =
        [
            .. channels.Select(one =>
                Enumerable
                    .Range(0, one.Power.Starts.Length)
                    .Count(window => Counts(one.Power.Kurtosis(window), threshold, settings))
            ),
        ];
        double[] levels = [.. means.Select(values => values.DefaultIfEmpty().Average())];
        var kept = settings.Preselect && channels.Count >= FewestChannels ? Keep(counts, levels) : null;

        var low = Math.Floor(pooled.DefaultIfEmpty(1).Min());
        var high = Math.Ceiling(Math.Max(pooled.DefaultIfEmpty(1).Max(), threshold) + 1);
        var histogram = new int[HistogramBins];
        var width = (high - low) / HistogramBins;
        foreach (var value in pooled)
            histogram[(int)((value - low) / width)]++;
        return new(
            band,
            fit?.Family.Name ?? "none",
            threshold,
            low,
            high,
            histogram,
            [
                .. Enumerable
                    .Range(0, HistogramBins)
                    .Select(bin => (float)((fit?.Density(low + ((bin + 0.5) * width)) ?? 0) * width * pooled.Count)),
            ],
            [
                .. channels.Select(
                    (one, i) => new ChannelKurtosis(one.Channel, counts[i], Math.Round(levels[i], 3), kept?[i] ?? true)
                ),
            ]
        );
    }

    internal static double Threshold((double Mean, double Sd)? moments, WaveletSettings settings) =>
        moments is var (mean, sd) && double.IsFinite(mean)
            ? Math.Round(
                double.IsFinite(sd) ? mean + (settings.KurtosisSd * sd) : 2 * mean,
                MidpointRounding.AwayFromZero
            )
            : settings.FallbackKurtosis;

    /// <summary>
    /// Above Q2 + (Q3 - Q2) / 2; or the top third when nothing lies on one side of the median, with mean kurtosis to
    /// break ties.
    /// </summary>
    internal static bool[] Keep(int[] counts, double[] meanKurtosis)
    {
        var median = Median(counts);
        if (counts.Any(count => count < median) && counts.Where(count => count > median).ToArray() is [_, ..] above)
            return [.. counts.Select(count => count > (median + Median(above)) / 2)];
        var top = Enumerable
            .Range(0, counts.Length)
            .OrderByDescending(i => (counts[i], meanKurtosis[i]))
            .Take(counts.Length / 3)
            .ToHashSet();
        return [.. Enumerable.Range(0, counts.Length).Select(top.Contains)];
    }

    internal static bool Counts(ReadOnlySpan<float> kurtosis, double threshold, WaveletSettings settings)
    {
        int run = 0,
            longest = 0;
        foreach (var value in kurtosis)
            longest = Math.Max(longest, run = value >= threshold ? run + 1 : 0);
        return longest >= Math.Max(1, Math.Ceiling(settings.AdjacentShare * kurtosis.Length))
            && (settings.CountBroadbandWindows || longest < kurtosis.Length);
    }

    private static double Mean(ReadOnlySpan<float> values)
    {
        var sum = 0.0;
        foreach (var value in values)
            sum += value;
        return sum / values.Length;
    }

    private static double Median(int[] counts) =>
        MathNet.Numerics.Statistics.Statistics.Median(counts.Select(count => (double)count));
}
