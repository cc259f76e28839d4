using System.ComponentModel.DataAnnotations;
using SozMap.Contracts;
using SozMap.Contracts.Settings;

namespace SozMap.Methods.EcogSpikes;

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
    /// <summary>The band in which spikes are measured.</summary>
    public Band SpikeBand { get; init; } = new(12, 20);

    /// <summary>The order of the spike band's filter.</summary>
    [Range(1, 12)]
    public int SpikeFilterOrder { get; init; } = 4;

    /// <summary>Artefacts are measured below this frequency.</summary>
    public double ArtefactBelowHz { get; init; } = 3;

    /// <summary>The order of that low-pass filter.</summary>
    [Range(1, 12)]
    public int ArtefactFilterOrder { get; init; } = 2;

    /// <summary>The length of each window.</summary>
    [Range(0.25, 5)]
    public double WindowSeconds { get; init; } = 1;

    /// <summary>The time from one window to the next: the paper's ten samples at 250 Hz.</summary>
    [Range(4, 250)]
    public double StepMs { get; init; } = 40;

    /// <summary>
    /// `--spike-threshold`: peak to peak in the spike band; null to set it by <see cref="Thresholds"/>.
    /// </summary>
    [Range(0.001, 1e6)]
    public double? SpikeThresholdUv { get; init; }

    /// <summary>`--artefact-threshold`: peak to peak after the low-pass filter.</summary>
    [Range(0.001, 1e6)]
    public double? ArtefactThresholdUv { get; init; }

    /// <summary>What sets a threshold that is not given.</summary>
    public ThresholdRule Thresholds { get; init; }

    /// <summary>The robust rule's spike threshold lies this far above the median.</summary>
    [Range(0, 50)]
    public double RobustSpikeSd { get; init; } = 3;

    /// <summary>The robust rule's artefact threshold lies this far above the median.</summary>
    [Range(0, 50)]
    public double RobustArtefactSd { get; init; } = 5;

    /// <summary>A channel with discharges in this share of its windows is taken for a floating contact.</summary>
    [Range(0.01, 1)]
    public double RowShare { get; init; } = 0.6;

    /// <summary>A window with discharges on this share of the channels is taken for an artefact.</summary>
    [Range(0.01, 1)]
    public double ColumnShare { get; init; } = 0.5;

    /// <summary>Of peaks closer than this, only the largest becomes an event.</summary>
    [Range(50, 2000)]
    public double ApartMs { get; init; } = 250;

    public IEnumerable<string> Problems() =>
        [
            .. Require.Between(
                "detection.ecog_spikes.artefact_below_hz",
                ArtefactBelowHz,
                0.5,
                Math.Max(SpikeBand.HighHz, 0.5)
            ),
        ];
}
