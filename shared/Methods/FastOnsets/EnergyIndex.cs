using System.Numerics.Tensors;
using SozMap.Contracts;
using SozMap.Contracts.Settings;
using SozMap.Signal;

namespace SozMap.Methods.FastOnsets;

/// <param name="Energy">Over the baseline's mean.</param>
/// <param name="BaselinePeak">The most that the baseline reached, in the same unit.</param>
/// <param name="OnsetSeconds">Null when it never crosses its threshold.</param>
internal sealed record ChannelEnergy(Series Energy, double BaselinePeak, double? OnsetSeconds);

/// <summary>
/// The epileptogenicity index of Cai 2022: high-frequency energy just after the first onset, over the channel's place
/// in the order of onsets.
/// </summary>
internal static class EnergyIndex
{
    public static ChannelEnergy Measure(
        CleanExcerpt quiet,
        TimeRange baseline,
        CleanExcerpt target,
        TimeRange search,
        EnergyIndexSettings settings
    )
    {
        // A window that reached past the baseline's end could take in the seizure.
        var usual = Smooth(quiet, settings)
            .Over(
                baseline.Seconds > 2 * settings.WindowSeconds ? baseline.Widen(-settings.WindowSeconds / 2) : baseline
            );
        var moments = Kernels.Best.Measure(usual);
        var energy = Smooth(target, settings);
        if (moments.Mean is not > 1e-20)
            return new(energy with { Values = new float[energy.Values.Length] }, 0, null);
        TensorPrimitives.Divide(energy.Values, (float)moments.Mean, energy.Values);
        var peak = TensorPrimitives.Max(usual) / moments.Mean;
        var threshold = peak + (settings.ThresholdSd * moments.Sd / moments.Mean);
        for (int i = energy.IndexAt(search.StartSeconds), end = energy.IndexAt(search.EndSeconds); i < end; i++)
        {
            if (energy.Values[i] > threshold && !IsLone(energy, i, threshold, settings))
                return new(energy, peak, energy.TimeAt(i));
        }
        return new(energy, peak, null);
    }

    /// <summary>
    /// Not yet scaled; 0 without an onset. Channels that start together share the mean of their places.
    /// </summary>
    public static double[] Indices(IReadOnlyList<ChannelEnergy> channels, EnergyIndexSettings settings)
    {
        double[] onsets = [.. channels.Select(channel => channel.OnsetSeconds).OfType<double>()];
        var first = onsets.DefaultIfEmpty().Min();
        return
        [
            .. channels.Select(channel =>
            {
                if (channel.OnsetSeconds is not { } onset)
                    return 0;
                double energy = channel.Energy.Mean(new(first, first + settings.EnergySeconds));
                var place = onsets.Count(other => other < onset) + ((onsets.Count(other => other == onset) + 1) / 2.0);
                var index = (settings.IgnoreBaselineNoise && energy <= channel.BaselinePeak ? 1 : energy) / place;
                return settings.SquareRoot ? Math.Sqrt(index) : index;
            }),
        ];
    }

    /// <summary>
    /// An instant's energy stays in the window for the window's length, and its ringing a little longer.
    /// </summary>
    private static bool IsLone(Series energy, int crossing, double threshold, EnergyIndexSettings settings)
    {
        var from = energy.IndexAt(energy.TimeAt(crossing) + (1.5 * settings.WindowSeconds));
        var to = energy.IndexAt(energy.TimeAt(crossing) + settings.LoneSeconds);
        return from < to && TensorPrimitives.Max(energy.Values.AsSpan(from..to)) <= threshold;
    }

    /// <summary>The mean square of the band in a centred window, which is cut short at the ends.</summary>
    private static Series Smooth(CleanExcerpt excerpt, EnergyIndexSettings settings)
    {
        using var band = excerpt.Spectrum.ToWaveform(
            new Butterworth(settings.Band.LowHz, settings.Band.HighHz, settings.FilterOrder),
            3.5 * settings.Band.HighHz
        );
        var samples = band.Samples;
        var half = Math.Max(1, (int)Math.Round(settings.WindowSeconds * band.RateHz / 2));
        var energy = new float[samples.Length];
        var sum = 0.0;
        for (int i = 0, from = 0, to = 0; i < energy.Length; i++)
        {
            for (; to < Math.Min(i + half, samples.Length); to++)
                sum += (double)samples[to] * samples[to];
            for (; from < i - half; from++)
                sum -= (double)samples[from] * samples[from];
            energy[i] = (float)(Math.Max(sum, 0) / (to - from));
        }
        return new(excerpt.StartSeconds, 1 / band.RateHz, energy);
    }
}
