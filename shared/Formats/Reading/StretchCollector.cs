using SozMap.Contracts;
using SozMap.Contracts.Recordings;

namespace SozMap.Formats.Reading;

/// <summary>Collects where a recording resumes after a pause, and turns that into stretches.</summary>
internal sealed class StretchCollector
{
    private const int MostGaps = 1_000_000;
    private readonly List<(double Stored, double Time)> starts = [(0, 0)];

    public double StoredSeconds { get; set; }

    /// <summary>The sample at this stored time was recorded at that time. Time never runs back: an earlier one only marks a cut.</summary>
    public void Resume(double storedSeconds, double seconds)
    {
        if (storedSeconds <= starts[^1].Stored || !double.IsFinite(seconds))
            return;
        if (starts.Count > MostGaps)
            throw new InvalidDataException($"it has more than {MostGaps} gaps, which is the limit");
        starts.Add((storedSeconds, Math.Max(seconds, ToTime(storedSeconds))));
    }

    /// <summary>Samples are missing here, for nobody knows how long.</summary>
    public void Cut(double storedSeconds) => Resume(storedSeconds, 0);

    public double ToTime(double storedSeconds)
    {
        var index = starts.BinarySearch((storedSeconds, double.PositiveInfinity));
        var (stored, time) = starts[Math.Max(0, ~index - 1)];
        return time + (storedSeconds - stored);
    }

    public StretchCollector Copy()
    {
        var copy = new StretchCollector { StoredSeconds = StoredSeconds };
        copy.starts.AddRange(starts.Skip(1));
        return copy;
    }

    public List<Stretch> Stretches() =>
        [
            .. starts
                .TakeWhile(start => start.Stored < StoredSeconds)
                .Select(
                    (start, index) =>
                    {
                        var end =
                            index + 1 < starts.Count
                                ? Math.Min(starts[index + 1].Stored, StoredSeconds)
                                : StoredSeconds;
                        return new Stretch(new TimeRange(start.Time, start.Time + (end - start.Stored)), start.Stored);
                    }
                ),
        ];
}
