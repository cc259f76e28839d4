using System.Numerics.Tensors;
using SozMap.Contracts;
using SozMap.Contracts.Settings;
using SozMap.Signal;

namespace SozMap.Methods.FastOnsets;

/// <param name="Ratio">Of fast to slow energy, from the search's start to a horizon past its end.</param>
/// <param name="Slow">The slow band's energy at the same times.</param>
/// <param name="UsualRatio">The baseline's median.</param>
/// <param name="UsualSlow">Likewise.</param>
/// <param name="OnsetSeconds">Null without an alarm.</param>
internal sealed record ChannelRatio(
    Series Ratio,
    Series Slow,
    double UsualRatio,
    double UsualSlow,
    double? OnsetSeconds
)
{
    /// <summary>A fast onset flattens slow activity, or at least outgrows it by far.</summary>
    public bool IsSlow(TimeRange time, IctalSettings settings) =>
        Quantiles.Median(Slow.Over(time)) > settings.SlowGain * UsualSlow
        && Quantiles.Median(Ratio.Over(time)) < settings.FastGain * UsualRatio;
}

/// <summary>
/// The Epileptogenicity Index of Bartolomei 2008: how strongly and how early fast activity replaces slow.
/// </summary>
internal static class BartolomeiIndex
{
    /// <summary>A window this far under the usual power is a dropout, whose ratio is one of rounding errors.</summary>
    private const float DropoutShare = 1e-4f;

    public static ChannelRatio Measure(
        CleanExcerpt quiet,
        TimeRange baseline,
        CleanExcerpt target,
        TimeRange search,
        BartolomeiSettings settings
    )
    {
        var (usual, usualSlow) = Ratios(
            quiet,
            baseline.Seconds > 2 * settings.WindowSeconds ? baseline.Widen(-settings.WindowSeconds / 2) : baseline,
            settings
        );
        var (ratio, slow) = Ratios(
            target,
            new(search.StartSeconds, Math.Min(search.EndSeconds + settings.HorizonSeconds, target.EndSeconds)),
            settings
        );
        var moments = Kernels.Best.Measure(usual.Values);
        var change = PageHinkley(
            ratio.Over(search),
            moments.Mean,
            usual.Values.Length,
            Math.Max(settings.Bias, settings.LeastBiasSd * moments.Sd),
            settings.Threshold,
            settings.OnsetTolerance
        );
        return new(
            ratio,
            slow,
            Quantiles.Median(usual.Values),
            Quantiles.Median(usualSlow.Values),
            change is { } step ? ratio.TimeAt(step) : null
        );
    }

    /// <summary>Not yet scaled; 0 without an onset.</summary>
    public static double[] Indices(IReadOnlyList<ChannelRatio> channels, BartolomeiSettings settings)
    {
        var first = channels.Min(channel => channel.OnsetSeconds) ?? 0;
        return
        [
            .. channels.Select(channel =>
                channel.OnsetSeconds is { } onset
                    ? TensorPrimitives.Sum(channel.Ratio.Over(new(onset, onset + settings.HorizonSeconds)))
                        / (onset - first + settings.TauSeconds)
                    : 0
            ),
        ];
    }

    /// <summary>
    /// The first value after the sum last lay at its minimum, or above it by at most a share of the threshold; null
    /// without an alarm. The running mean starts as that of the baseline's values.
    /// </summary>
    internal static int? PageHinkley(
        ReadOnlySpan<float> values,
        double mean,
        int seen,
        double bias,
        double threshold,
        double tolerance = 0
    )
    {
        var sum = 0.0;
        var least = 0.0;
        var change = 0;
        for (var i = 0; i < values.Length; i++)
        {
            mean += (values[i] - mean) / ++seen;
            sum += values[i] - mean - bias;
            if (sum <= least + (tolerance * threshold))
            {
                least = Math.Min(least, sum);
                change = i + 1;
            }
            else if (sum - least > threshold)
                return change;
        }
        return null;
    }

    private static (Series Ratio, Series Slow) Ratios(CleanExcerpt excerpt, TimeRange time, BartolomeiSettings settings)
    {
        var count = Math.Max(1, (int)Math.Round(time.Seconds / settings.StepSeconds));
        var slow = new float[count];
        var fast = new float[count];
        excerpt.Spectrogram(
            time.StartSeconds,
            settings.StepSeconds,
            count,
            settings.WindowSeconds,
            1,
            Math.Max(settings.FastBand.HighHz, settings.SlowBand.HighHz),
            (step, power, binHz) =>
                (slow[step], fast[step]) = (
                    Energy(power, binHz, settings.SlowBand),
                    Energy(power, binHz, settings.FastBand)
                )
        );
        var floor = DropoutShare * Quantiles.Of(slow, 0.75);
        var series = new Series(time.StartSeconds, settings.StepSeconds, slow);
        return (
            series with
            {
                Values = [.. fast.Select((energy, step) => slow[step] > floor ? energy / slow[step] : 0)],
            },
            series
        );
    }

    private static float Energy(ReadOnlySpan<float> power, double binHz, Band band) =>
        TensorPrimitives.Sum(
            power[
                Math.Min((int)Math.Ceiling(band.LowHz / binHz), power.Length)..Math.Min(
                    (int)Math.Ceiling(band.HighHz / binHz),
                    power.Length
                )
            ]
        );
}
