using System.Diagnostics;
using System.Text.Json;
using MassTransit;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SozMap.Cases;
using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Messages;
using SozMap.Storage;

namespace SozMap.Hosting;

/// <summary>
/// Stands around every consumer of a queue. It waits out outages, tries other errors again, and records work that keeps
/// failing where its site and the operator can see it.
/// </summary>
internal sealed partial class Supervisor(
    string service,
    string queue,
    IArtefactStore store,
    Catalog catalog,
    Erasure erasure,
    Progress progress,
    Metrics metrics,
    ServerOptions options,
    IHostApplicationLifetime lifetime,
    ILogger<Supervisor> log
) : IConsumerConfigurationObserver
{
    /// <summary>
    /// A message that comes this often takes its worker down with it. Restarts for other reasons count too.
    /// </summary>
    public const int MostDeliveries = 12;

    private static readonly TimeSpan[] RetryDelays = [TimeSpan.FromSeconds(0.5), TimeSpan.FromSeconds(2)];
    private static readonly TimeSpan OutageDelay = TimeSpan.FromSeconds(3);

    public void ConsumerConfigured<TConsumer>(IConsumerConfigurator<TConsumer> configurator)
        where TConsumer : class { }

    public void ConsumerMessageConfigured<TConsumer, TMessage>(
        IConsumerMessageConfigurator<TConsumer, TMessage> configurator
    )
        where TConsumer : class
        where TMessage : class => configurator.UseFilter(new Filter<TConsumer, TMessage>(this));

    private async Task ConsumeAsync<T>(ConsumeContext<T> context, Func<Task> consume)
        where T : class
    {
        // The in-memory bus would work off its whole backlog before it stopped. The next start resumes it from the
        // store.
        if (options.OneProcess && lifetime.ApplicationStopping.IsCancellationRequested)
            return;
        metrics.Waited(queue, DateTime.UtcNow - (context.SentTime ?? DateTime.UtcNow));
        if (context.RequestId is not null || Subject<T>.Analysis(context.Message) is not { } analysis)
        {
            await consume();
            return;
        }
        var segment = Subject<T>.Segment(context.Message)?.Name;
        Activity
            .Current?.SetTag("sozmap.site", analysis.Site)
            .SetTag("sozmap.analysis", analysis.Id)
            .SetTag("sozmap.segment", segment);
        using var scope = log.BeginScope(
            new Dictionary<string, object?>
            {
                ["Site"] = analysis.Site,
                ["Analysis"] = analysis.Id,
                ["Segment"] = segment,
            }
        );
        var started = Stopwatch.GetTimestamp();
        while (true)
        {
            try
            {
                await WorkAsync(context, analysis, consume);
                metrics.Worked(queue, Stopwatch.GetElapsedTime(started));
                return;
            }
            catch (Exception error) when (Outage.Explains(error) && !context.CancellationToken.IsCancellationRequested)
            {
                LogOutage(queue, error.Message);
                await Task.Delay(OutageDelay, context.CancellationToken);
            }
        }
    }

    private async Task WorkAsync<T>(ConsumeContext<T> context, AnalysisRef analysis, Func<Task> consume)
        where T : class
    {
        var cancellation = context.CancellationToken;
        for (var attempt = 0; await catalog.ExistsAsync(analysis, cancellation); attempt++)
        {
            try
            {
                if (context.ReceiveContext.TransportHeaders.Get<long>("x-delivery-count") >= MostDeliveries)
                    throw new InvalidOperationException(
                        $"Its worker died {MostDeliveries} times. "
                            + $"It may need more memory, or a shorter {SettingName.Segment}."
                    );
                await consume();
                if (context.Message is SegmentAnalysed done)
                    await progress.NoteAsync(done, cancellation);
                if (await catalog.ExistsAsync(analysis, cancellation))
                    return;
            }
            catch (Exception error) when (!Outage.Explains(error) && !cancellation.IsCancellationRequested)
            {
                if (error is not InputException && attempt < RetryDelays.Length)
                {
                    await Task.Delay(RetryDelays[attempt], cancellation);
                }
                else if (await catalog.ExistsAsync(analysis, cancellation))
                {
                    await RecordAsync(analysis, context.Message, error, cancellation);
                    throw;
                }
            }
        }
        if (await store.AnyAsync(Keys.Patient(analysis.Site, analysis.Patient), cancellation))
            await erasure.EraseLeftoversAsync(analysis, cancellation);
    }

    private async Task RecordAsync<T>(AnalysisRef analysis, T message, Exception error, CancellationToken cancellation)
        where T : class
    {
        var failure = new WorkFailure(
            service,
            Subject<T>.Segment(message),
            error.Message,
            error is InputException,
            DateTimeOffset.UtcNow,
            typeof(T).FullName!,
            JsonSerializer.Serialize(message, Json.Options)
        );
        await catalog.AddFailureAsync(analysis, failure, cancellation);
        metrics.Failed(queue);
        LogFailure(queue, error.Message);
    }

    [LoggerMessage(LogLevel.Warning, "Work from {Queue} waits for the store or the broker: {Cause}")]
    private partial void LogOutage(string queue, string cause);

    [LoggerMessage(LogLevel.Error, "Work from {Queue} failed for good: {Cause}")]
    private partial void LogFailure(string queue, string cause);

    private sealed class Filter<TConsumer, TMessage>(Supervisor supervisor)
        : IFilter<ConsumerConsumeContext<TConsumer, TMessage>>
        where TConsumer : class
        where TMessage : class
    {
        public Task Send(
            ConsumerConsumeContext<TConsumer, TMessage> context,
            IPipe<ConsumerConsumeContext<TConsumer, TMessage>> next
        ) => supervisor.ConsumeAsync(context, () => next.Send(context));

        public void Probe(ProbeContext context) => context.CreateFilterScope("supervisor");
    }
}
