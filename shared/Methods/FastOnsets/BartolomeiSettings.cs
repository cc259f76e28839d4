using System.ComponentModel.DataAnnotations;
using SozMap.Contracts;
using SozMap.Contracts.Settings;

namespace SozMap.Methods.FastOnsets;

/// <summary>The Epileptogenicity Index of Bartolomei 2008.</summary>
public sealed record BartolomeiSettings : ISettings
{
    /// <summary>Theta and alpha.</summary>
    public Band SlowBand { get; init; } = new(3.5, 12.4);

    /// <summary>Beta and gamma.</summary>
    public Band FastBand { get; init; } = new(12.4, 127);

    /// <summary>The length of each window.</summary>
    [Range(0.25, 10)]
    public double WindowSeconds { get; init; } = 1;

    /// <summary>The time from one window to the next.</summary>
    public double StepSeconds { get; init; } = 0.25;

    /// <summary>The bias of the Page-Hinkley test, in units of the energy ratio.</summary>
    [Range(0, 1000)]
    public double Bias { get; init; } = 0.5;

    /// <summary>
    /// A channel's bias is at least this many SD of its baseline's ratio, so that a restless one does not start early.
    /// </summary>
    [Range(0, 100)]
    public double LeastBiasSd { get; init; } = 1;

    /// <summary>
    /// A rise of the sum by under this share of the threshold is noise, and not yet the onset; 0 for the paper's rule.
    /// </summary>
    [Range(0, 0.9)]
    public double OnsetTolerance { get; init; } = 0.1;

    /// <summary>The threshold of the Page-Hinkley sum, which has a term for each step.</summary>
    [Range(0.001, 1e6)]
    public double Threshold { get; init; } = 15;

    /// <summary>H: the energy ratio is summed over this time from the channel's onset.</summary>
    [Range(0.25, 60)]
    public double HorizonSeconds { get; init; } = 5;

    /// <summary>Added to a channel's delay, so that the first channel's is not zero.</summary>
    [Range(0.01, 60)]
    public double TauSeconds { get; init; } = 1;

    public IEnumerable<string> Problems() =>
        [.. Require.Between("ictal.bartolomei.step_seconds", StepSeconds, 0.02, WindowSeconds)];
}
