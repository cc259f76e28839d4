using System.ComponentModel.DataAnnotations;
using SozMap.Contracts;
using SozMap.Contracts.Settings;

namespace SozMap.Methods.FastOnsets;

/// <summary>The epileptogenicity index of Cai 2022.</summary>
public sealed record EnergyIndexSettings : ISettings
{
    /// <summary>The band that is measured.</summary>
    public Band Band { get; init; } = new(60, 140);

    /// <summary>The order of the Butterworth band-pass filter.</summary>
    [Range(1, 12)]
    public int FilterOrder { get; init; } = 5;

    /// <summary>The length of each window.</summary>
    [Range(0.01, 5)]
    public double WindowSeconds { get; init; } = 0.5;

    /// <summary>An onset lies this far above the baseline's maximum: 10 in the paper, 20 in its program.</summary>
    [Range(0, 1000)]
    public double ThresholdSd { get; init; } = 10;

    /// <summary>Energy is averaged over this time from the earliest onset.</summary>
    [Range(0.01, 60)]
    public double EnergySeconds { get; init; } = 0.25;

    /// <summary>
    /// Energy that the baseline also reached counts as the baseline's mean, so that noise does not order late channels.
    /// </summary>
    public bool IgnoreBaselineNoise { get; init; } = true;

    /// <summary>The paper's program takes the square root of the index.</summary>
    public bool SquareRoot { get; init; }

    /// <summary>
    /// A brief crossing with no other within this time is a pop or a spike, and no onset; 0 in the paper.
    /// </summary>
    [Range(0, 30)]
    public double LoneSeconds { get; init; } = 5;
}
