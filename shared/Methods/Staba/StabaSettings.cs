using System.ComponentModel.DataAnnotations;
using SozMap.Contracts;
using SozMap.Contracts.Settings;

namespace SozMap.Methods.Staba;

/// <summary>Staba 2002, with the defaults of RIPPLELAB's short-time energy detector.</summary>
public sealed record StabaSettings : ISettings
{
    /// <summary>The band that is measured.</summary>
    public Band Band { get; init; } = new(80, 500);

    /// <summary>The order of the Butterworth band-pass filter.</summary>
    [Range(1, 12)]
    public int FilterOrder { get; init; } = 5;

    /// <summary>The length of the moving root mean square.</summary>
    [Range(0.1, 100)]
    public double RmsWindowMs { get; init; } = 3;

    /// <summary>The root mean square must stand this far above its mean.</summary>
    [Range(0, 100)]
    public double ThresholdSd { get; init; } = 5;

    /// <summary>A shorter event is dropped.</summary>
    [Range(0, 1000)]
    public double ShortestMs { get; init; } = 6;

    /// <summary>Events closer than this are joined.</summary>
    [Range(0, 1000)]
    public double MergeMs { get; init; } = 10;

    /// <summary>An event needs this many rectified peaks.</summary>
    [Range(0, 100)]
    public int Peaks { get; init; } = 6;

    /// <summary>A peak must stand this far above the rectified mean.</summary>
    [Range(0, 100)]
    public double PeakThresholdSd { get; init; } = 3;

    /// <summary>The first artefact rule of Quitadamo 2018, with the constants of `wavelet`.</summary>
    public bool RejectManyChannels { get; init; }

    /// <summary>The second artefact rule of Quitadamo 2018, with the constants of `wavelet`.</summary>
    public bool RejectBroadband { get; init; }
}
