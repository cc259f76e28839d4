using System.Numerics.Tensors;
using SozMap.Contracts;
using SozMap.Contracts.Events;
using SozMap.Contracts.Settings;
using SozMap.Signal;

namespace SozMap.Methods.Wavelet;

/// <summary>
/// Quitadamo 2018: kurtosis of the scalogram selects channels, and on those, events are runs of power above one mean
/// + 5 SD pooled over all their windows, as in the authors' program. Each band is treated on its own.
/// </summary>
internal sealed class WaveletDetector(SegmentJob job) : Detector(job)
{
    /// <summary>The paper's 1024 Hz for a band that ends at 250 Hz. Faster recordings are thinned to it.</summary>
    private const double SamplesPerCycle = 4;

    private static readonly Memo<(Band Band, double RateHz, WaveletSettings Settings), Scalogram> Scalograms = new(
        16,
        key =>
            new(
                key.Band,
                key.RateHz,
                key.Settings.Scales,
                key.Settings.Mother,
                key.Settings.Bandwidth,
                key.Settings.CentreFrequency
            )
    );

    private readonly List<(Band Band, int Channel, double RateHz, WindowedPower Power)> examined = [];

    private WaveletSettings Settings => Job.Settings.Of<WaveletSettings>();

    public override void Examine(ChannelSignal channel, IReadOnlyList<Band> bands)
    {
        foreach (var band in bands.Distinct())
        {
            using var filtered = Filter(channel.Spectrum, band);
            var rateHz = filtered.RateHz;
            var count = filtered.Samples.Length;
            // A window more on each side, so that an event across a seam is found whole and once.
            var time = Job.Segment.Statistics.Widen(Settings.WindowSeconds);
            int At(double seconds) => (int)Math.Clamp(Math.Round((seconds - channel.StartSeconds) * rateHz), 0, count);
            var power = new WindowedPower(
                filtered.Samples,
                new(At(time.StartSeconds), At(time.EndSeconds)),
                channel.Statistics(rateHz, count),
                rateHz,
                Scalograms[(band, rateHz, Settings)],
                Settings
            );
            Sought[channel.Index].AddRange(Bands.TypesOf(band));
            lock (examined)
                examined.Add((band, channel.Index, rateHz, power));
        }
    }

    public override async Task FinishAsync()
    {
        var bands = examined
            .OrderBy(one => (one.Band.LowHz, one.Band.HighHz, one.Channel))
            .GroupBy(one => one.Band)
            .ToList();
        var fits = await Job.Workers.MapAsync(
            bands.Count,
            i =>
                KurtosisSelection.Select(bands[i].Key, [.. bands[i].Select(one => (one.Channel, one.Power))], Settings),
            Job.Cancellation
        );
        foreach (var (band, fit) in bands.Zip(fits))
        {
            var selected = band.Where((_, i) => fit.Channels[i].Selected).ToList();
            var pooled = selected.Aggregate(default(Moments), (sum, one) => sum + one.Power.Moments);
            var threshold = pooled.Mean + (Settings.ThresholdSd * pooled.Sd);
            var found = await Job.Workers.MapAsync(
                selected.Count,
                i => Detect(band.Key, selected[i].Channel, selected[i].RateHz, selected[i].Power, threshold),
                Job.Cancellation
            );
            var all = found.SelectMany(events => events);
            foreach (var one in Settings.RejectManyChannels ? ManyChannelsRule.Judge(all, Settings) : all)
                Events[one.Channel].Add(one);
        }
        Details = Json.ToBytes(new WaveletDetails(fits));
    }

    private Waveform Filter(Spectrum spectrum, Band band) =>
        spectrum.ToWaveform(
            new Butterworth(band.LowHz, band.HighHz, Settings.FilterOrder),
            SamplesPerCycle * band.HighHz
        );

    private List<DetectedEvent> Detect(Band band, int channel, double rateHz, WindowedPower power, double threshold)
    {
        var shortestMs = band.LowHz >= Bands.FastRippleHz ? Settings.ShortestFastRippleMs : Settings.ShortestRippleMs;
        var runs = power.Events(
            threshold,
            (int)Math.Round(shortestMs / Settings.BlockMs),
            Settings.MergeMs * rateHz / 1000
        );
        if (runs.Count == 0)
            return [];
        // Keeping every channel's samples until the threshold is known would cost more than filtering these few again.
        using var spectrum = Job.Signal.Spectrum(channel);
        using var filtered = Filter(spectrum, band);
        using var broadband = Settings.RejectBroadband ? new BroadbandRule(spectrum, filtered, band, Settings) : null;
        var scalogram = Scalograms[(band, rateHz, Settings)];
        return runs.ConvertAll(run =>
        {
            // Without the scalogram's weight, which favours slow scales.
            var hz = scalogram
                .MeanPower(filtered.Samples, run.Start, run.End)
                .Zip(scalogram.FrequenciesHz)
                .MaxBy(scale => scale.First * scale.Second)
                .Second;
            var found = new DetectedEvent
            {
                OnsetSeconds = Job.Signal.StartSeconds(channel) + (run.Start / rateHz),
                DurationSeconds = (float)((run.End - run.Start) / rateHz),
                Channel = channel,
                Type = Bands.TypeOf(band, hz),
                Amplitude = Math.Abs(TensorPrimitives.MaxMagnitude(filtered.Samples[run.Start..run.End])),
                FrequencyHz = (float)hz,
                Cycles = (float)(hz * (run.End - run.Start) / rateHz),
                SalienceDb = 10 * MathF.Log10(run.Peak),
            };
            return broadband?.Judge(found, new(run.Start, run.End)) ?? found;
        });
    }
}
