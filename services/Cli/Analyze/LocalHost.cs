using MassTransit;
using MassTransit.Serialization;
using Microsoft.Extensions.DependencyInjection;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Messages;
using SozMap.Contracts.Recordings;
using SozMap.Hosting;
using SozMap.Signal;
using SozMap.Storage;

namespace SozMap.Cli.Analyze;

/// <summary>The services in this process, on the in-memory bus and a result folder's store, for one request.</summary>
internal sealed class LocalHost : IAsyncDisposable
{
    public const string Site = "local";
    public const string Patient = "patient";

    /// <summary>Two and a half segments of 64 channels at 2048 Hz.</summary>
    private const long ShelfBytes = 160 << 20;

    private readonly LocalWatch watch = new();
    private readonly Task<ServiceProvider> starting;
    private IArtefactStore? store;
    private IRecordingSource? source;

    /// <summary>The bus starts in the background, while the caller opens and hashes its input.</summary>
    /// <param name="workers">Do the computing.</param>
    /// <param name="modules">The services to run; by default those of an analysis.</param>
    public LocalHost(Workers workers, params IServiceModule[] modules) => starting = Task.Run(() => StartAsync(workers, modules is [] ? AnalysisModules() : modules));

    /// <summary>Analyses, or resumes, and writes the result files.</summary>
    public async Task<ResultFolder> AnalyseAsync(Analysis analysis, IRecordingSource recordings, string output, ProgressBar progress, CancellationToken cancellation)
    {
        // A wrong choice of time is refused before a folder is made.
        var segments = Ingestion.Methods.Segments.Segmenter.Cut(analysis.Recordings, analysis.Settings, complete: true).Segments.Count;
        var folder = new ResultFolder(output, "analysis");
        try
        {
            source = recordings;
            await folder.Store.PutJsonAsync(Keys.Request(analysis.Ref), analysis, cancellation);
            watch.SegmentDone = done => progress.Show(done < segments ? "Analysing" : "Writing the report", Math.Min(1, (double)done / segments));
            await RunAsync(folder, analysis.Ref, new AnalysisSubmitted(analysis.Ref), cancellation);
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
    }

    /// <summary>Publishes the first message of a request that is stored in the folder, waits for its report, and writes the result files.</summary>
    public async Task RunAsync(ResultFolder folder, AnalysisRef request, object message, CancellationToken cancellation)
    {
        store = folder.Store;
        if (!await store.ExistsAsync(Keys.ResultIndex(request), cancellation))
        {
            await (await starting).GetRequiredService<IBus>().Publish(message, cancellation);
            await watch.Outcome.WaitAsync(cancellation);
        }
        await folder.WriteAsync(request, cancellation);
    }

    /// <summary>Does not wait for the bus: all that matters is in the store, and work in hand is redone on resuming.</summary>
    public ValueTask DisposeAsync()
    {
        _ = starting.ContinueWith(started => started.Result.GetRequiredService<IBusControl>().StopAsync(TimeSpan.Zero), TaskContinuationOptions.OnlyOnRanToCompletion);
        return ValueTask.CompletedTask;
    }

    private static IServiceModule[] AnalysisModules() =>
    [
        new Ingestion.IngestionModule(), new Denoising.DenoisingModule(), new Detection.DetectionModule(),
        new Ictal.IctalModule(), new SozStatistics.SozStatisticsModule { AnswersRequests = false }, new Reporting.ReportingModule(),
    ];

    private async Task<ServiceProvider> StartAsync(Workers workers, IServiceModule[] modules)
    {
        Environment.SetEnvironmentVariable("MASSTRANSIT_USAGE_TELEMETRY", "false");
        var services = new ServiceCollection()
            .AddSingleton(workers)
            .AddSingleton(_ => store ?? throw new InvalidOperationException("No folder is open."))
            .AddSingleton(_ => source ?? throw new InvalidOperationException("No recording is open."))
            .AddSingleton<AnalysisCache>()
            .AddSingleton(new Traces.SpectrumShelf(ShelfBytes))
            .AddLogging();
        services.AddMassTransit(bus =>
        {
            bus.DisableUsageTelemetry();
            foreach (var module in modules)
                module.Register(bus);
            bus.UsingInMemory((context, transport) =>
            {
                // While one segment is read or stored, another keeps the workers busy.
                transport.ConcurrentMessageLimit = transport.PrefetchCount = Math.Max(2, workers.Count / 2);
                transport.ConnectPublishObserver(watch);
                transport.ConfigureJsonSerializerOptions(json =>
                {
                    json.Converters.Insert(0, new MessageConverter());
                    return json;
                });
                transport.UseRawJsonSerializer(RawSerializerOptions.AddTransportHeaders | RawSerializerOptions.CopyHeaders, isDefault: true);
                transport.ConfigureEndpoints(context);
            });
        });
        var provider = services.BuildServiceProvider();
        var control = provider.GetRequiredService<IBusControl>();
        control.ConnectConsumeObserver(watch);
        await control.StartAsync();
        return provider;
    }
}
