using System.ComponentModel.DataAnnotations;
using SozMap.Contracts;
using SozMap.Contracts.Settings;

namespace SozMap.Methods.Hilbert;

/// <summary>The automatic stage of Kondylis 2014.</summary>
public sealed record HilbertSettings : ISettings
{
    /// <summary>The band in which ripples are sought.</summary>
    public Band RippleBand { get; init; } = new(80, 200);

    /// <summary>The band in which fast ripples are sought.</summary>
    public Band FastRippleBand { get; init; } = new(250, 400);

    /// <summary>The order of the Butterworth band-pass filter.</summary>
    [Range(1, 12)]
    public int FilterOrder { get; init; } = 5;

    /// <summary>The length of the moving average over the amplitude.</summary>
    [Range(0, 200)]
    public double SmoothingMs { get; init; } = 20;

    /// <summary>The peak of an event, in SD of the logarithm of the smoothed amplitude.</summary>
    [Range(0, 100)]
    public double ThresholdSd { get; init; } = 3;

    /// <summary>An event lasts while it stays above this level.</summary>
    public double EdgeSd { get; init; } = 2;

    /// <summary>Events closer than this are joined.</summary>
    [Range(0, 1000)]
    public double MergeMs { get; init; } = 10;

    public IEnumerable<string> Problems() => [.. Require.Between("detection.hilbert.edge_sd", EdgeSd, 0, ThresholdSd)];
}
