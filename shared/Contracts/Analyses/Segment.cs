using System.Globalization;
using System.Text.Json.Serialization;
using SozMap.Contracts.Ictal;

namespace SozMap.Contracts.Analyses;

public enum SegmentPurpose
{
    /// <summary>Goes to Detection, and counts towards rates.</summary>
    Interictal,

    /// <summary>An epoch around a seizure: goes to Detection, and stays out of interictal rates.</summary>
    PeriIctal,

    /// <summary>Goes to Ictal.</summary>
    Seizure,

    /// <summary>Goes to Ictal.</summary>
    Stimulation,

    /// <summary>A tile of the survey that is no interictal segment: goes to Detection, and is in no manifest.</summary>
    Survey,
}

/// <summary>
/// The unit of work: all channels over a time without a gap. Its times count from the first sample of its recording,
/// and
/// reach into the files before and after it where those continue the signal.
/// </summary>
public sealed record Segment
{
    public required int Recording { get; init; }

    public SegmentPurpose Purpose { get; init; }

    /// <summary>Events whose onset lies here belong to this segment.</summary>
    public required TimeRange Core { get; init; }

    /// <summary>
    /// Where thresholds, notches and bad contacts are decided: the core, or a full-length window ending with it.
    /// </summary>
    public required TimeRange Statistics { get; init; }

    /// <summary>What is read: <see cref="Statistics"/> and a margin for filters, inside one stretch.</summary>
    public required TimeRange Padded { get; init; }

    /// <summary>The seizure or stimulation run that it belongs to, counted from 1; 0 for interictal time.</summary>
    public int Episode { get; init; }

    /// <summary>
    /// The digest of its seizure or stimulus as the timeline gave it, so that a note which moves a baseline makes
    /// another segment. It is not written when null, which keeps the digests of segments from before it existed.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? EpisodeDigest { get; init; }

    /// <summary>
    /// All that an episode among several files reads, such as its baseline; null if <see cref="Padded"/> tells the
    /// files.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public TimeRange? Reach { get; init; }

    /// <summary>Unique in an analysis. Ordinal order is that of recording, purpose, episode and time.</summary>
    public string Name =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{Recording:D4}-{(int)Purpose}-{Episode:D4}-{Math.Round(Core.StartSeconds * 1000):0000000000}"
        );

    public bool IsEpisode => Purpose is SegmentPurpose.Seizure or SegmentPurpose.Stimulation;

    /// <summary>The detectors run on it.</summary>
    public bool IsForDetection => Purpose is SegmentPurpose.Interictal or SegmentPurpose.PeriIctal;
}

/// <summary>Every segment of an analysis, stored once its recordings are complete.</summary>
/// <param name="Segments">In order of <see cref="Segment.Name"/>.</param>
/// <param name="Recordings">
/// As they ended; a live feed's have grown since the <see cref="Analysis"/> was stored.
/// </param>
/// <param name="Warnings">About the choice of time.</param>
public sealed record Manifest(
    IReadOnlyList<Segment> Segments,
    IReadOnlyList<RecordingEntry> Recordings,
    IReadOnlyList<string> Warnings
);
