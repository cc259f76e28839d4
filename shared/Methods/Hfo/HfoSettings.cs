using System.ComponentModel.DataAnnotations;
using SozMap.Contracts;
using SozMap.Contracts.Settings;

namespace SozMap.Methods.Hfo;

/// <summary>
/// Our HFO detector. Energies are those of a matched filter, in units of the background's: noise alone averages 1.
/// </summary>
public sealed record HfoSettings : ISettings
{
    /// <summary>The band in which ripples are sought.</summary>
    public Band RippleBand { get; init; } = new(80, 250);

    /// <summary>The band in which fast ripples are sought.</summary>
    public Band FastRippleBand { get; init; } = new(250, 500);

    /// <summary>
    /// The share of a channel's events that a Gaussian background may be expected to have made. It sets the threshold.
    /// </summary>
    [Range(1e-12, 1)]
    public double FalseDiscoveryRate { get; init; } = 0.01;

    /// <summary>The threshold never falls below this, however many events a channel has.</summary>
    [Range(9, 1e6)]
    public double LeastEnergy { get; init; } = 11;

    /// <summary>A shorter burst is a transient.</summary>
    [Range(3, 16)]
    public double FewestCycles { get; init; } = 4;

    /// <summary>A transient this strong is taken out before oscillations are judged.</summary>
    [Range(5, 1e6)]
    public double TransientEnergy { get; init; } = 10;

    /// <summary>A burst needs this share of the energy that transients have at its time and frequency.</summary>
    [Range(0, 1000)]
    public double RingingShare { get; init; } = 0.5;

    /// <summary>A transient this strong in the top octave is an electrode pop.</summary>
    [Range(10, 1e12)]
    public double PopEnergy { get; init; } = 150;

    /// <summary>
    /// Power that stays this many times above the background, across the upper frequencies, is muscle.
    /// </summary>
    [Range(1.5, 1e12)]
    public double MuscleLevel { get; init; } = 3;

    /// <summary>
    /// An oscillation on this share of the channels at once, on three electrodes or more, is not the brain's.
    /// </summary>
    [Range(0.01, 2)]
    public double CrowdShare { get; init; } = 0.3;

    /// <summary>An oscillation that lasts this long is flagged as continuous.</summary>
    [Range(0.1, 3600)]
    public double ContinuousSeconds { get; init; } = 0.5;

    /// <summary>
    /// A background this many times above that of the frequencies around it is itself a continuous oscillation.
    /// </summary>
    [Range(2, 1e12)]
    public double ContinuousRatio { get; init; } = 6;
}
