using System.Numerics.Tensors;
using SozMap.Contracts;
using SozMap.Contracts.Events;
using SozMap.Methods.Wavelet;
using SozMap.Signal;

namespace SozMap.Methods.Staba;

/// <summary>
/// Staba 2002, as RIPPLELAB's short-time energy detector has it: the band's moving RMS stays above its mean + 5 SD
/// for 6 ms, and the event holds six rectified peaks above the rectified mean + 3 SD.
/// </summary>
internal sealed class StabaDetector(SegmentJob job) : Detector(job)
{
    /// <summary>
    /// Faster recordings are thinned to this many samples in a cycle of the band's top, which still shows each peak.
    /// </summary>
    private const double SamplesPerCycle = 8;

    public override void Examine(ChannelSignal channel, IReadOnlyList<Band> bands)
    {
        var settings = Job.Settings.Of<StabaSettings>();
        var band = bands[0];
        using var filtered = channel.Spectrum.ToWaveform(
            new Butterworth(band.LowHz, band.HighHz, settings.FilterOrder),
            SamplesPerCycle * band.HighHz
        );
        var samples = filtered.Samples;
        var perMs = filtered.RateHz / 1000;
        var window = Math.Max(1, (int)Math.Round(settings.RmsWindowMs * perMs));
        Sought[channel.Index].AddRange(Bands.TypesOf(band));
        if (samples.Length < window)
            return;

        var rms = new ShortTimeRms(filtered, window, channel.Statistics(filtered.RateHz, samples.Length));
        var energy = rms.Energy;
        var rectified = rms.Samples.Rectified;
        var level = (float)(energy.Mean + (settings.ThresholdSd * energy.Sd));
        var height = (float)(rectified.Mean + (settings.PeakThresholdSd * rectified.Sd));
        using var broadband = settings.RejectBroadband
            ? new BroadbandRule(channel.Spectrum, filtered, band, Job.Settings.Of<WaveletSettings>())
            : null;
        foreach (var run in Run.Merge(rms.Above(level, settings.ShortestMs * perMs), settings.MergeMs * perMs))
        {
            var burst = samples[run.Start..run.End];
            if (CountPeaks(burst, height) < settings.Peaks)
                continue;
            var time = channel.TimeOf(run, filtered.RateHz);
            var hz = Frequency(burst, filtered.RateHz);
            var found = new DetectedEvent
            {
                OnsetSeconds = time.StartSeconds,
                DurationSeconds = (float)time.Seconds,
                Channel = channel.Index,
                Type = Bands.TypeOf(band, hz),
                Amplitude = Math.Abs(TensorPrimitives.MaxMagnitude(burst)),
                FrequencyHz = (float)hz,
                Cycles = (float)(hz * time.Seconds),
                SalienceDb = (float)(20 * Math.Log10(rms.Peak(run) / energy.Mean)),
            };
            Events[channel.Index].Add(broadband?.Judge(found, run) ?? found);
        }
    }

    public override Task FinishAsync()
    {
        if (Job.Settings.Of<StabaSettings>().RejectManyChannels)
        {
            var judged = ManyChannelsRule.Judge(
                Events.SelectMany(events => events),
                Job.Settings.Of<WaveletSettings>()
            );
            Array.ForEach(Events, events => events.Clear());
            judged.ForEach(found => Events[found.Channel].Add(found));
        }
        return Task.CompletedTask;
    }

    private static int CountPeaks(ReadOnlySpan<float> burst, float height)
    {
        var peaks = 0;
        for (var i = 1; i < burst.Length - 1; i++)
        {
            var value = Math.Abs(burst[i]);
            if (value >= height && value > Math.Abs(burst[i - 1]) && value >= Math.Abs(burst[i + 1]))
                peaks++;
        }
        return peaks;
    }

    /// <summary>A sine's neighbours sum to twice the cosine of its step times the sample between them.</summary>
    private static double Frequency(ReadOnlySpan<float> burst, double rateHz)
    {
        double neighbours = 0,
            own = 0;
        for (var i = 1; i < burst.Length - 1; i++)
        {
            neighbours = neighbours + (burst[i] * (burst[i - 1] + burst[i + 1]));
            own = own + (2 * burst[i] * burst[i]);
        }
        return Math.Acos(Math.Clamp(neighbours / own, -1, 1)) / (2 * Math.PI) * rateHz;
    }
}
