using System.Security.Cryptography;
using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Anatomy;
using SozMap.Pipeline;
using SozMap.Storage;

namespace SozMap.Cases;

/// <summary>
/// The one way in for analyses, images and localizations, from sites and from browsers alike. A request is checked,
/// stored and queued. Submitting the same thing again adds nothing, and retries whatever failed.
/// </summary>
public sealed class Intake(
    IArtefactStore store,
    AnalysisCache analyses,
    SampleStore samples,
    Catalog catalog,
    WorkStarter work
)
{
    /// <summary>Returns once the work is safely queued. The recordings' samples must be stored already.</summary>
    public async Task<AnalysisRef> SubmitAsync(AnalysisRequest request, CancellationToken cancellation)
    {
        var (site, patient, settings, recordings, warnings, simulated) = request;
        RequestChecks.Request(settings, recordings);
        RequestChecks.Require(
            recordings.All(entry => entry.Info.Stretches.Count > 0),
            "Every recording must hold samples."
        );
        var analysis = Planner.Create(site, Names.Patient(patient), settings, recordings, warnings);
        if (await catalog.IsFinishedAsync(analysis.Ref, cancellation))
            return analysis.Ref;
        await samples.RequireAsync(analysis, cancellation);
        await analyses.PutAsync(analysis with { Simulated = simulated }, cancellation);
        await work.RestartAsync(analysis.Ref, cancellation);
        return analysis.Ref;
    }

    /// <summary>The request must come from <see cref="LocalizationRequest.For"/>, with its images stored.</summary>
    public async Task SubmitAsync(LocalizationRequest request, CancellationToken cancellation)
    {
        var patient = Names.Patient(request.Ref.Patient);
        request.Validate();
        foreach (var (role, sha256) in request.Images)
        {
            if (!await store.ExistsAsync(AnatomyKeys.Image(request.Ref.Site, patient, sha256), cancellation))
                throw new InputException($"The server does not hold the {role} image. Send it again.");
        }
        await store.PutJsonAsync(AnatomyKeys.Request(request.Ref), request, cancellation);
        await work.RestartAsync(request.Ref, cancellation);
    }

    public Task<bool> HasImageAsync(string site, string patient, string sha256, CancellationToken cancellation) =>
        store.ExistsAsync(ImageKey(site, patient, sha256), cancellation);

    /// <summary>The image can be found only once it is whole and has the hash that names it.</summary>
    public async Task PutImageAsync(
        string site,
        string patient,
        string sha256,
        IAsyncEnumerable<ReadOnlyMemory<byte>> chunks,
        CancellationToken cancellation
    )
    {
        var blob = store.StartBlob(ImageKey(site, patient, sha256));
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        long bytes = 0;
        await foreach (var chunk in chunks.WithCancellation(cancellation))
        {
            bytes += chunk.Length;
            if (bytes > Limits.ImageBytes)
                throw new InputException($"An image may have {Limits.ImageBytes >> 20} MB. Crop or resample it.");
            hash.AppendData(chunk.Span);
            await blob.WriteAsync(chunk, cancellation);
        }
        if (Convert.ToHexStringLower(hash.GetHashAndReset()) != sha256)
            throw new InputException("The image does not have the SHA-256 that it was sent under. Send it again.");
        await blob.CompleteAsync(cancellation);
    }

    private static string ImageKey(string site, string patient, string sha256)
    {
        if (sha256.Length != 2 * SHA256.HashSizeInBytes || !sha256.All(char.IsAsciiHexDigitLower))
            throw new InputException("An image is named by its SHA-256, in lower-case hexadecimal.");
        return AnatomyKeys.Image(site, Names.Patient(patient), sha256);
    }
}
