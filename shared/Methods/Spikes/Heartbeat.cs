namespace SozMap.Methods.Spikes;

/// <summary>
/// Finds what may be the heart among a channel's peaks: one height, at a pace that changes little from beat to beat,
/// for most of the time.
/// </summary>
internal static class Heartbeat
{
    private const double ShortestSeconds = 0.33;
    private const double LongestSeconds = 1.6;

    /// <summary>From one interval to the next.</summary>
    private const double PaceChange = 0.12;

    private const double HeightRatio = 1.8;
    private const int FewestBeats = 6;

    /// <summary>Of the time. Runs of spikes may be even, but they pause.</summary>
    private const double LeastCover = 0.5;

    /// <summary>The times of the peaks that beat evenly, for a trace that starts at a time.</summary>
    public static double[] Find(SpikeBands bands, List<int> peaks, double startSeconds)
    {
        var totalSeconds = (double)bands.Samples / StandardTrace.RateHz;

        // Every other beat may be hidden.
        if (peaks.Count < Math.Max(FewestBeats, LeastCover * totalSeconds / LongestSeconds / 2))
            return [];
        double[] seconds = [.. peaks.Select(SpikeBands.SecondsOf)];
        var beats = Mark(seconds, [.. peaks.Select(bands.Height)], totalSeconds);
        return [.. seconds.Where((_, i) => beats[i]).Select(time => startSeconds + time)];
    }

    /// <summary>Marks the peaks that are beats. They come in order of time.</summary>
    private static bool[] Mark(double[] seconds, float[] heights, double totalSeconds)
    {
        var beats = new bool[seconds.Length];
        var covered = 0.0;
        var coveredUntil = 0.0;
        for (var first = 0; first < seconds.Length; first++)
        {
            for (
                var second = first + 1;
                !beats[first] && second < seconds.Length && seconds[second] - seconds[first] <= LongestSeconds;
                second++
            )
            {
                if (
                    seconds[second] - seconds[first] < ShortestSeconds
                    || !Alike(heights[first], heights[second])
                    || Follow(first, second) is not { Count: >= FewestBeats } chain
                )
                    continue;
                chain.ForEach(beat => beats[beat] = true);
                covered += Math.Max(0, seconds[chain[^1]] - Math.Max(coveredUntil, seconds[first]));
                coveredUntil = Math.Max(coveredUntil, seconds[chain[^1]]);
            }
        }

        // Among dense spikes, some always happen to fall on a beat.
        return covered >= LeastCover * totalSeconds && IsSteady() ? beats : new bool[seconds.Length];

        List<int> Follow(int first, int second)
        {
            var chain = new List<int> { first, second };
            var interval = seconds[second] - seconds[first];
            for (
                var next = second + 1;
                next < seconds.Length && seconds[next] - seconds[chain[^1]] < interval * (2 + PaceChange);
                next++
            )
            {
                // One beat may hide under a spike or the background.
                var gap = seconds[next] - seconds[chain[^1]];
                var steps = Math.Round(gap / interval);
                if (
                    steps < 1
                    || Math.Abs(gap - (steps * interval)) > PaceChange * interval
                    || !Alike(heights[next], heights[chain[^1]])
                )
                    continue;
                interval = (interval + (gap / steps)) / 2;
                chain.Add(next);
            }
            return chain;
        }

        bool IsSteady()
        {
            var times = seconds.Where((_, index) => beats[index]).ToArray();
            var even = Enumerable
                .Range(2, times.Length - 2)
                .Count(i =>
                    Math.Abs(times[i] - (2 * times[i - 1]) + times[i - 2]) <= PaceChange * (times[i] - times[i - 1])
                );
            return even >= 0.6 * times.Length;
        }
    }

    private static bool Alike(float a, float b) => Math.Max(a, b) < HeightRatio * Math.Min(a, b);
}
