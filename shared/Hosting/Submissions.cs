using System.Text.Json;
using MassTransit;
using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Anatomy;
using SozMap.Contracts.Messages;
using SozMap.Storage;

namespace SozMap.Hosting;

/// <summary>Starts work on what is stored. Submitting the same thing again adds nothing, and retries whatever failed.</summary>
public sealed class Submissions(
    IArtefactStore store,
    AnalysisCache analyses,
    SampleStore samples,
    Catalog catalog,
    IBus bus
)
{
    /// <summary>Returns once the work is safely queued. The recordings' samples must be stored already.</summary>
    public async Task SubmitAsync(Analysis analysis, CancellationToken cancellation)
    {
        Names.Patient(analysis.Ref.Patient);
        analysis.Settings.Validate();
        if (await catalog.IsFinishedAsync(analysis.Ref, cancellation))
            return;
        await samples.RequireAsync(analysis, cancellation);
        await analyses.PutAsync(analysis, cancellation);
        await RestartAsync(analysis.Ref, cancellation);
    }

    /// <summary>The request must come from <see cref="LocalizationRequest.For"/>, and its images be stored already.</summary>
    public async Task SubmitAsync(LocalizationRequest request, CancellationToken cancellation)
    {
        Names.Patient(request.Ref.Patient);
        request.Validate();
        foreach (var (role, sha256) in request.Images)
        {
            if (
                !await store.ExistsAsync(AnatomyKeys.Image(request.Ref.Site, request.Ref.Patient, sha256), cancellation)
            )
                throw new InputException($"The server does not hold the {role} image. Send it again.");
        }
        await store.PutJsonAsync(AnatomyKeys.Request(request.Ref), request, cancellation);
        await RestartAsync(request.Ref, cancellation);
    }

    /// <summary>Drives a stored request from its first message. Work that is done is found, not repeated.</summary>
    public async Task RestartAsync(AnalysisRef analysis, CancellationToken cancellation)
    {
        if (await catalog.IsFinishedAsync(analysis, cancellation))
            return;
        await catalog.AddAsync(analysis, cancellation);
        await store.DeleteAsync(ProgressKeys.Failures(analysis), cancellation);
        var kind = await catalog.KindAsync(analysis, cancellation);
        if (kind == AnalysisKind.Localization)
        {
            await PublishAsync(new LocalizationSubmitted(analysis), cancellation);
        }
        else if (
            kind == AnalysisKind.Feed
            && new FeedLog(store, analysis) is var feed
            && !await feed.HasEndedAsync(cancellation)
        )
        {
            foreach (var cut in await feed.UnfinishedAsync(cancellation))
                await PublishAsync(new SegmentCut(analysis, cut.Segment), cancellation);
        }
        else
        {
            await PublishAsync(new AnalysisSubmitted(analysis), cancellation);
        }
    }

    /// <summary>Sends an analysis's failed messages again, or restarts it if it has none.</summary>
    public async Task RetryAsync(AnalysisRef analysis, CancellationToken cancellation)
    {
        var failures = await catalog.FailuresAsync(analysis, cancellation).ToListAsync(cancellation);
        if (failures.Count == 0)
            await RestartAsync(analysis, cancellation);
        foreach (var failure in failures)
        {
            if (typeof(AnalysisRef).Assembly.GetType(failure.MessageType) is not { } type)
                continue;
            await PublishAsync(JsonSerializer.Deserialize(failure.Message, type, Json.Options)!, cancellation);
            await catalog.RemoveFailureAsync(analysis, failure, cancellation);
        }
    }

    /// <summary>Returns once the broker has confirmed the message.</summary>
    /// <exception cref="TimeoutException">The broker is down. The same call may succeed later.</exception>
    public async Task PublishAsync(object message, CancellationToken cancellation)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(TimeSpan.FromSeconds(20));
        try
        {
            await bus.Publish(message, patience.Token).WaitAsync(patience.Token);
        }
        catch (Exception error)
            when (!cancellation.IsCancellationRequested
                && (error is OperationCanceledException || Outage.Explains(error))
            )
        {
            throw new TimeoutException("The server cannot reach its message broker. Try again later.", error);
        }
    }
}
