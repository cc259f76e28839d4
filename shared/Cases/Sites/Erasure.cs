using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Anatomy;
using SozMap.Storage;

namespace SozMap.Cases;

/// <summary>The two ways in which a patient's data leaves the store.</summary>
public sealed class Erasure(IArtefactStore store, Catalog catalog)
{
    /// <summary>
    /// Deletes the case, its samples, images, work and results, and says how many artefacts there were.
    /// </summary>
    public async Task<long> ErasePatientAsync(string site, string patient, CancellationToken cancellation)
    {
        // Requests go first: a worker that finds its request gone deletes what it has just written.
        var count = await store.DeleteAsync(
            AnatomyKeys.Requests(Names.Site(site), Names.Patient(patient)),
            cancellation
        );
        var erased = new CaseRef(site, patient);
        count += await store.DeleteAsync(CaseKeys.Of(erased), cancellation);
        count += await store.DeleteAsync(CaseKeys.DueOf(erased), cancellation);
        count += await store.DeleteAsync(ProgressKeys.Owner(site, erased.Id), cancellation);
        foreach (var analysis in await catalog.AnalysesAsync(site, patient, cancellation))
        {
            count += await store.DeleteAsync(Keys.Request(analysis), cancellation);
            count += await store.DeleteAsync(ProgressKeys.Owner(site, analysis.Id), cancellation);
        }
        return count + await store.DeleteAsync(Keys.Patient(site, patient), cancellation);
    }

    /// <summary>Deletes what a worker stored for an analysis while its patient was being erased.</summary>
    public async Task EraseLeftoversAsync(AnalysisRef erased, CancellationToken cancellation)
    {
        await store.DeleteAsync(Keys.Of(erased), cancellation);

        // The pseudonym may be in use again by now.
        if ((await catalog.AnalysesAsync(erased.Site, erased.Patient, cancellation)).Count == 0)
            await store.DeleteAsync(Keys.Patient(erased.Site, erased.Patient) + "work/", cancellation);
    }

    /// <summary>Deletes a report that was started while its patient was being erased.</summary>
    internal async Task EraseAnalysisAsync(AnalysisRef erased, CancellationToken cancellation)
    {
        await store.DeleteAsync(ProgressKeys.Owner(erased.Site, erased.Id), cancellation);
        await EraseLeftoversAsync(erased, cancellation);
    }

    /// <summary>
    /// Deletes the samples of recordings that began to arrive before a time, and says of how many. Results stay, and so
    /// do the samples of an unfinished analysis.
    /// </summary>
    public async Task<int> RemoveSamplesAsync(string site, DateTimeOffset before, CancellationToken cancellation)
    {
        var removed = 0;
        foreach (var patient in await catalog.PatientsAsync(site, cancellation))
        {
            var old = new List<StoredSamples>();
            await foreach (var recording in store.FoldersAsync(StoredSamples.PrefixOf(site, patient), cancellation))
            {
                var samples = new StoredSamples(store, site, patient, recording);
                if (await samples.FindHeaderAsync(cancellation) is not { } header || header.OpenedAt < before)
                    old.Add(samples);
            }
            foreach (var samples in old.Count == 0 ? [] : await UnusedAsync(site, patient, old, cancellation))
            {
                // The header goes first, so that nothing new is submitted on half a recording.
                await store.DeleteAsync(samples.HeaderKey, cancellation);
                await store.DeleteAsync(samples.Prefix, cancellation);
                removed++;
            }
        }
        return removed;
    }

    private async Task<List<StoredSamples>> UnusedAsync(
        string site,
        string patient,
        List<StoredSamples> recordings,
        CancellationToken cancellation
    )
    {
        foreach (var analysis in await catalog.AnalysesAsync(site, patient, cancellation))
        {
            if (
                await catalog.IsFinishedAsync(analysis, cancellation)
                || await store.FindJsonAsync<Analysis>(Keys.Request(analysis), cancellation) is not { } request
            )
                continue;
            var used = request
                .Recordings.Select(entry => new StoredSamples(store, site, patient, entry.Id).Prefix)
                .ToHashSet();
            recordings.RemoveAll(samples => used.Contains(samples.Prefix));
        }
        return recordings;
    }
}
