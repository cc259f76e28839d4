using SozMap.Cases;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Findings;
using SozMap.Pipeline;
using SozMap.Signal;
using SozMap.SozStatistics.Methods.Counting;
using SozMap.SozStatistics.Methods.Scoring;
using SozMap.Storage;
using SozMap.Timeline;

namespace SozMap.SozStatistics.Consumers;

/// <summary>Rankings on request, from the segments finished so far. Asking again reads only the results that are new.</summary>
internal sealed class RunningRankings(IArtefactStore store, AnalysisCache analyses, Workers workers)
{
    private readonly Recent<Gathered> recent = new(32);

    public async Task<CurrentRanking> CurrentAsync(AnalysisRef reference, CancellationToken cancellation)
    {
        if (await store.FindJsonAsync<AnalysisFindings>(AnalysisFindings.Key(reference), cancellation) is { } findings)
            return new(findings.Ranking, IsFinal: true);
        return new(
            await RankAsync(
                reference,
                (gathered, analysis) => gathered.Ranking ??= new Ranker(gathered.Evidence, analysis.Settings).Rank(),
                cancellation
            ),
            IsFinal: false
        );
    }

    public async Task<ConfirmedRanking> ConfirmedAsync(RankConfirmedEvents request, CancellationToken cancellation) =>
        new(
            await RankAsync(
                request.Analysis,
                (gathered, analysis) => new Ranker(gathered.Evidence.With(request.Events), analysis.Settings).Rank(),
                cancellation
            )
        );

    private Task<Ranking?> RankAsync(
        AnalysisRef reference,
        Func<Gathered, Analysis, Ranking> rank,
        CancellationToken cancellation
    ) =>
        recent.UseAsync<Ranking?>(
            reference,
            async gathered =>
            {
                var finished = new List<Segment>();
                await foreach (var key in store.KeysAsync(Completion.MarkPrefix(reference), cancellation))
                    finished.Add(
                        gathered.Marks.GetValueOrDefault(key)
                            ?? (gathered.Marks[key] = await store.GetJsonAsync<Segment>(key, cancellation))
                    );
                if (finished.Count == 0)
                    return null;
                var analysis = await analyses.GetAsync(reference, cancellation);
                gathered.Manifest ??= await store.FindJsonAsync<Manifest>(Keys.Manifest(reference), cancellation);
                var standing = gathered.Manifest?.Segments.Intersect(finished).ToList()
                    ?? StandingSegments.Of(
                        finished,
                        await store.GetTimelineAsync(analysis, cancellation),
                        analysis.Settings.Ictal
                    );
                if (!gathered.Read.IsSubsetOf(standing))
                {
                    gathered.Read = [];
                    gathered.Evidence = new();
                    gathered.Ranking = null;
                }

                var fresh = standing.FindAll(gathered.Read.Add);
                await store.ReadResultsAsync(analysis, fresh, result => gathered.Evidence.Add(result), cancellation);
                gathered.Ranking = fresh.Count == 0 ? gathered.Ranking : null;
                return await workers.RunAsync(() => rank(gathered, analysis), cancellation);
            },
            cancellation
        );

    private sealed class Gathered
    {
        public Dictionary<string, Segment> Marks { get; } = [];

        public Manifest? Manifest { get; set; }

        /// <summary>The segments that are in the evidence.</summary>
        public HashSet<Segment> Read { get; set; } = [];

        public Evidence Evidence { get; set; } = new();

        public Ranking? Ranking { get; set; }
    }
}
