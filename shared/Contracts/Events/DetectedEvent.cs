namespace SozMap.Contracts.Events;

public enum EventType : byte
{
    Ripple,
    FastRipple,
    Spike,
    Artefact,
}

/// <summary>Why a candidate was rejected. Values are stored: add at the end.</summary>
public enum ArtefactReason : byte
{
    None,

    /// <summary>The ringing of a sharp spike in the band.</summary>
    SharpTransient,
    ElectrodePop,
    Muscle,
    ManyChannels,
    Broadband,
    Heartbeat,
    Clipping,
    Movement,
}

[Flags]
public enum EventTraits : byte
{
    None = 0,
    OnSpike = 1,

    /// <summary>Part of an oscillation that hardly pauses.</summary>
    Continuous = 2,

    /// <summary>A spike that would be believed even if its channel had no other.</summary>
    Unmistakable = 4,
}

/// <summary>One detection. A measure that its detector does not give is NaN.</summary>
public readonly record struct DetectedEvent()
{
    /// <summary>Seconds from the recording's first sample, gaps included.</summary>
    public required double OnsetSeconds { get; init; }

    public required float DurationSeconds { get; init; }

    /// <summary>An index into the channels of the segment's cleaning plan.</summary>
    public required int Channel { get; init; }

    public required EventType Type { get; init; }

    /// <summary>The peak in its band, in the channel's unit.</summary>
    public float Amplitude { get; init; } = float.NaN;

    public float FrequencyHz { get; init; } = float.NaN;

    public float Cycles { get; init; } = float.NaN;

    /// <summary>From 0 to 1.</summary>
    public float Confidence { get; init; } = float.NaN;

    /// <summary>
    /// How far it stands above its background, comparable within one detector; picks the clearest events.
    /// </summary>
    public float SalienceDb { get; init; } = float.NaN;

    public EventTraits Traits { get; init; }

    public ArtefactReason Reason { get; init; }

    /// <summary>Shared, within the segment, by events that co-occur across bands and neighbours; 0 for none.</summary>
    public int Group { get; init; }

    public double EndSeconds => OnsetSeconds + DurationSeconds;
}
