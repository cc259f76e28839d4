using System.ComponentModel.DataAnnotations;

namespace SozMap.Contracts.Settings;

/// <summary>
/// When a contact is bad in a segment. The limits are wide, because the loudest contact is often the focus.
/// </summary>
public sealed record QualitySettings : ISettings
{
    /// <summary>A run of one value at least this long is a dead stretch.</summary>
    [Range(0.01, 60)]
    public double DeadSeconds { get; init; } = 0.05;

    /// <summary>Flat when dead for more than this share of the time.</summary>
    [Range(0, 1)]
    public double FlatShare { get; init; } = 0.5;

    /// <summary>Flat when its typical swing is below this share of the median contact's.</summary>
    [Range(0, 1)]
    public double FlatRatio { get; init; } = 0.01;

    /// <summary>Saturated when at its extremes for more than this share of the time.</summary>
    [Range(0, 1)]
    public double SaturatedShare { get; init; } = 0.05;

    /// <summary>
    /// Disconnected when mains holds more than this share of its power, and far more than in other contacts.
    /// </summary>
    [Range(0, 1)]
    public double MainsShare { get; init; } = 0.9;

    /// <summary>
    /// How many times the median contact's mains or broadband noise amplitude a disconnected contact has.
    /// </summary>
    [Range(1, 1e9)]
    public double DisconnectedRatio { get; init; } = 10;

    /// <summary>A contact this many times louder than the median one is kept, with a caution.</summary>
    [Range(1, 1e9)]
    public double LoudRatio { get; init; } = 10;
}
