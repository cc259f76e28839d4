namespace SozMap.Contracts.Events;

/// <summary>A marker's value on one channel in one segment.</summary>
/// <param name="Channel">An index into the channels of the segment's cleaning plan.</param>
/// <param name="Value">In the marker's unit.</param>
/// <param name="Weight">What it counts for in a mean over segments: the seconds that it was measured on.</param>
public readonly record struct ChannelValue(int Channel, double Value, double Weight);

/// <summary>One marker's work on one segment. A channel on which it could not be measured has no value.</summary>
public sealed record ChannelValues(string Marker, IReadOnlyList<ChannelValue> Values, IReadOnlyList<string> Warnings);
