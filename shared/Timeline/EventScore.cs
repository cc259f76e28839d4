using SozMap.Contracts;

namespace SozMap.Timeline;

/// <summary>Detected seizures against marked ones, by the event scoring of SzCORE (Dan 2024) with its default rules.</summary>
public sealed record EventScore(int Marked, int Found, int False)
{
    private const double JoinedBelowSeconds = 90;
    private const double LongestSeconds = 300;
    private const double EarlySeconds = 30;
    private const double LateSeconds = 60;

    /// <summary>Both are times of one recording, in any order.</summary>
    public static EventScore Of(IEnumerable<TimeRange> marked, IEnumerable<TimeRange> detected)
    {
        var detections = Events(detected);
        var spans = Events(marked)
            .ConvertAll(time => new TimeRange(time.StartSeconds - EarlySeconds, time.EndSeconds + LateSeconds));
        var found = spans.FindAll(span => detections.Exists(span.Overlaps));
        return new(spans.Count, found.Count, detections.Count(time => !found.Exists(time.Overlaps)));
    }

    public EventScore Plus(EventScore other) => new(Marked + other.Marked, Found + other.Found, False + other.False);

    /// <summary>Joins what lies close together, and then cuts what is long.</summary>
    private static List<TimeRange> Events(IEnumerable<TimeRange> times)
    {
        var joined = new List<TimeRange>();
        foreach (var time in TimeRanges.Unite(times))
        {
            if (joined is [.., var last] && time.StartSeconds - last.EndSeconds < JoinedBelowSeconds)
                joined[^1] = last with { EndSeconds = time.EndSeconds };
            else
                joined.Add(time);
        }
        var events = new List<TimeRange>();
        foreach (var time in joined)
        {
            for (var start = time.StartSeconds; start < time.EndSeconds; start += LongestSeconds)
                events.Add(new(start, Math.Min(start + LongestSeconds, time.EndSeconds)));
        }
        return events;
    }
}
