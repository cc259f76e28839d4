using System.Numerics.Tensors;
using SozMap.Contracts;
using SozMap.Signal;

namespace SozMap.Methods.Hilbert;

/// <summary>
/// The automatic stage of Kondylis 2014: the logarithm of the band's smoothed amplitude peaks above its mean + 3 SD,
/// and the event lasts while it stays above 2 SD. The paper kept only what two reviewers then confirmed.
/// </summary>
internal sealed class HilbertDetector(SegmentJob job) : Detector(job)
{
    /// <summary>Times events to 2 ms.</summary>
    private const double EnvelopeRateHz = 480;

    public override void Examine(ChannelSignal channel, IReadOnlyList<Band> bands)
    {
        foreach (var band in bands)
            Examine(channel, band);
    }

    /// <summary>A moving average of a length that need not be whole, centred on a sample.</summary>
    private static float[] Box(double samples)
    {
        var reach = (int)Math.Ceiling(Math.Max(0, samples - 1) / 2);
        var weights = new float[(2 * reach) + 1];
        Array.Fill(weights, 1);
        weights[0] = weights[^1] = reach == 0 ? 1 : (float)((samples - weights.Length + 2) / 2);
        TensorPrimitives.Divide(weights, TensorPrimitives.Sum(weights), weights);
        return weights;
    }

    private void Examine(ChannelSignal channel, Band band)
    {
        var settings = Job.Settings.Of<HilbertSettings>();
        var type = Bands.TypeOf(band);
        using var analytic = channel.Spectrum.ToAnalytic(
            new(band.LowHz, band.HighHz, settings.FilterOrder),
            EnvelopeRateHz
        );
        using var envelope = analytic.Envelope();
        var box = Box(settings.SmoothingMs * analytic.RateHz / 1000);
        Sought[channel.Index].Add(type);
        if (analytic.Count < box.Length)
            return;

        using var buffer = Scratch.Rent(analytic.Count);
        var level = buffer.Span;
        var inner = level.Slice(box.Length / 2, level.Length - box.Length + 1);
        Kernels.Best.Correlate(envelope.Samples, box, inner);
        level[..(box.Length / 2)].Fill(inner[0]);
        level[((box.Length / 2) + inner.Length)..].Fill(inner[^1]);
        Logarithm.InPlace(level);

        var origin = level[level.Length / 2];
        var moments = channel.Measure(level, analytic.RateHz, origin);
        var mean = origin + moments.Mean;
        var runs = Run.Above(
            level,
            (float)(mean + (settings.ThresholdSd * moments.Sd)),
            (float)(mean + (settings.EdgeSd * moments.Sd))
        );
        foreach (var run in Run.Merge(runs, settings.MergeMs * analytic.RateHz / 1000))
        {
            var time = channel.TimeOf(run, analytic.RateHz);
            var hz = analytic.FrequencyHz(run.Start, run.End);
            Events[channel.Index]
                .Add(
                    new()
                    {
                        OnsetSeconds = time.StartSeconds,
                        DurationSeconds = (float)time.Seconds,
                        Channel = channel.Index,
                        Type = type,
                        Amplitude = TensorPrimitives.Max(envelope.Samples[run.Start..run.End]),
                        FrequencyHz = (float)hz,
                        Cycles = (float)(hz * time.Seconds),
                        SalienceDb = (float)(
                            20 / Math.Log(10) * (TensorPrimitives.Max(level[run.Start..run.End]) - mean)
                        ),
                    }
                );
        }
    }
}
