using System.ComponentModel.DataAnnotations;
using SozMap.Contracts;
using SozMap.Contracts.Events;
using SozMap.Contracts.Settings;
using SozMap.Signal;

namespace SozMap.Methods.Tests.Examples;

public sealed record TallWaveSettings : ISettings
{
    /// <summary>The band in which waves are measured.</summary>
    public Band Band { get; init; } = new(10, 60);

    /// <summary>A wave must exceed this many standard deviations of its channel.</summary>
    [Range(1, 100)]
    public double ThresholdSd { get; init; } = 6;
}

internal sealed class TallWaves : DetectorMethod
{
    public override string Name => "tall-waves";

    public override int Version => 1;

    public override string Title => "Tall waves";

    public override Type SettingsType => typeof(TallWaveSettings);

    public override bool SeeksOscillations => false;

    public override string Describe(AnalysisSettings settings) =>
        $"The tall-waves detector took waves above {settings.Of<TallWaveSettings>().ThresholdSd} SD.";

    protected override IReadOnlyList<Band> OwnBands(AnalysisSettings settings) =>
        [settings.Of<TallWaveSettings>().Band];

    protected override Detector Start(SegmentJob job) => new Finder(job);

    private sealed class Finder(SegmentJob job) : Detector(job)
    {
        public override void Examine(ChannelSignal channel, IReadOnlyList<Band> bands)
        {
            using var wave = channel.Spectrum.ToWaveform(new Butterworth(bands[0].LowHz, bands[0].HighHz, 4));
            var sd = channel.Measure(wave.Samples, wave.RateHz).Sd;
            var level = (float)(Job.Settings.Of<TallWaveSettings>().ThresholdSd * sd);
            Sought[channel.Index].Add(EventType.Spike);
            foreach (var run in Run.Above(wave.Samples, level, level))
            {
                var time = channel.TimeOf(run, wave.RateHz);
                var found = new DetectedEvent
                {
                    OnsetSeconds = time.StartSeconds,
                    DurationSeconds = (float)time.Seconds,
                    Channel = channel.Index,
                    Type = EventType.Spike,
                };
                Events[channel.Index].Add(found);
            }
        }
    }
}
