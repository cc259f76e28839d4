using SozMap.Contracts.Analyses;
using SozMap.Contracts.Cleaning;
using SozMap.Contracts.Events;
using SozMap.Methods;
using SozMap.Storage;

namespace SozMap.Pipeline;

/// <summary>Reads what the methods stored for a segment.</summary>
public static class StoredWork
{
    public static Task<bool> PutPlanAsync(
        this IArtefactStore store,
        Analysis analysis,
        Segment segment,
        CleaningPlan plan,
        CancellationToken cancellation
    ) => store.PutOftenReadAsync(WorkKeys.Plan(analysis, segment), plan, cancellation);

    public static async Task<CleaningPlan> GetPlanAsync(
        this IArtefactStore store,
        Analysis analysis,
        Segment segment,
        CancellationToken cancellation
    )
    {
        var key = WorkKeys.Plan(analysis, segment);
        return await store.FindOftenAsync<CleaningPlan>(key, cancellation) ?? throw new MissingArtefactException(key);
    }

    /// <summary>Of all detectors, in the order in which they were chosen; null until all are stored.</summary>
    public static async Task<SegmentEvents?> FindEventsAsync(
        this IArtefactStore store,
        Analysis analysis,
        Segment segment,
        CancellationToken cancellation
    )
    {
        var keys = analysis.Work is null
            ? [WorkKeys.ReleasedEvents(analysis, segment)]
            : Detectors(analysis).Select(detector => WorkKeys.Result(analysis, segment, detector));
        var parts = new List<SegmentEvents>();
        foreach (var key in keys)
        {
            if (await store.FindBlobAsync(key, cancellation) is not { } bytes)
                return null;
            parts.Add(SegmentEvents.Parse(bytes));
        }
        return Join(parts);
    }

    public static async Task<SegmentEvents> GetEventsAsync(
        this IArtefactStore store,
        Analysis analysis,
        Segment segment,
        CancellationToken cancellation
    ) =>
        await store.FindEventsAsync(analysis, segment, cancellation)
        ?? throw new MissingArtefactException(WorkKeys.Plan(analysis, segment) + "'s events");

    /// <summary>Of the markers that run on this segment.</summary>
    public static async Task<List<ChannelValues>> GetChannelValuesAsync(
        this IArtefactStore store,
        Analysis analysis,
        Segment segment,
        CancellationToken cancellation
    )
    {
        var values = new List<ChannelValues>();
        foreach (var planned in analysis.Work?.Methods ?? [])
        {
            if (planned.RunsOn(segment.Purpose) && MethodList.Find(planned.Name) is MarkerMethod)
            {
                var key = WorkKeys.Result(analysis, segment, planned);
                values.Add(await store.GetJsonAsync<ChannelValues>(key, cancellation));
            }
        }
        return values;
    }

    internal static SegmentEvents Join(IReadOnlyList<SegmentEvents> parts) =>
        new([.. parts.SelectMany(part => part.Runs)], [.. parts.SelectMany(part => part.Warnings)]);

    private static IEnumerable<PlannedMethod> Detectors(Analysis analysis) =>
        analysis.Work!.Methods.Where(method => method.Scope == MethodScope.InterictalAndPeriIctal);
}
