using System.Numerics.Tensors;
using SozMap.Contracts;
using SozMap.Contracts.Events;
using SozMap.Contracts.Settings;
using SozMap.Signal;

namespace SozMap.Methods.Spikes;

/// <summary>
/// Interictal spikes are peaks of a band's envelope, as in Janca 2015, that stand above both the channel's background and
/// their surroundings. The wide-band trace then tells pops and muscle from them, and their timing the heartbeat.
/// </summary>
internal static class SpikeFinder
{
    private const double EnvelopeRateHz = 200;

    /// <summary>Fast enough to tell a step from the steepest spike.</summary>
    private const double TraceRateHz = 900;

    /// <summary>Low, so that dense spikes leave it alone. A Gaussian band's median envelope is 1.55 times this quantile.</summary>
    private const double BackgroundQuantile = 0.25;

    /// <summary>Of the threshold: lower peaks only show the heart's rhythm.</summary>
    private const float FaintShare = 0.55f;

    /// <summary>A channel's tallest spikes show what its lower ones look like.</summary>
    private const int Exemplars = 3;

    private const double SurroundSeconds = 0.3;

    /// <summary>The background waxes over seconds, and its own peaks then reach the lower threshold.</summary>
    private const double WaxingSeconds = 1.5;

    public static List<DetectedEvent> Find(ChannelSignal channel, SpikeSettings settings)
    {
        if (Bands.Fit(settings.Band, channel.RateHz) is not { } band)
            return [];
        using var analytic = channel.Spectrum.ToAnalytic(new(band.LowHz, band.HighHz, 2), EnvelopeRateHz);
        using var envelope = analytic.Envelope();
        var rateHz = envelope.RateHz;
        var median = 1.55f * Quantiles.Select(channel.Sample(envelope.Samples, rateHz, 4096), BackgroundQuantile);
        var threshold = (float)settings.Threshold * median;
        if (!(median > 0) || Kernels.Best.FirstAbove(envelope.Samples, threshold) == analytic.Count)
            return [];

        var peaks = Peaks(envelope.Samples, FaintShare * threshold, (int)(settings.MergeMs * rateHz / 1000));
        float[] heights = [.. peaks.Select(peak => envelope.Samples[peak])];
        var beats = settings.RejectHeartbeat
            ? Heartbeat.Find([.. peaks.Select(peak => peak / rateHz)], heights, analytic.Count / rateHz)
            : new bool[peaks.Count];
        using var trace = channel.Spectrum.ToWaveform((Butterworth?)null, TraceRateHz);
        var found = new List<DetectedEvent>();
        var usual = SpikeShape.UsualAmplitude(trace, channel.Statistics(trace.RateHz, trace.Samples.Length));
        var sure = new List<SpikeShape>();
        foreach (var (i, peak) in peaks.Index().OrderByDescending(pair => heights[pair.Index]))
        {
            var isSure = heights[i] > threshold;
            if (!isSure && (sure.Count < Exemplars || heights[i] <= settings.LikeThreshold * median))
                break;
            if (
                heights[i] < settings.Contrast * Surroundings(envelope, peak, SurroundSeconds, 0.4)
                || (!isSure && heights[i] < settings.LikeThreshold * Surroundings(envelope, peak, WaxingSeconds, 0.5))
            )
            {
                continue;
            }
            var shape = new SpikeShape(trace, peak / rateHz, heights[i]);
            if (!isSure && !sure.Exists(exemplar => exemplar.Likeness(shape) >= settings.Likeness))
                continue;
            if (shape.Amplitude < settings.AmplitudeRatio * usual)
                continue;
            var reason =
                shape.IsPop ? ArtefactReason.ElectrodePop
                : shape.IsMuscle ? ArtefactReason.Muscle
                : beats[i] ? ArtefactReason.Heartbeat
                : ArtefactReason.None;
            if (reason == ArtefactReason.None && sure.Count < Exemplars)
                sure.Add(shape);
            var extent = Extent(envelope, peak);
            var time = channel.TimeOf(extent, rateHz);
            found.Add(
                new()
                {
                    OnsetSeconds = time.StartSeconds,
                    DurationSeconds = (float)time.Seconds,
                    Channel = channel.Index,
                    Type = reason == ArtefactReason.None ? EventType.Spike : EventType.Artefact,
                    Reason = reason,
                    Amplitude = shape.Amplitude,
                    FrequencyHz = (float)analytic.FrequencyHz(extent.Start, extent.End),
                    SalienceDb = 20 * MathF.Log10(heights[i] / median),
                }
            );
        }
        found.Sort((a, b) => a.OnsetSeconds.CompareTo(b.OnsetSeconds));
        return found;
    }

    /// <summary>The samples above a level that are the highest within a reach.</summary>
    private static List<int> Peaks(ReadOnlySpan<float> values, float level, int reach)
    {
        var peaks = new List<int>();
        foreach (var run in Run.Above(values, level, level))
        {
            for (var i = Math.Max(1, run.Start); i < Math.Min(run.End, values.Length - 1); i++)
            {
                if (
                    values[i] > values[i - 1]
                    && values[i] >= values[i + 1]
                    && values[i]
                        >= TensorPrimitives.Max(values[Math.Max(0, i - reach)..Math.Min(values.Length, i + reach + 1)])
                )
                    peaks.Add(i);
            }
        }
        return peaks;
    }

    private static float Surroundings(Waveform envelope, int peak, double seconds, double quantile)
    {
        var reach = (int)(seconds * envelope.RateHz);
        return Quantiles.Of(
            envelope.Samples[Math.Max(0, peak - reach)..Math.Min(envelope.Samples.Length, peak + reach + 1)],
            quantile
        );
    }

    /// <summary>Down to a third of the peak, and at most 100 ms to each side.</summary>
    private static Run Extent(Waveform envelope, int peak)
    {
        var values = envelope.Samples;
        int start = peak,
            end = peak + 1,
            reach = (int)(0.1 * envelope.RateHz);
        while (start > Math.Max(0, peak - reach) && values[start] > values[peak] / 3)
            start--;
        while (end < Math.Min(values.Length, peak + reach) && values[end] > values[peak] / 3)
            end++;
        return new(start, end);
    }
}
