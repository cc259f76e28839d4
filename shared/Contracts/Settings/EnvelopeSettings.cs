namespace SozMap.Contracts.Settings;

/// <summary>The high-frequency events of Cai 2022.</summary>
public sealed record EnvelopeSettings : ISettings
{
    public Band Band { get; init; } = new(80, 250);

    /// <summary>5 in the paper, 3 in its program.</summary>
    public int FilterOrder { get; init; } = 5;

    /// <summary>The paper's program sums the envelopes of sub-bands 20 Hz wide; null for the paper's one band.</summary>
    public double? SubBandHz { get; init; }

    /// <summary>Times the channel's median envelope.</summary>
    public double ChannelFactor { get; init; } = 2;

    /// <summary>Times the median envelope of all channels.</summary>
    public double OverallFactor { get; init; } = 2;

    public double MergeMs { get; init; } = 20;

    public double ShortestMs { get; init; } = 50;

    public IEnumerable<string> Problems() =>
        [
            .. Require.Rising("detection.envelope.band", Band),
            .. Require.Between("detection.envelope.filter_order", FilterOrder, 1, 12),
            .. Require.Between("detection.envelope.sub_band_hz", SubBandHz ?? 20, 5, 1000),
            .. Require.Between("detection.envelope.channel_factor", ChannelFactor, 0, 100),
            .. Require.Between("detection.envelope.overall_factor", OverallFactor, 0, 100),
            .. Require.Between("detection.envelope.merge_ms", MergeMs, 0, 1000),
            .. Require.Between("detection.envelope.shortest_ms", ShortestMs, 0, 1000),
        ];
}
