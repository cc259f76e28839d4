using MassTransit;
using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Anatomy;
using SozMap.Contracts.Messages;
using SozMap.Storage;

namespace SozMap.Hosting;

/// <summary>Starts work on what is stored. Submitting the same thing again adds nothing, and retries whatever failed.</summary>
public sealed class Submissions(IArtefactStore store, AnalysisCache analyses, SampleStore samples, Catalog catalog, IBus bus)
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
            if (!await store.ExistsAsync(AnatomyKeys.Image(request.Ref.Site, request.Ref.Patient, sha256), cancellation))
                throw new InputException($"The server does not hold the {role} image. Send it again.");
        }
        await store.PutJsonAsync(AnatomyKeys.Request(request.Ref), request, cancellation);
        await RestartAsync(request.Ref, cancellation);
    }

    /// <summary>Drives a stored request from its first message. Work that is done is found, not repeated.</summary>
    public async Task RestartAsync(AnalysisRef analysis, CancellationToken cancellation)
    {
        await catalog.AddAsync(analysis, cancellation);
        if (await catalog.IsFinishedAsync(analysis, cancellation))
            return;
        await store.DeleteAsync(ProgressKeys.Failures(analysis), cancellation);
        if (await catalog.KindAsync(analysis, cancellation) == AnalysisKind.Localization)
            await bus.Publish(new LocalizationSubmitted(analysis), cancellation);
        else
            await bus.Publish(new AnalysisSubmitted(analysis), cancellation);
    }
}
