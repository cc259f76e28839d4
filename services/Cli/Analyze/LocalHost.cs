using System.Collections.Concurrent;
using Microsoft.Extensions.DependencyInjection;
using SozMap.Cases;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Messages;
using SozMap.Contracts.Recordings;
using SozMap.Hosting;
using SozMap.Pipeline;
using SozMap.Signal;
using SozMap.Storage;

namespace SozMap.Cli.Analyze;

/// <summary>Runs one request through the services' steps in this process, on a result folder's store.</summary>
internal static class LocalHost
{
    public const string Site = "local";
    public const string Patient = "patient";

    /// <summary>Two and a half segments of 64 channels at 2048 Hz.</summary>
    private const long SpectrumCacheBytes = 160 << 20;

    /// <summary>Analyses, or resumes, and writes the result files.</summary>
    public static async Task<ResultFolder> AnalyseAsync(
        Analysis analysis,
        IRecordingSource recordings,
        string output,
        Workers workers,
        ProgressBar progress,
        CancellationToken cancellation
    )
    {
        // A wrong choice of time is refused before a folder is made.
        var segments = Planner.PlanProvisionally(analysis, complete: true).Work.Count();
        var done = new ConcurrentDictionary<Segment, bool>();
        var services = Steps(
            new Ingestion.IngestionModule(),
            new Denoising.DenoisingModule(),
            new Detection.DetectionModule(),
            new Ictal.IctalModule(),
            new SozStatistics.SozStatisticsModule(),
            new Reporting.ReportingModule()
        );
        services.AddSingleton(recordings).AddSingleton(new Traces.SpectrumCache(SpectrumCacheBytes));
        var folder = new ResultFolder(output, "analysis");
        try
        {
            await folder.Store.PutJsonAsync(Keys.Request(analysis.Ref), analysis, cancellation);
            await NoteGrowthAsync(folder, analysis, cancellation);
            await RunAsync(
                services,
                folder,
                analysis.Ref,
                new AnalysisSubmitted(analysis.Ref),
                workers,
                Watch,
                cancellation
            );
            return folder;
        }
        catch
        {
            folder.Dispose();
            throw;
        }
        finally
        {
            progress.Dispose();
        }

        void Watch(object message)
        {
            if (
                message is SegmentAnalysed { Segment: var segment }
                && done.TryAdd(segment, true)
                && done.Count is var count
            )
                progress.Show(
                    count < segments ? "Analysing" : "Writing the report",
                    Math.Min(1, (double)count / segments)
                );
        }
    }

    /// <summary>Finishes a localization that is stored in the folder, and writes the result files.</summary>
    public static Task LocalizeAsync(
        ResultFolder folder,
        AnalysisRef request,
        string subjectsFolder,
        Workers workers,
        CancellationToken cancellation
    ) =>
        RunAsync(
            Steps(
                new Localization.LocalizationModule { SubjectsFolder = subjectsFolder },
                new Reporting.ReportingModule()
            ),
            folder,
            request,
            new Contracts.Anatomy.LocalizationSubmitted(request),
            workers,
            _ => { },
            cancellation
        );

    /// <summary>When a folder's stay has gained or lost files, the new report says what that changed.</summary>
    private static async Task NoteGrowthAsync(ResultFolder folder, Analysis analysis, CancellationToken cancellation)
    {
        if (folder.WrittenId is not { } id || id == analysis.Ref.Id)
            return;
        var last = analysis.Ref with { Id = id };
        if (!await folder.Store.ExistsAsync(Keys.ResultIndex(last), cancellation))
            return;
        var request = await folder.Store.GetJsonAsync<Analysis>(Keys.Request(last), cancellation);
        var before = request.Recordings.Select(entry => entry.Id).ToHashSet();
        var now = analysis.Recordings.Select(entry => entry.Id).ToList();
        if (before.Overlaps(now) && !before.SetEquals(now))
            await folder.Store.PutJsonAsync(SnapshotNote.Key(analysis.Ref), new SnapshotNote(0, id), cancellation);
    }

    private static ServiceCollection Steps(params IServiceModule[] modules)
    {
        var services = new ServiceCollection();
        foreach (var module in modules)
            module.AddSteps(services);
        return services;
    }

    private static async Task RunAsync(
        ServiceCollection services,
        ResultFolder folder,
        AnalysisRef request,
        object first,
        Workers workers,
        Action<object> watch,
        CancellationToken cancellation
    )
    {
        if (!await folder.Store.ExistsAsync(Keys.ResultIndex(request), cancellation))
        {
            var provider = services
                .AddSingleton(workers)
                .AddSingleton(folder.Store)
                .AddSingleton<AnalysisCache>()
                .BuildServiceProvider();

            // While one segment is read or stored, another keeps the workers busy.
            await LocalBus.RunAsync(provider, first, Math.Max(2, workers.Count / 2), watch, cancellation);
        }
        await folder.WriteAsync(request, cancellation);
    }
}
