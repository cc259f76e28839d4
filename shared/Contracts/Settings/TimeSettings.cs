using System.ComponentModel.DataAnnotations;

namespace SozMap.Contracts.Settings;

public sealed record TimeSettings : ISettings
{
    /// <summary>The time that is analysed at once, and over which thresholds are set.</summary>
    [Range(1, 3600)]
    public double SegmentSeconds { get; init; } = 120;

    /// <summary>Read on both sides of a segment, for filters to settle and events to end.</summary>
    [Range(0.5, 60)]
    public double MarginSeconds { get; init; } = 3.5;

    /// <summary>Ranges of seconds or clock times, or annotations' texts, as typed. Empty means all.</summary>
    public IReadOnlyList<string> Include { get; init; } = [];

    /// <summary>Time to leave out, written in the same ways.</summary>
    public IReadOnlyList<string> Exclude { get; init; } = [];
}
