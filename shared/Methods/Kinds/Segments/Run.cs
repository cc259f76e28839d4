using System.Runtime.CompilerServices;
using SozMap.Signal;

namespace SozMap.Methods;

/// <summary>Consecutive samples, the end not included.</summary>
public sealed record Run(int Start, int End)
{
    public int Length => End - Start;

    /// <summary>
    /// The runs above <paramref name="edge"/> that somewhere exceed <paramref name="peak"/> and are at least so long.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<Run> Above(ReadOnlySpan<float> values, float peak, float edge, double shortest = 0)
    {
        var runs = new List<Run>();
        for (
            var end = 0;
            end + Kernels.Best.FirstAbove(values[end..], Math.Max(peak, edge)) is var start && start < values.Length;

        )
        {
            for (end = start; end < values.Length && values[end] > edge; )
                end++;
            while (start > 0 && values[start - 1] > edge)
                start--;
            if (end - start >= shortest)
                runs.Add(new(start, end));
        }
        return runs;
    }

    /// <summary>Joins runs that lie fewer than so many samples apart.</summary>
    public static List<Run> Merge(List<Run> runs, double gap)
    {
        var merged = new List<Run>();
        foreach (var run in runs)
        {
            if (merged.Count > 0 && run.Start - merged[^1].End < gap)
                merged[^1] = merged[^1] with { End = run.End };
            else
                merged.Add(run);
        }
        return merged;
    }
}
