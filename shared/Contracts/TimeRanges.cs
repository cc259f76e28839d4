namespace SozMap.Contracts;

/// <summary>Sets of time, as ordered ranges that don't touch.</summary>
public static class TimeRanges
{
    public static List<TimeRange> Unite(IEnumerable<TimeRange> ranges)
    {
        var united = new List<TimeRange>();
        foreach (var range in ranges.Where(range => range.Seconds > 0).OrderBy(range => range.StartSeconds))
        {
            if (united.Count > 0 && range.StartSeconds <= united[^1].EndSeconds)
                united[^1] = new(united[^1].StartSeconds, Math.Max(united[^1].EndSeconds, range.EndSeconds));
            else
                united.Add(range);
        }
        return united;
    }

    /// <param name="kept">In order, without overlaps.</param>
    /// <param name="removed">In any order.</param>
    public static List<TimeRange> Subtract(IEnumerable<TimeRange> kept, IEnumerable<TimeRange> removed)
    {
        var holes = Unite(removed);
        var left = new List<TimeRange>();
        var first = 0;
        foreach (var range in kept)
        {
            var start = range.StartSeconds;
            while (first < holes.Count && holes[first].EndSeconds <= start)
                first++;
            for (var i = first; i < holes.Count && holes[i].StartSeconds < range.EndSeconds; i++)
            {
                if (holes[i].StartSeconds > start)
                    left.Add(new(start, holes[i].StartSeconds));
                start = holes[i].EndSeconds;
            }
            if (start < range.EndSeconds)
                left.Add(new(start, range.EndSeconds));
        }
        return left;
    }
}
