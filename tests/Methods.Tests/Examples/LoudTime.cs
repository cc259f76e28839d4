using System.ComponentModel.DataAnnotations;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Settings;
using SozMap.Signal;

namespace SozMap.Methods.Tests.Examples;

public sealed record LoudTimeSettings : ISettings
{
    /// <summary>A tile is loud when its channels' mean amplitude exceeds this.</summary>
    [Range(1, 10_000)]
    public double ThresholdUv { get; init; } = 150;
}

internal sealed class LoudTime : SurveyMethod
{
    public override string Name => "loud-time";

    public override int Version => 1;

    public override string Title => "Loud time";

    public override Type SettingsType => typeof(LoudTimeSettings);

    public override IReadOnlyList<string> States => ["loud"];

    public override string Describe(AnalysisSettings settings) =>
        $"Time was called loud above {settings.Of<LoudTimeSettings>().ThresholdUv} µV.";

    public override IAsyncEnumerable<TimelineInterval> ConcludeAsync(
        IAsyncEnumerable<SurveyTile> tiles,
        AnalysisSettings settings
    ) =>
        from tile in tiles
        let amplitudesUv = tile.Rows.SelectMany((_, channel) => tile.Row<double>(channel).ToArray())
        where amplitudesUv.DefaultIfEmpty().Average() > settings.Of<LoudTimeSettings>().ThresholdUv
        select new TimelineInterval(
            IntervalKind.State,
            IntervalSource.Survey,
            tile.Segment.Recording,
            tile.Segment.Core
        )
        {
            Label = "loud",
        };

    protected override byte[] Measure(ChannelSignal channel, SegmentJob job)
    {
        using var wave = channel.Spectrum.ToWaveform(new Butterworth(1, 40, 2));
        return Pack(channel.Measure(wave.Samples, wave.RateHz).Sd);
    }
}
