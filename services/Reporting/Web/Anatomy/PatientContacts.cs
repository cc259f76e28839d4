using SozMap.Cases;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Anatomy;
using SozMap.Contracts.Settings;
using SozMap.Formats;
using SozMap.Imaging.Files;
using SozMap.Imaging.Inputs;
using SozMap.Storage;

namespace SozMap.Reporting.Web.Anatomy;

internal sealed record Correction(string By, LocalizationRequest Request)
{
    public static string KeyOf(AnalysisRef corrected) => Keys.Of(corrected) + "correction";
}

/// <param name="Current">The end of the chain of corrections.</param>
/// <param name="Labelled">The last in the chain that has finished.</param>
/// <param name="Implantation">Of that one.</param>
/// <param name="Last">What led to the current one; null when nobody has corrected it.</param>
internal sealed record ContactHistory(
    AnalysisRef Current,
    AnalysisRef Labelled,
    Implantation Implantation,
    Correction? Last
);

/// <summary>
/// Where a patient's contacts are now. Corrections form one chain, so that of two people who edit at once the second is
/// told.
/// </summary>
internal sealed class PatientContacts(IArtefactStore store, Catalog catalog, Intake intake)
{
    /// <summary>
    /// From a localization, or for any other analysis from its patient's newest. Null when there is none.
    /// </summary>
    public async Task<ContactHistory?> FindAsync(AnalysisRef analysis, CancellationToken cancellation)
    {
        if (
            (
                await catalog.KindAsync(analysis, cancellation) == AnalysisKind.Localization
                    ? analysis
                    : await NewestAsync(analysis, cancellation)
            )
            is not { } current
        )
            return null;
        var corrected = (
            await store.GetJsonAsync<LocalizationRequest>(AnatomyKeys.Request(current), cancellation)
        ).Corrects;
        var labelled = current;
        var last = corrected is null
            ? null
            : await store.FindJsonAsync<Correction>(Correction.KeyOf(current with { Id = corrected }), cancellation);
        while (await store.FindJsonAsync<Correction>(Correction.KeyOf(current), cancellation) is { } correction)
        {
            current = correction.Request.Ref;
            last = correction;
            labelled = await catalog.IsFinishedAsync(current, cancellation) ? current : labelled;
        }
        return new(
            current,
            labelled,
            await store.GetJsonAsync<Implantation>(AnatomyKeys.Implantation(labelled), cancellation),
            last
        );
    }

    /// <summary>Adds the patient's contacts, for the report to draw, if any is named as in the recordings.</summary>
    public async Task<AnalysisSettings> AddToAsync(
        AnalysisSettings settings,
        AnalysisRef analysis,
        HashSet<string> recorded,
        CancellationToken cancellation
    )
    {
        if (
            await FindAsync(analysis, cancellation) is not { } found
            || !found.Implantation.Contacts.Any(contact => recorded.Contains(contact.Name, ContactName.Comparer))
        )
            return settings;
        return await WithAsync(settings, found, cancellation);
    }

    /// <summary>After a localization, gives the case its newest contacts, so that its report follows.</summary>
    public async Task PassToCaseAsync(AnalysisRef finished, CancellationToken cancellation)
    {
        if (
            await catalog.KindAsync(finished, cancellation) != AnalysisKind.Localization
            || await NewestAsync(finished, cancellation) is not { } newest
            || await FindAsync(newest, cancellation) is not { Implantation.Contacts.Count: > 0 } found
        )
            return;
        var settings = await WithAsync(new(), found, cancellation);
        await intake.AddContactsAsync(found.Labelled, settings.Anatomy, cancellation);
    }

    private async Task<AnalysisSettings> WithAsync(
        AnalysisSettings settings,
        ContactHistory found,
        CancellationToken cancellation
    )
    {
        var brain = await store.FindBlobAsync(Keys.Results(found.Labelled) + AnatomyFiles.Brain, cancellation);
        return settings.WithContacts(
            found.Implantation.Contacts,
            "ScanRAS",
            brain is null ? null : Gifti.Read(brain, AnatomyFiles.Brain)
        );
    }

    private async Task<AnalysisRef?> NewestAsync(AnalysisRef analysis, CancellationToken cancellation)
    {
        var prefix = AnatomyKeys.Requests(analysis.Site, analysis.Patient);
        var statuses = await store
            .KeysAsync(prefix, cancellation)
            .Select(
                async (string key, CancellationToken _) =>
                    await catalog.StatusAsync(analysis with { Id = key[prefix.Length..] }, cancellation)
            )
            .ToListAsync(cancellation);
        return statuses
            .Where(status => status.State == AnalysisState.Finished)
            .MaxBy(status => status.SubmittedAt ?? DateTimeOffset.MinValue)
            ?.Ref;
    }
}
