using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Pipeline;
using SozMap.Storage;

namespace SozMap.Cases;

/// <summary>
/// The segments that a case's last report has finished for the next. They count as done without a message each, so
/// the hundredth file queues no more work than the tenth.
/// </summary>
public static class InheritedWork
{
    /// <summary>Stores and gives their names. Call it before any segment of the manifest is queued.</summary>
    public static async Task<HashSet<string>> InheritAsync(
        this IArtefactStore store,
        AnalysisCache analyses,
        Analysis analysis,
        IReadOnlyList<Segment> segments,
        CancellationToken cancellation
    )
    {
        var note = await store.FindJsonAsync<SnapshotNote>(SnapshotNote.Key(analysis.Ref), cancellation);
        if (note?.Previous is not { } id)
            return [];
        var previous = await analyses.GetAsync(analysis.Ref with { Id = id }, cancellation);
        if (previous.Work is null || Json.Digest(previous.Work) != Json.Digest(analysis.Work))
            return [];
        var manifest = await store.GetJsonAsync<Manifest>(Keys.Manifest(previous.Ref), cancellation);
        var done = manifest.Segments.Select(segment => WorkOf(previous, segment)).ToHashSet();
        string[] names = [.. segments.Where(one => done.Contains(WorkOf(analysis, one))).Select(one => one.Name)];
        await store.PutJsonAsync(Key(analysis.Ref), names, cancellation);
        return [.. names];
    }

    /// <summary>Their names; null when the analysis has inherited nothing so far.</summary>
    public static async Task<HashSet<string>?> FindInheritedAsync(
        this IArtefactStore store,
        AnalysisRef analysis,
        CancellationToken cancellation
    ) => await store.FindOftenAsync<string[]>(Key(analysis), cancellation) is { } names ? [.. names] : null;

    private static string Key(AnalysisRef analysis) => Keys.Of(analysis) + "inherited";

    private static string WorkOf(Analysis analysis, Segment segment) =>
        $"{WorkKeys.Plan(analysis, segment)} {segment.Purpose} {segment.EpisodeDigest}";
}
