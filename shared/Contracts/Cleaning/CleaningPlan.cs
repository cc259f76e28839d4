namespace SozMap.Contracts.Cleaning;

/// <param name="FrequencyHz">The centre.</param>
/// <param name="WidthHz">Between the half-power points of one pass.</param>
/// <param name="Power">Of the tone above the background, in the channel's unit squared.</param>
/// <param name="RelativePower">The peak's power over the median power of the scanned spectrum (Kondylis 2014).</param>
/// <param name="IsMains">The mains frequency or a harmonic.</param>
public sealed record Notch(double FrequencyHz, double WidthHz, double Power, double RelativePower, bool IsMains);

/// <summary>One channel of the montage: an input, less another input or the mean of a set.</summary>
public sealed record PlannedChannel
{
    /// <summary>A1-A2 when bipolar, else the contact's name.</summary>
    public required string Name { get; init; }

    /// <summary>The contacts that it stands for: one, or two when bipolar.</summary>
    public required IReadOnlyList<string> Contacts { get; init; }

    public string? Electrode { get; init; }

    /// <summary>Of its first contact, along the electrode.</summary>
    public int? Number { get; init; }

    /// <summary>An index into the recording's channels.</summary>
    public required int Input { get; init; }

    /// <summary>An index into <see cref="CleaningPlan.References"/>; null to use the input as recorded.</summary>
    public int? Reference { get; init; }

    /// <summary>Why it is left out of this segment; null when good.</summary>
    public string? BadReason { get; init; }

    /// <summary>A doubt that does not rule it out.</summary>
    public string? Caution { get; init; }

    public IReadOnlyList<Notch> Notches { get; init; } = [];

    /// <summary>
    /// Where a contact of it is flat, clipped or missing, in order. Nothing is sought there, and rates leave it out.
    /// </summary>
    public IReadOnlyList<TimeRange> Dead { get; init; } = [];

    public bool IsGood => BadReason is null;

    /// <summary>How much of a time is not dead.</summary>
    public double LiveSeconds(TimeRange time) => time.Seconds - Dead.Sum(dead => dead.Clip(time).Seconds);
}

/// <summary>A contact that is flat, saturated or disconnected in a segment.</summary>
public sealed record BadContact(string Name, string Reason);

/// <summary>
/// How to read one segment clean. Readers apply it as they read, so no second copy of the signal exists.
/// </summary>
public sealed record CleaningPlan
{
    /// <summary>Raise it whenever the same signal and settings give another plan.</summary>
    public const int Version = 1;

    /// <summary>In words, such as "bipolar along each electrode".</summary>
    public required string Montage { get; init; }

    /// <summary>
    /// Bad ones too, in order of electrode and contact. The same names in every segment of a recording.
    /// </summary>
    public required IReadOnlyList<PlannedChannel> Channels { get; init; }

    /// <summary>Sets of inputs whose mean a channel subtracts; one input for a bipolar channel.</summary>
    public required IReadOnlyList<IReadOnlyList<int>> References { get; init; }

    public IReadOnlyList<BadContact> BadContacts { get; init; } = [];

    /// <summary>50 or 60; null when no mains shows, or denoising is off.</summary>
    public double? MainsHz { get; init; }

    /// <summary>Where tones were sought; null when denoising is off.</summary>
    public Band? Scanned { get; init; }

    /// <summary>Worded alike in every segment, so that repeats can be dropped.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
