namespace SozMap.Contracts.Settings;

/// <summary>What sets a threshold that the user does not give.</summary>
public enum ThresholdRule
{
    /// <summary>The 25-15-1 network on the exceedance curve, trained on simulated grids.</summary>
    Network,

    /// <summary>The median and the median absolute deviation of the logarithms.</summary>
    Robust,
}

/// <summary>The spike maps of Kołodziej 2018, with the paper's constants.</summary>
public sealed record EcogSpikeSettings : ISettings
{
    public Band SpikeBand { get; init; } = new(12, 20);

    public int SpikeFilterOrder { get; init; } = 4;

    public double ArtefactBelowHz { get; init; } = 3;

    public int ArtefactFilterOrder { get; init; } = 2;

    public double WindowSeconds { get; init; } = 1;

    /// <summary>The paper's ten samples at 250 Hz.</summary>
    public double StepMs { get; init; } = 40;

    /// <summary>`--spike-threshold`: peak to peak in the spike band; null to set it by <see cref="Thresholds"/>.</summary>
    public double? SpikeThresholdUv { get; init; }

    /// <summary>`--artefact-threshold`: peak to peak after the low-pass filter.</summary>
    public double? ArtefactThresholdUv { get; init; }

    public ThresholdRule Thresholds { get; init; }

    /// <summary>Of the robust rule, above the median.</summary>
    public double RobustSpikeSd { get; init; } = 3;

    public double RobustArtefactSd { get; init; } = 5;

    /// <summary>A channel with discharges in this share of its windows is taken for a floating contact.</summary>
    public double RowShare { get; init; } = 0.6;

    /// <summary>A window with discharges on this share of the channels is taken for an artefact.</summary>
    public double ColumnShare { get; init; } = 0.5;

    /// <summary>Of peaks closer than this, only the largest becomes an event.</summary>
    public double ApartMs { get; init; } = 250;

    public IEnumerable<string> Problems() =>
        [
            .. Require.Rising("detection.ecog_spikes.spike_band", SpikeBand),
            .. Require.Between("detection.ecog_spikes.spike_filter_order", SpikeFilterOrder, 1, 12),
            .. Require.Between(
                "detection.ecog_spikes.artefact_below_hz",
                ArtefactBelowHz,
                0.5,
                Math.Max(SpikeBand.HighHz, 0.5)
            ),
            .. Require.Between("detection.ecog_spikes.artefact_filter_order", ArtefactFilterOrder, 1, 12),
            .. Require.Between("detection.ecog_spikes.window_seconds", WindowSeconds, 0.25, 5),
            .. Require.Between("detection.ecog_spikes.step_ms", StepMs, 4, 250),
            .. Require.Between(
                "detection.ecog_spikes.spike_threshold_uv (--spike-threshold)",
                SpikeThresholdUv ?? 1,
                0.001,
                1e6
            ),
            .. Require.Between(
                "detection.ecog_spikes.artefact_threshold_uv (--artefact-threshold)",
                ArtefactThresholdUv ?? 1,
                0.001,
                1e6
            ),
            .. Require.Between("detection.ecog_spikes.robust_spike_sd", RobustSpikeSd, 0, 50),
            .. Require.Between("detection.ecog_spikes.robust_artefact_sd", RobustArtefactSd, 0, 50),
            .. Require.Between("detection.ecog_spikes.row_share", RowShare, 0.01, 1),
            .. Require.Between("detection.ecog_spikes.column_share", ColumnShare, 0.01, 1),
            .. Require.Between("detection.ecog_spikes.apart_ms", ApartMs, 50, 2000),
        ];
}
