namespace SozMap.Contracts.Settings;

public sealed record TimeSettings : ISettings
{
    public double SegmentSeconds { get; init; } = 120;

    /// <summary>Read on both sides of a segment, for filters to settle and events to end.</summary>
    public double MarginSeconds { get; init; } = 3.5;

    /// <summary>Ranges of seconds or clock times, or annotations' texts, as typed. Empty means all.</summary>
    public IReadOnlyList<string> Include { get; init; } = [];

    public IReadOnlyList<string> Exclude { get; init; } = [];

    public IEnumerable<string> Problems() =>
        [
            .. Require.Between("time.segment_seconds (--segment)", SegmentSeconds, 1, 3600),
            .. Require.Between("time.margin_seconds", MarginSeconds, 0.5, 60),
        ];
}
