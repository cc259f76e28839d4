using System.ComponentModel.DataAnnotations;
using SozMap.Contracts;
using SozMap.Contracts.Settings;

namespace SozMap.Methods.Staba;

/// <summary>Staba 2002, with the defaults of RIPPLELAB's short-time energy detector.</summary>
public sealed record StabaSettings : ISettings
{
    public Band Band { get; init; } = new(80, 500);

    [Range(1, 12)]
    public int FilterOrder { get; init; } = 5;

    [Range(0.1, 100)]
    public double RmsWindowMs { get; init; } = 3;

    [Range(0, 100)]
    public double ThresholdSd { get; init; } = 5;

    [Range(0, 1000)]
    public double ShortestMs { get; init; } = 6;

    [Range(0, 1000)]
    public double MergeMs { get; init; } = 10;

    [Range(0, 100)]
    public int Peaks { get; init; } = 6;

    [Range(0, 100)]
    public double PeakThresholdSd { get; init; } = 3;

    /// <summary>The first artefact rule of Quitadamo 2018, with the constants of `wavelet`.</summary>
    public bool RejectManyChannels { get; init; }

    /// <summary>The second artefact rule of Quitadamo 2018, with the constants of `wavelet`.</summary>
    public bool RejectBroadband { get; init; }
}
