using SozMap.Contracts.Findings;

namespace SozMap.Contracts.Settings;

public sealed record StatisticsSettings : ISettings
{
    /// <summary>The clinicians' channels or contacts. They are scored against, and never change a result.</summary>
    public IReadOnlyList<string> Soz { get; init; } = [];

    /// <summary>The channels or contacts that were resected or ablated, scored against in the same way.</summary>
    public IReadOnlyList<string> Resected { get; init; } = [];

    public AreaSettings Areas { get; init; } = new();

    public ScoreSettings Score { get; init; } = new();

    public FocusSettings Focus { get; init; } = new();

    public IEnumerable<string> Problems() => [.. Areas.Problems(), .. Score.Problems(), .. Focus.Problems()];
}

/// <summary>The area rules of Quitadamo 2018.</summary>
public sealed record AreaSettings : ISettings
{
    /// <summary>Distinct values that `top-n` keeps.</summary>
    public int TopN { get; init; } = 5;

    /// <summary>Interquartile ranges above the third quartile.</summary>
    public double TukeyFence { get; init; } = 1.5;

    /// <summary>With no channel beyond the fence, take those from the third quartile up, as EPINETLAB does.</summary>
    public bool TukeyFallsBack { get; init; }

    public double FuzzyExponent { get; init; } = 2;

    /// <summary>The membership of the higher cluster that a channel must exceed.</summary>
    public double FuzzyMembership { get; init; } = 0.7;

    /// <summary>The area is every cluster but the lowest.</summary>
    public int KMeansClusters { get; init; } = 2;

    /// <summary>How many times the density's highest peak must exceed the trough that bounds the area.</summary>
    public double KdePeakRatio { get; init; } = 1.8;

    public IEnumerable<string> Problems() =>
        [
            .. Require.Between("statistics.areas.top_n", TopN, 1, Limits.Channels),
            .. Require.Between("statistics.areas.tukey_fence", TukeyFence, 0, 100),
            .. Require.Between("statistics.areas.fuzzy_exponent", FuzzyExponent, 1.1, 10),
            .. Require.Between("statistics.areas.fuzzy_membership", FuzzyMembership, 0.01, 0.99),
            .. Require.Between("statistics.areas.k_means_clusters", KMeansClusters, 2, 5),
            .. Require.Between("statistics.areas.kde_peak_ratio", KdePeakRatio, 1, 1000),
        ];
}

/// <summary>What each kind of event counts for, in spikes, and how seizures join in.</summary>
public sealed record ScoreSettings : ISettings
{
    public double SpikeRippleWeight { get; init; } = 4;

    public double FastRippleWeight { get; init; } = 4;

    public double SpikeWeight { get; init; } = 1;

    public double RippleWeight { get; init; } = 0.02;

    /// <summary>A leader with this many weighted events scores a half, so that a stray event crowns nobody.</summary>
    public double HalfScoreEvents { get; init; } = 10;

    /// <summary>The share of the score that seizures decide, when there are interictal events too.</summary>
    public double IctalShare { get; init; } = 0.6;

    /// <summary>What the indices of a diffuse or slow onset count for, since their leader means less.</summary>
    public double DoubtfulOnsetWeight { get; init; } = 0.5;

    /// <summary>For the score's interval; 0 for none.</summary>
    public int Resamples { get; init; } = 400;

    public IEnumerable<string> Problems() =>
        [
            .. Require.Between("statistics.score.spike_ripple_weight", SpikeRippleWeight, 0, 1000),
            .. Require.Between("statistics.score.fast_ripple_weight", FastRippleWeight, 0, 1000),
            .. Require.Between("statistics.score.spike_weight", SpikeWeight, 0, 1000),
            .. Require.Between("statistics.score.ripple_weight", RippleWeight, 0, 1000),
            .. Require.Between("statistics.score.half_score_events", HalfScoreEvents, 0, 1e6),
            .. Require.Between("statistics.score.ictal_share", IctalShare, 0, 1),
            .. Require.Between("statistics.score.doubtful_onset_weight", DoubtfulOnsetWeight, 0, 1),
            .. Require.Between("statistics.score.resamples", Resamples, 0, 10_000),
        ];
}

/// <summary>When the leaders count as a clear focus, and when the ranking has settled.</summary>
public sealed record FocusSettings : ISettings
{
    /// <summary>Draws the headline area from the score.</summary>
    public AreaRule Rule { get; init; } = AreaRule.KMeans;

    /// <summary>The area's mean score over that of the other channels.</summary>
    public double Contrast { get; init; } = 3;

    /// <summary>The largest share of the scored channels that a focus may take.</summary>
    public double LargestShare { get; init; } = 0.5;

    /// <summary>How often chance alone may crowd events on some channels as they crowd on the area's.</summary>
    public double Chance { get; init; } = 0.01;

    /// <summary>How far the latest nights' areas must overlap that of all nights.</summary>
    public double SettledOverlap { get; init; } = 0.6;

    public IEnumerable<string> Problems() =>
        [
            .. Enum.IsDefined(Rule)
                ? []
                : new[] { "The setting statistics.focus.rule must be top-n, tukey, fuzzy-c-means, k-means or kde." },
            .. Require.Between("statistics.focus.contrast", Contrast, 1, 1000),
            .. Require.Between("statistics.focus.largest_share", LargestShare, 0.01, 1),
            .. Require.Between("statistics.focus.chance", Chance, 1e-12, 1),
            .. Require.Between("statistics.focus.settled_overlap", SettledOverlap, 0, 1),
        ];
}
