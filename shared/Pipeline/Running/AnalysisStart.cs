using System.Runtime.CompilerServices;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Cleaning;
using SozMap.Methods;
using SozMap.Storage;
using SozMap.Timeline;

namespace SozMap.Pipeline;

/// <summary>The work to hand out next.</summary>
/// <param name="Segments">The survey's unfinished tiles, or all of the manifest's segments.</param>
/// <param name="IsSurvey">Start the analysis again once the tiles are finished.</param>
public sealed record NextWork(IReadOnlyList<Segment> Segments, bool IsSurvey);

/// <summary>
/// The two passes of an analysis whose recordings are complete: first the survey, and then the segments that are
/// planned from the timeline. Which one is due is read from the store, so a start can be repeated at any time.
/// </summary>
public static class AnalysisStart
{
    public static async Task<NextWork> NextAsync(
        IArtefactStore store,
        Analysis analysis,
        CancellationToken cancellation
    )
    {
        var reference = analysis.Ref;
        if (await store.FindJsonAsync<Manifest>(Keys.Manifest(reference), cancellation) is { } stored)
            return new(stored.Segments, IsSurvey: false);

        var survey = SurveyFindings.None;
        if (Planner.Surveys(analysis).Count > 0)
        {
            var tiles = Planner.PlanProvisionally(analysis, complete: true).Tiles;
            await store.PutJsonAsync(Keys.SurveyTiles(reference), tiles.ToArray(), cancellation);
            var unfinished = new List<Segment>();
            foreach (var tile in tiles)
            {
                if (!await IsSurveyedAsync(store, analysis, tile, cancellation))
                    unfinished.Add(tile);
            }
            if (unfinished.Count > 0)
                return new(unfinished, IsSurvey: true);
            survey = new(await ConcludeAsync(store, analysis, tiles, cancellation), [])
            {
                SoughtSeizures = Planner.Surveys(analysis).Exists(method => method.SeeksSeizures),
            };
        }

        var timeline = TimelineReader.Read(Stay.Of(analysis), analysis.Settings, complete: true, survey);
        var manifest = Segmenter.Cut(Stay.Of(analysis), analysis.Settings, timeline);
        await store.PutFinalTimelineAsync(reference, timeline, cancellation);
        await store.PutJsonAsync(Keys.Manifest(reference), manifest, cancellation);
        return new(manifest.Segments, IsSurvey: false);
    }

    public static async Task<bool> IsSurveyedAsync(
        IArtefactStore store,
        Analysis analysis,
        Segment tile,
        CancellationToken cancellation
    )
    {
        foreach (var method in PlannedSurveys(analysis))
        {
            if (!await store.ExistsAsync(WorkKeys.Result(analysis, tile, method), cancellation))
                return false;
        }
        return true;
    }

    private static IEnumerable<PlannedMethod> PlannedSurveys(Analysis analysis) =>
        (analysis.Work?.Methods ?? []).Where(method => method.Scope == MethodScope.Survey);

    private static async Task<List<TimelineInterval>> ConcludeAsync(
        IArtefactStore store,
        Analysis analysis,
        IReadOnlyList<Segment> tiles,
        CancellationToken cancellation
    )
    {
        var found = new List<TimelineInterval>();
        foreach (var planned in PlannedSurveys(analysis))
        {
            var measured = ReadAsync(store, analysis, tiles, planned, cancellation);
            await foreach (var interval in planned.Resolve<SurveyMethod>().ConcludeAsync(measured, analysis.Settings))
                found.Add(interval with { Source = IntervalSource.Survey, Method = planned.Name });
        }
        return found;
    }

    private static async IAsyncEnumerable<SurveyTile> ReadAsync(
        IArtefactStore store,
        Analysis analysis,
        IReadOnlyList<Segment> tiles,
        PlannedMethod method,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        foreach (var tile in tiles)
        {
            var key = WorkKeys.Result(analysis, tile, method);
            var bytes = await store.FindBlobAsync(key, cancellation) ?? throw new MissingArtefactException(key);
            var plan = await store.GetPlanAsync(analysis, tile, cancellation);

            // A survey sees each run of files as one recording.
            var inRun = Stay.Of(analysis).InRun(tile);
            yield return SurveyTile.Parse(inRun, Later(plan, inRun.Core.StartSeconds - tile.Core.StartSeconds), bytes);
        }
    }

    private static CleaningPlan Later(CleaningPlan plan, double seconds) =>
        plan with
        {
            Channels =
            [
                .. plan.Channels.Select(channel =>
                    channel with
                    {
                        Dead = [.. channel.Dead.Select(time => time.Later(seconds))],
                    }
                ),
            ],
        };
}
