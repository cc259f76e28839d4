namespace SozMap.Contracts.Recordings;

/// <summary>A note on the recording. <c>FromBids</c> is true for a row of a BIDS events table.</summary>
public sealed record Annotation(double OnsetSeconds, double DurationSeconds, string Text, bool FromBids = false);

/// <summary>Samples without a gap. Stored time counts only samples; a recording's time counts the gaps too.</summary>
public sealed record Stretch(TimeRange Time, double StoredStartSeconds)
{
    public double ToStored(double seconds) => seconds - Time.StartSeconds + StoredStartSeconds;

    public TimeRange ToStored(TimeRange range) => new(ToStored(range.StartSeconds), ToStored(range.EndSeconds));
}

/// <summary>
/// All that is known of a recording but its samples. It holds no name, date or path, and may leave the site.
/// </summary>
public sealed record RecordingInfo
{
    public required string Format { get; init; }

    public required IReadOnlyList<ChannelInfo> Channels { get; init; }

    /// <summary>In order of time; the first starts at 0.</summary>
    public required IReadOnlyList<Stretch> Stretches { get; init; }

    public IReadOnlyList<Annotation> Annotations { get; init; } = [];

    /// <summary>The mains frequency, if the file or a sidecar states it.</summary>
    public double? MainsHz { get; init; }

    /// <summary>From the first sample to the last, gaps included.</summary>
    public double Seconds => Stretches.Count == 0 ? 0 : Stretches[^1].Time.EndSeconds;

    public double StoredSeconds => Stretches.Count == 0 ? 0 : Stretches[^1].ToStored(Seconds);

    /// <summary>The stretch that holds a time, or null in a gap.</summary>
    public Stretch? StretchAt(double seconds)
    {
        int low = 0,
            high = Stretches.Count - 1;
        while (low <= high)
        {
            var middle = (low + high) / 2;
            if (Stretches[middle].Time.Contains(seconds))
                return Stretches[middle];
            (low, high) = seconds < Stretches[middle].Time.StartSeconds ? (low, middle - 1) : (middle + 1, high);
        }
        return null;
    }
}
