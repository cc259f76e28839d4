using SozMap.Contracts.Analyses;
using SozMap.Contracts.Findings;
using SozMap.Signal;
using SozMap.SozStatistics.Methods.Counting;
using SozMap.SozStatistics.Methods.Scoring;
using SozMap.Storage;

namespace SozMap.SozStatistics.Consumers;

/// <summary>Rankings on request, from the segments finished so far. Asking again reads only the results that are new.</summary>
internal sealed class RunningRankings(IArtefactStore store, AnalysisCache analyses, Workers workers)
{
    private readonly Recent<Gathered> recent = new(32);

    public async Task<CurrentRanking> CurrentAsync(AnalysisRef reference, CancellationToken cancellation)
    {
        if (await store.FindJsonAsync<AnalysisFindings>(AnalysisFindings.Key(reference), cancellation) is { } findings)
            return new(findings.Ranking, IsFinal: true);
        return new(await RankAsync(reference, (gathered, analysis) => gathered.Ranking ??= new Ranker(gathered.Evidence, analysis.Settings).Rank(), cancellation), IsFinal: false);
    }

    public async Task<ConfirmedRanking> ConfirmedAsync(RankConfirmedEvents request, CancellationToken cancellation) =>
        new(await RankAsync(request.Analysis, (gathered, analysis) => new Ranker(gathered.Evidence.With(request.Events), analysis.Settings).Rank(), cancellation));

    private Task<Ranking?> RankAsync(AnalysisRef reference, Func<Gathered, Analysis, Ranking> rank, CancellationToken cancellation) =>
        recent.UseAsync<Ranking?>(reference, async gathered =>
        {
            var (fresh, marks) = (new List<Segment>(), 0);
            await foreach (var key in store.KeysAsync(AnalysisFindings.TallyPrefix(reference), cancellation))
            {
                marks++;
                if (gathered.Marks.Add(key))
                    fresh.Add(await store.GetJsonAsync<Segment>(key, cancellation));
            }
            if (marks == 0)
                return null;
            var analysis = await analyses.GetAsync(reference, cancellation);
            await store.ReadResultsAsync(analysis, fresh, result => gathered.Evidence.Add(result), cancellation);
            gathered.Ranking = fresh.Count == 0 ? gathered.Ranking : null;
            return await workers.RunAsync(() => rank(gathered, analysis), cancellation);
        }, cancellation);

    private sealed class Gathered
    {
        public HashSet<string> Marks { get; } = [];

        public Evidence Evidence { get; } = new();

        public Ranking? Ranking { get; set; }
    }
}
