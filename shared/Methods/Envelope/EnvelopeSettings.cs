using System.ComponentModel.DataAnnotations;
using SozMap.Contracts;
using SozMap.Contracts.Settings;

namespace SozMap.Methods.Envelope;

/// <summary>The high-frequency events of Cai 2022.</summary>
public sealed record EnvelopeSettings : ISettings
{
    /// <summary>The band that is measured.</summary>
    public Band Band { get; init; } = new(80, 250);

    /// <summary>The order of the band-pass filter: 5 in the paper, 3 in its program.</summary>
    [Range(1, 12)]
    public int FilterOrder { get; init; } = 5;

    /// <summary>
    /// The paper's program sums the envelopes of sub-bands 20 Hz wide; null for the paper's one band.
    /// </summary>
    [Range(5, 1000)]
    public double? SubBandHz { get; init; }

    /// <summary>An event exceeds this many times the channel's median envelope.</summary>
    [Range(0, 100)]
    public double ChannelFactor { get; init; } = 2;

    /// <summary>It also exceeds this many times the median envelope of all channels.</summary>
    [Range(0, 100)]
    public double OverallFactor { get; init; } = 2;

    /// <summary>Events closer than this are joined.</summary>
    [Range(0, 1000)]
    public double MergeMs { get; init; } = 20;

    /// <summary>A shorter event is dropped.</summary>
    [Range(0, 1000)]
    public double ShortestMs { get; init; } = 50;
}
