using SozMap.Contracts.Analyses;
using SozMap.Contracts.Ictal;
using SozMap.Pipeline;
using SozMap.SozStatistics.Methods.Counting;
using SozMap.Storage;

namespace SozMap.SozStatistics.Consumers;

internal static class SegmentResults
{
    private const int ReadAhead = 4;

    /// <summary>Hands over the segments' stored results in order, while the next few are read.</summary>
    public static async Task ReadResultsAsync(
        this IArtefactStore store,
        Analysis analysis,
        IReadOnlyList<Segment> segments,
        Action<SegmentResult> add,
        CancellationToken cancellation
    )
    {
        var reading = new Queue<Task<SegmentResult>>();
        for (var next = 0; next < segments.Count || reading.Count > 0; )
        {
            while (next < segments.Count && reading.Count < ReadAhead)
            {
                var segment = segments[next++];
                reading.Enqueue(Task.Run(() => ReadAsync(store, analysis, segment, cancellation), cancellation));
            }
            add(await reading.Dequeue());
        }
    }

    private static async Task<SegmentResult> ReadAsync(
        IArtefactStore store,
        Analysis analysis,
        Segment segment,
        CancellationToken cancellation
    ) =>
        new(
            segment,
            await store.GetPlanAsync(analysis, segment, cancellation),
            segment.IsForDetection ? await store.GetEventsAsync(analysis, segment, cancellation) : null,
            segment.Purpose == SegmentPurpose.Seizure
                ? await store.GetSeizureResultAsync(analysis, segment, cancellation)
                : null
        )
        {
            Values = await store.GetChannelValuesAsync(analysis, segment, cancellation),
        };
}
