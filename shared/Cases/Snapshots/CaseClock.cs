using SozMap.Contracts.Analyses;
using SozMap.Timeline;

namespace SozMap.Cases;

/// <param name="Recording">Of the case.</param>
/// <param name="ClockSeconds">Its start, from the midnight before the first; null when its file does not say.</param>
public sealed record PlacedRecording(CaseRecording Recording, double? ClockSeconds);

/// <summary>A case's recordings on one clock, from what the log knows of them.</summary>
/// <param name="Recordings">In order of start.</param>
/// <param name="Warnings">About those whose day is not known.</param>
public sealed record CaseClock(IReadOnlyList<PlacedRecording> Recordings, IReadOnlyList<string> Warnings)
{
    public static CaseClock Of(IEnumerable<CaseRecording> arrived)
    {
        var all = arrived.ToList();
        var byKey = all.ToDictionary(recording => recording.Key);
        var order = StayOrder.Of(all.Select(WithoutChannels));
        return new(
            [.. order.Recordings.Select(one => new PlacedRecording(byKey[one.Id], one.ClockSeconds))],
            order.Warnings
        );
    }

    private static RecordingEntry WithoutChannels(CaseRecording recording) =>
        new(
            0,
            recording.Key,
            new()
            {
                Format = "",
                Channels = [],
                Stretches = [new(new(0, recording.Outline.Seconds), 0)],
            },
            recording.Outline.ClockSeconds,
            []
        )
        {
            Origin = recording.Origin,
        };
}
