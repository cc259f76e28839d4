using SozMap.Contracts.Analyses;
using SozMap.Storage;

namespace SozMap.Cases;

/// <summary>Every message names an analysis, whose request never changes: this keeps the recent ones parsed.</summary>
public sealed class AnalysisCache(IArtefactStore store)
{
    private readonly RecentValues<AnalysisRef, FeedState> recent = new(256);

    /// <summary>The request. A live feed's recording is as it has grown so far, or as it ended.</summary>
    public async Task<Analysis> GetAsync(AnalysisRef reference, CancellationToken cancellation)
    {
        var state = recent.Find(reference)
            ?? recent.Set(
                reference,
                FeedState.Of(await store.GetJsonAsync<Analysis>(Keys.Request(reference), cancellation))
            );
        return state.Ended
            ? state.Analysis
            : recent.Set(reference, await new FeedLog(store, reference).RefreshAsync(state, cancellation)).Analysis;
    }

    public async Task PutAsync(Analysis analysis, CancellationToken cancellation)
    {
        if (await store.PutJsonAsync(Keys.Request(analysis.Ref), analysis, cancellation))
            recent.Set(analysis.Ref, FeedState.Of(analysis));
    }
}
