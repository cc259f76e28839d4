using System.Text.Json.Serialization;

namespace SozMap.Contracts;

/// <summary>
/// Seconds from a recording's first sample, gaps included. The start belongs to it and the end does not.
/// </summary>
public readonly record struct TimeRange(double StartSeconds, double EndSeconds)
{
    [JsonIgnore]
    public double Seconds => EndSeconds - StartSeconds;

    public bool Contains(double seconds) => seconds >= StartSeconds && seconds < EndSeconds;

    public bool Overlaps(TimeRange other) => StartSeconds < other.EndSeconds && other.StartSeconds < EndSeconds;

    public TimeRange Widen(double seconds) => new(StartSeconds - seconds, EndSeconds + seconds);

    public TimeRange Later(double seconds) => new(StartSeconds + seconds, EndSeconds + seconds);

    /// <summary>The part inside <paramref name="bounds"/>, of zero length if there is none.</summary>
    public TimeRange Clip(TimeRange bounds) =>
        new(
            Math.Clamp(StartSeconds, bounds.StartSeconds, bounds.EndSeconds),
            Math.Clamp(EndSeconds, bounds.StartSeconds, bounds.EndSeconds)
        );
}
