using SozMap.Contracts.Analyses;
using SozMap.Contracts.Cleaning;
using SozMap.Contracts.Events;
using SozMap.Contracts.Ictal;
using SozMap.Contracts.Settings;
using SozMap.Methods;
using SozMap.Methods.SeizureOverview;
using SozMap.Pipeline;
using SozMap.Signal;
using SozMap.Storage;
using SozMap.Timeline;
using SozMap.Traces;

namespace SozMap.Testing;

/// <summary>Runs methods without a store, and stores results without running methods.</summary>
public static class MethodRuns
{
    public static DetectionSettings With(this DetectionSettings detection, ISettings section) =>
        new AnalysisSettings { Detection = detection }
            .With(section)
            .Detection;

    public static IctalSettings With(this IctalSettings ictal, ISettings section) =>
        new AnalysisSettings { Ictal = ictal }
            .With(section)
            .Ictal;

    public static async Task<SegmentEvents> DetectAsync(SegmentJob job)
    {
        List<SegmentMethod> detectors = [.. MethodList.ChosenBy(job.Settings).OfType<DetectorMethod>()];
        detectors.ForEach(detector => detector.Check(job.Settings, job.Signal.RateHz(0)));
        var parts = Array.ConvertAll(await SegmentMethod.RunAllAsync(job, detectors), SegmentEvents.Parse);
        return new([.. parts.SelectMany(part => part.Runs)], [.. parts.SelectMany(part => part.Warnings)]);
    }

    /// <summary>Every index of the only seizure that the settings or the annotations mark.</summary>
    public static async Task<SeizureResult> SeizureAsync(
        Bench bench,
        CleaningPlan plan,
        AnalysisSettings settings,
        Workers workers
    )
    {
        var seizure = TimelineReader.Read(bench.Entries, settings, complete: true).Seizures.Single();
        using var job = await SeizureJob.ReadAsync(bench, plan, seizure, settings, workers, default);
        var indices = new List<IndexResult>();
        foreach (var method in job.Channels.Count > 0 ? MethodList.Indices : [])
            indices.Add(await method.RunAsync(job));
        return (await OverviewMethod.RunAsync(job, indices)).Result;
    }

    /// <summary>What a survey method measures on every tile of a bench, as recorded and without notches.</summary>
    public static async Task<List<SurveyTile>> TilesAsync(
        SurveyMethod method,
        Bench bench,
        AnalysisSettings settings,
        Workers workers
    )
    {
        var tiles = new List<SurveyTile>();
        var plan = bench.Plan();
        foreach (var segment in SurveyGrid.Tiles(bench.Entries, settings, complete: true, planned: []))
        {
            using var signal = CleanSegment.Read(bench, plan, segment.Padded);
            var stored = await SegmentMethod.RunAllAsync(new(signal, segment, settings, workers, default), [method]);
            tiles.Add(SurveyTile.Parse(segment, plan, stored[0]));
        }
        return tiles;
    }

    /// <summary>A chosen detector without a run is stored as having searched nothing.</summary>
    public static async Task PutEventsAsync(
        this IArtefactStore store,
        Analysis analysis,
        Segment segment,
        SegmentEvents events
    )
    {
        foreach (var method in analysis.Work.Methods.Where(method => MethodList.Find(method.Name) is DetectorMethod))
        {
            var own = events with { Runs = [.. events.Runs.Where(run => run.Detector == method.Name)] };
            await store.PutBlobAsync(WorkKeys.Result(analysis, segment, method), own.ToBytes(), default);
        }
    }
}
