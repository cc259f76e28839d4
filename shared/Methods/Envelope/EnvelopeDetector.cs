using System.Numerics.Tensors;
using SozMap.Contracts;
using SozMap.Signal;

namespace SozMap.Methods.Envelope;

/// <summary>
/// The high-frequency events of Cai 2022: the band's envelope stays for 50 ms above twice its own median and twice
/// the median of all channels. It counts spikes and ripples alike, on purpose.
/// </summary>
internal sealed class EnvelopeDetector(SegmentJob job) : Detector(job)
{
    /// <summary>An unsmoothed envelope crosses its threshold briefly, and each crossing can join two runs.</summary>
    private const double EnvelopeRateHz = 960;

    /// <summary>A median of this many values is within 1% of that of all.</summary>
    private const int MedianSamples = 8192;

    /// <summary>From all channels together, for their median.</summary>
    private const int PooledSamples = 32_768;

    private readonly Kept?[] kept = new Kept?[job.Signal.Plan.Channels.Count];

    public override void Examine(ChannelSignal channel, IReadOnlyList<Band> bands)
    {
        var envelope = Envelope(channel.Spectrum, bands[0]);
        var sample = channel.Sample(envelope.Samples, envelope.RateHz, MedianSamples);
        using var pooled = Quantiles.Sample(sample, Math.Max(256, PooledSamples / kept.Length));
        kept[channel.Index] = new(
            envelope,
            bands[0],
            channel.StartSeconds,
            pooled.Span.ToArray(),
            Quantiles.Select(sample, 0.5)
        );
        Sought[channel.Index].Add(Bands.TypeOf(bands[0]));
    }

    public override async Task FinishAsync()
    {
        // Sensors of different units share no median.
        var overall = Enumerable
            .Range(0, kept.Length)
            .Where(index => kept[index] is not null)
            .GroupBy(UnitOf)
            .ToDictionary(
                group => group.Key,
                group => Quantiles.Select([.. group.SelectMany(index => kept[index]!.Pooled)], 0.5)
            );
        await Job.Workers.UrgentForAsync(
            kept.Length,
            index => Threshold(index, overall.GetValueOrDefault(UnitOf(index))),
            Job.Cancellation
        );
    }

    public override void Dispose()
    {
        foreach (var channel in kept)
            channel?.Envelope.Dispose();
        base.Dispose();
    }

    private string UnitOf(int index) => Job.Signal.Info.Channels[Job.Signal.Plan.Channels[index].Input].Unit;

    private Waveform Envelope(Spectrum spectrum, Band band)
    {
        var settings = Job.Settings.Of<EnvelopeSettings>();
        var stepHz = settings.SubBandHz ?? band.HighHz;
        var rateHz = Math.Max(EnvelopeRateHz, 2 * (band.HighHz - band.LowHz));
        var sum = Part(band.LowHz);
        for (var lowHz = band.LowHz + stepHz; lowHz < band.HighHz; lowHz += stepHz)
        {
            using var part = Part(lowHz);
            TensorPrimitives.Add(sum.Samples, part.Samples, sum.Samples);
        }
        return sum;

        Waveform Part(double lowHz)
        {
            using var analytic = spectrum.ToAnalytic(
                new(lowHz, Math.Min(lowHz + stepHz, band.HighHz), settings.FilterOrder),
                rateHz
            );
            return analytic.Envelope();
        }
    }

    private void Threshold(int index, float overallMedian)
    {
        if (kept[index] is not { } channel)
            return;
        var settings = Job.Settings.Of<EnvelopeSettings>();
        var rateHz = channel.Envelope.RateHz;
        var level = (float)Math.Max(settings.ChannelFactor * channel.Median, settings.OverallFactor * overallMedian);
        var values = channel.Envelope.Samples;
        foreach (var run in Run.Merge(Run.Above(values, level, level), settings.MergeMs * rateHz / 1000))
        {
            if (run.Length < settings.ShortestMs * rateHz / 1000)
                continue;
            var peak = TensorPrimitives.Max(values[run.Start..run.End]);
            Events[index]
                .Add(
                    new()
                    {
                        OnsetSeconds = channel.StartSeconds + (run.Start / rateHz),
                        DurationSeconds = (float)(run.Length / rateHz),
                        Channel = index,
                        Type = Bands.TypeOf(channel.Band),
                        Amplitude = peak,
                        SalienceDb = 20 * MathF.Log10(peak / channel.Median),
                    }
                );
        }
    }

    private sealed record Kept(Waveform Envelope, Band Band, double StartSeconds, float[] Pooled, float Median);
}
