using SozMap.Contracts;
using SozMap.Contracts.Recordings;

namespace SozMap.Formats.Reading;

/// <summary>Collects where a recording resumes after a pause, and turns that into stretches.</summary>
internal sealed class StretchCollector
{
    public const int MostGaps = 1_000_000;

    /// <summary>Less than any sample lasts, and more than rounding leaves.</summary>
    private const double CrumbSeconds = 1e-7;

    private readonly List<(double Stored, double Time)> starts = [(0, 0)];

    public double StoredSeconds { get; set; }

    /// <summary>Whether any gap has a length.</summary>
    public bool HasPauses => starts[^1].Time - starts[^1].Stored > CrumbSeconds;

    /// <summary>
    /// The sample at this stored time was recorded at that time. Time never runs back: an earlier one only marks a cut.
    /// </summary>
    public void Resume(double storedSeconds, double seconds)
    {
        if (storedSeconds <= starts[^1].Stored || !double.IsFinite(seconds))
            return;
        if (starts.Count > MostGaps)
            throw TooManyGaps();
        starts.Add((storedSeconds, Math.Max(seconds, ToTime(storedSeconds))));
    }

    /// <summary>Samples are missing here, for nobody knows how long.</summary>
    public void Cut(double storedSeconds) => Resume(storedSeconds, 0);

    /// <summary>Cuts at stored times in any order, among the gaps that are known.</summary>
    public void Split(IEnumerable<double> storedSeconds)
    {
        var cuts = storedSeconds
            .Distinct()
            .Where(stored => SecondsToEdge(stored) > CrumbSeconds)
            .Select(stored => (stored, ToTime(stored)))
            .ToList();
        starts.AddRange(cuts);
        starts.Sort();
    }

    public double ToTime(double storedSeconds)
    {
        var (stored, time) = starts[IndexOf(storedSeconds)];
        return time + (storedSeconds - stored);
    }

    /// <summary>A time inside a gap gives the first sample after it.</summary>
    public double ToStored(double seconds)
    {
        var index = Sorted.LastAtMost(starts, seconds, start => start.Time);
        var stored = starts[index].Stored + (seconds - starts[index].Time);
        return index + 1 < starts.Count ? Math.Min(stored, starts[index + 1].Stored) : stored;
    }

    /// <summary>The length of the gaps between two stored times, without any at either end.</summary>
    public double PausedWithin(double fromStored, double toStored)
    {
        var first = starts[IndexOf(fromStored)];
        var last = starts[IndexOf(Math.Max(fromStored, toStored - CrumbSeconds))];
        return last.Time - last.Stored - (first.Time - first.Stored);
    }

    /// <summary>To the nearest gap or end. It is negative outside the recording.</summary>
    public double SecondsToEdge(double storedSeconds)
    {
        var index = IndexOf(storedSeconds);
        var end = index + 1 < starts.Count ? Math.Min(starts[index + 1].Stored, StoredSeconds) : StoredSeconds;
        return Math.Min(storedSeconds - starts[index].Stored, end - storedSeconds);
    }

    public static InvalidDataException TooManyGaps() => new($"it has more than {MostGaps} gaps, which is the limit");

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

    private int IndexOf(double storedSeconds) =>
        Sorted.LastAtMost(starts, storedSeconds + CrumbSeconds, start => start.Stored);
}
