using SozMap.Contracts.Analyses;

namespace SozMap.Storage;

/// <summary>Every message names an analysis, whose request never changes: this keeps the recent ones parsed.</summary>
public sealed class AnalysisCache(IArtefactStore store)
{
    private const int Capacity = 64;
    private readonly Dictionary<AnalysisRef, Analysis> recent = [];

    public async Task<Analysis> GetAsync(AnalysisRef reference, CancellationToken cancellation)
    {
        lock (recent)
        {
            if (recent.TryGetValue(reference, out var known))
                return known;
        }
        return Remember(await store.GetJsonAsync<Analysis>(Keys.Request(reference), cancellation));
    }

    public async Task PutAsync(Analysis analysis, CancellationToken cancellation)
    {
        if (await store.PutJsonAsync(Keys.Request(analysis.Ref), analysis, cancellation))
            Remember(analysis);
    }

    private Analysis Remember(Analysis analysis)
    {
        lock (recent)
        {
            if (recent.Count >= Capacity)
                recent.Clear();
            return recent[analysis.Ref] = analysis;
        }
    }
}
