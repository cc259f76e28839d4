namespace SozMap.Contracts.Settings;

/// <summary>The automatic stage of Kondylis 2014.</summary>
public sealed record HilbertSettings : ISettings
{
    public Band RippleBand { get; init; } = new(80, 200);

    public Band FastRippleBand { get; init; } = new(250, 400);

    public int FilterOrder { get; init; } = 5;

    public double SmoothingMs { get; init; } = 20;

    /// <summary>The peak of an event, in SD of the logarithm of the smoothed amplitude.</summary>
    public double ThresholdSd { get; init; } = 3;

    /// <summary>Its onset and offset.</summary>
    public double EdgeSd { get; init; } = 2;

    public double MergeMs { get; init; } = 10;

    public IEnumerable<string> Problems() =>
        [
            .. Require.Rising("detection.hilbert.ripple_band", RippleBand),
            .. Require.Rising("detection.hilbert.fast_ripple_band", FastRippleBand),
            .. Require.Between("detection.hilbert.filter_order", FilterOrder, 1, 12),
            .. Require.Between("detection.hilbert.smoothing_ms", SmoothingMs, 0, 200),
            .. Require.Between("detection.hilbert.threshold_sd", ThresholdSd, 0, 100),
            .. Require.Between("detection.hilbert.edge_sd", EdgeSd, 0, ThresholdSd),
            .. Require.Between("detection.hilbert.merge_ms", MergeMs, 0, 1000),
        ];
}
