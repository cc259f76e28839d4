namespace SozMap.Contracts.Settings;

/// <summary>When a contact is bad in a segment. The limits are wide, because the loudest contact is often the focus.</summary>
public sealed record QualitySettings : ISettings
{
    /// <summary>A run of one value at least this long is a dead stretch.</summary>
    public double DeadSeconds { get; init; } = 0.05;

    /// <summary>Flat when dead for more than this share of the time.</summary>
    public double FlatShare { get; init; } = 0.5;

    /// <summary>Flat when its typical swing is below this share of the median contact's.</summary>
    public double FlatRatio { get; init; } = 0.01;

    /// <summary>Saturated when at its extremes for more than this share of the time.</summary>
    public double SaturatedShare { get; init; } = 0.05;

    /// <summary>Disconnected when mains holds more than this share of its power, and far more than in other contacts.</summary>
    public double MainsShare { get; init; } = 0.9;

    /// <summary>How many times the median contact's mains or broadband noise amplitude a disconnected contact has.</summary>
    public double DisconnectedRatio { get; init; } = 10;

    /// <summary>A contact this many times louder than the median one is kept, with a caution.</summary>
    public double LoudRatio { get; init; } = 10;

    public IEnumerable<string> Problems() =>
        [
            .. Require.Between("cleaning.quality.dead_seconds", DeadSeconds, 0.01, 60),
            .. Require.Between("cleaning.quality.flat_share", FlatShare, 0, 1),
            .. Require.Between("cleaning.quality.flat_ratio", FlatRatio, 0, 1),
            .. Require.Between("cleaning.quality.saturated_share", SaturatedShare, 0, 1),
            .. Require.Between("cleaning.quality.mains_share", MainsShare, 0, 1),
            .. Require.Between("cleaning.quality.disconnected_ratio", DisconnectedRatio, 1, 1e9),
            .. Require.Between("cleaning.quality.loud_ratio", LoudRatio, 1, 1e9),
        ];
}
