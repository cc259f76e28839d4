namespace SozMap.Contracts.Settings;

/// <summary>Staba 2002, with the defaults of RIPPLELAB's short-time energy detector.</summary>
public sealed record StabaSettings : ISettings
{
    public Band Band { get; init; } = new(80, 500);

    public int FilterOrder { get; init; } = 5;

    public double RmsWindowMs { get; init; } = 3;

    public double ThresholdSd { get; init; } = 5;

    public double ShortestMs { get; init; } = 6;

    public double MergeMs { get; init; } = 10;

    public int Peaks { get; init; } = 6;

    public double PeakThresholdSd { get; init; } = 3;

    /// <summary>The first artefact rule of Quitadamo 2018, with the constants of `wavelet`.</summary>
    public bool RejectManyChannels { get; init; }

    /// <summary>The second artefact rule of Quitadamo 2018, with the constants of `wavelet`.</summary>
    public bool RejectBroadband { get; init; }

    public IEnumerable<string> Problems() =>
        [
            .. Require.Rising("detection.staba.band", Band),
            .. Require.Between("detection.staba.filter_order", FilterOrder, 1, 12),
            .. Require.Between("detection.staba.rms_window_ms", RmsWindowMs, 0.1, 100),
            .. Require.Between("detection.staba.threshold_sd", ThresholdSd, 0, 100),
            .. Require.Between("detection.staba.shortest_ms", ShortestMs, 0, 1000),
            .. Require.Between("detection.staba.merge_ms", MergeMs, 0, 1000),
            .. Require.Between("detection.staba.peaks", Peaks, 0, 100),
            .. Require.Between("detection.staba.peak_threshold_sd", PeakThresholdSd, 0, 100),
        ];
}
