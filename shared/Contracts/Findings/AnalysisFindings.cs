using SozMap.Contracts.Analyses;
using SozMap.Contracts.Events;

namespace SozMap.Contracts.Findings;

/// <summary>
/// All that the tables and the report need without rereading every segment. Its size does not grow with the recording.
/// </summary>
public sealed record AnalysisFindings
{
    public required Ranking Ranking { get; init; }

    /// <summary>Null without interictal time.</summary>
    public RateTimeline? Timeline { get; init; }

    public required Stability Stability { get; init; }

    /// <summary>For each state that has interictal time.</summary>
    public IReadOnlyList<StateFindings> States { get; init; } = [];

    /// <summary>In the order of the channels, for those that were good in a denoised segment.</summary>
    public IReadOnlyList<ChannelNoise> Noise { get; init; } = [];

    /// <summary>
    /// Rejected candidates of interictal time, in order of channel, detector and reason; no row has a count of 0.
    /// </summary>
    public IReadOnlyList<ArtefactCount> Artefacts { get; init; } = [];

    /// <summary>
    /// A few for each leading channel, by rank; within a channel, the weightiest kind of event comes first.
    /// </summary>
    public IReadOnlyList<ClearEvent> ClearestEvents { get; init; } = [];

    /// <summary>In order of seizure, detector and time.</summary>
    public IReadOnlyList<PeriIctalEpoch> PeriIctal { get; init; } = [];

    /// <summary>Of the readers, the choice of time, every segment and the statistics, each once.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>In words, such as "bipolar along each electrode".</summary>
    public required string Montage { get; init; }

    /// <summary>As most segments found it; null when none did.</summary>
    public double? MainsHz { get; init; }

    /// <summary>Where tones were sought; null when denoising is off.</summary>
    public Band? Scanned { get; init; }

    public static string Key(AnalysisRef analysis) => Keys.Of(analysis) + "findings";
}

/// <param name="FrequencyHz">The mean centre of its notches.</param>
/// <param name="WidthHz">Their mean width.</param>
/// <param name="Power">The mean where it was found, in the channel's unit squared.</param>
/// <param name="TimeShare">The share of the channel's good time in which it was notched.</param>
/// <param name="IsMains">The mains frequency or a harmonic.</param>
public sealed record NoiseTone(double FrequencyHz, double WidthHz, double Power, double TimeShare, bool IsMains);

/// <summary>What the notches took from a channel, as means over its good time.</summary>
/// <param name="Channel">Its name.</param>
/// <param name="Power">Of all tones together, in the channel's unit squared.</param>
/// <param name="RelativePower">
/// The sum of the tones' peak powers over the spectrum's median power (Kondylis 2014).
/// </param>
/// <param name="RemovedShare">Of the scanned bandwidth, from 0 to 1.</param>
/// <param name="Tones">The most persistent, in order of frequency.</param>
public sealed record ChannelNoise(
    string Channel,
    double Power,
    double RelativePower,
    double RemovedShare,
    IReadOnlyList<NoiseTone> Tones
);

public sealed record ArtefactCount(string Channel, string Detector, ArtefactReason Reason, long Count);

/// <summary>An event to show. Its channel index is into the cleaning plan of <paramref name="Segment"/>.</summary>
public sealed record ClearEvent(string Channel, string Detector, Segment Segment, DetectedEvent Event);

/// <summary>One epoch around a seizure, with each channel's share of the detector's events (Quitadamo 2018).</summary>
/// <param name="Seizure">Its <see cref="Segment.Episode"/>.</param>
/// <param name="Detector">Its name on the command line.</param>
/// <param name="Recording">Its number.</param>
/// <param name="Time">The epoch.</param>
/// <param name="Events">On all channels.</param>
/// <param name="Shares">
/// From 0 to 1, in the order of the channels; null for a bad channel, or when the epoch has no event.
/// </param>
public sealed record PeriIctalEpoch(
    int Seizure,
    string Detector,
    int Recording,
    TimeRange Time,
    long Events,
    IReadOnlyList<double?> Shares
);
