using SozMap.Cases;
using SozMap.Contracts.Analyses;
using SozMap.Storage;

namespace SozMap.Reporting.Web.Viewer;

/// <summary>Keeps the analyses that people have open, so that a page costs only its samples.</summary>
internal sealed class AnalysisViews(IArtefactStore store, AnalysisCache analyses, Catalog catalog)
{
    private readonly RecentValues<AnalysisRef, AnalysisView> recent = new(6);
    private readonly RecentValues<string, CutSegment> cuts = new(20_000);

    public async Task<AnalysisView> OpenAsync(AnalysisRef reference, CancellationToken cancellation)
    {
        if (recent.Find(reference) is { } known)
            return known;
        if (await catalog.KindAsync(reference, cancellation) == AnalysisKind.Localization)
            throw new Refusal(
                404,
                "This is a localization of contacts, and has no signal. Open an analysis of recordings."
            );
        var finished = await catalog.IsFinishedAsync(reference, cancellation);
        var analysis = await analyses.GetAsync(reference, cancellation);
        if (await store.FindJsonAsync<Manifest>(Keys.Manifest(reference), cancellation) is not { } manifest)
            return new(store, analysis, await CutSoFarAsync(reference, cancellation));
        var view = new AnalysisView(store, analysis with { Recordings = manifest.Recordings }, manifest.Segments);
        return finished ? recent.Set(reference, view) : view;
    }

    private async Task<List<Segment>> CutSoFarAsync(AnalysisRef feed, CancellationToken cancellation)
    {
        var segments = new List<Segment>();
        await foreach (var key in store.KeysAsync(ProgressKeys.Cut(feed), cancellation))
            segments.Add(
                (cuts.Find(key) ?? cuts.Set(key, await store.GetJsonAsync<CutSegment>(key, cancellation))).Segment
            );
        return segments;
    }
}
