using System.ComponentModel.DataAnnotations;
using SozMap.Contracts;
using SozMap.Contracts.Settings;

namespace SozMap.Methods.Spikes;

/// <summary>Our detector of interictal spikes.</summary>
public sealed record SpikeSettings : ISettings
{
    /// <summary>The band that is measured.</summary>
    public Band Band { get; init; } = new(15, 70);

    /// <summary>A spike's envelope peaks this many times above the channel's median envelope.</summary>
    [Range(2, 1000)]
    public double Threshold { get; init; } = 5;

    /// <summary>A lower threshold, for a peak that looks like one of the channel's three tallest spikes.</summary>
    [Range(2, 1000)]
    public double LikeThreshold { get; init; } = 3.8;

    /// <summary>The correlation that makes two peaks alike.</summary>
    [Range(0, 1)]
    public double Likeness { get; init; } = 0.7;

    /// <summary>A spike peaks this many times above the envelope around it, which a burst of rhythm does not.</summary>
    [Range(0, 1000)]
    public double Contrast { get; init; } = 3;

    /// <summary>In the wide-band trace it swings this many times as far as the background does in the same 120 ms.</summary>
    [Range(0, 1000)]
    public double AmplitudeRatio { get; init; } = 1.25;

    /// <summary>Peaks closer than this are one spike, as in Janca 2015.</summary>
    [Range(20, 1000)]
    public double MergeMs { get; init; } = 120;

    /// <summary>Rejects peaks of one height that keep the heart's time through most of a segment.</summary>
    public bool RejectHeartbeat { get; init; } = true;
}
