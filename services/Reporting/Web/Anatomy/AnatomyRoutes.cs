using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Anatomy;
using SozMap.Formats;
using SozMap.Hosting;
using SozMap.Reporting.Web.Access;
using SozMap.Reporting.Web.Inbox;
using SozMap.Storage;

namespace SozMap.Reporting.Web.Anatomy;

/// <summary>A contact at scanner RAS millimetres. A correction needs no label and no doubt.</summary>
internal sealed record PlacedContact(string Name, double X, double Y, double Z, string? Label = null, string? Doubt = null);

/// <param name="Localization">The id of the patient's current one, whose files the view opens; null when the contacts came as a table.</param>
/// <param name="Contacts">Empty when the patient has neither.</param>
/// <param name="Files">Its volumes and surface.</param>
/// <param name="CorrectedBy">The name of who made it by correcting another.</param>
/// <param name="IsLabelling">A correction is saved, and its contacts are being labelled. The files are still the earlier version's.</param>
/// <param name="FilesOf">The id under which the files lie.</param>
internal sealed record AnatomyView(string? Localization, IReadOnlyList<PlacedContact> Contacts, IReadOnlyList<string> Files, string? CorrectedBy, bool IsLabelling, string? FilesOf);

/// <summary>A patient's contacts. Corrections form one chain, so that of two people who edit at once the second is told.</summary>
internal static class AnatomyRoutes
{
    public static void Map(IEndpointRouteBuilder analysis)
    {
        analysis.MapGet("/anatomy", ViewAsync).For(Role.Reader, "View the contacts in 3D").WithTags("Anatomy");
        analysis.MapPost("/corrections", CorrectAsync).For(Role.Clinician, "Correct the contacts").WithTags("Anatomy");
    }

    private static string CorrectionKey(AnalysisRef localization) => Keys.Of(localization) + "correction";

    private static PlacedContact Placed(Contact contact) => new(contact.Name, contact.Position.X, contact.Position.Y, contact.Position.Z, contact.Label, contact.Doubt);

    /// <summary>For an analysis of recordings, the patient's newest localization, or else the contacts in its settings.</summary>
    private static async Task<AnatomyView> ViewAsync(Visit visit, IArtefactStore store, Catalog catalog, AnalysisCache analyses, CancellationToken cancellation)
    {
        var current = await catalog.KindAsync(visit.Analysis, cancellation) == AnalysisKind.Localization ? visit.Analysis : await NewestAsync(visit.Analysis, store, catalog, cancellation);
        if (current is null)
            return new(null, [.. (await analyses.GetAsync(visit.Analysis, cancellation)).Settings.Anatomy.Contacts.Select(Placed)], [], null, false, null);
        var (labelled, last) = (current, default(Correction));
        while (await store.FindJsonAsync<Correction>(CorrectionKey(current), cancellation) is { } correction)
        {
            (current, last) = (correction.Request.Ref, correction);
            labelled = await catalog.IsFinishedAsync(current, cancellation) ? current : labelled;
        }
        var implantation = await store.GetJsonAsync<Implantation>(AnatomyKeys.Implantation(labelled), cancellation);
        return new(current.Id, [.. (labelled == current ? implantation.Contacts : last!.Request.Contacts!).Select(Placed)], implantation.Files, last?.By, labelled != current, labelled.Id);
    }

    private static async Task<AnalysisRef?> NewestAsync(AnalysisRef analysis, IArtefactStore store, Catalog catalog, CancellationToken cancellation)
    {
        var prefix = AnatomyKeys.Requests(analysis.Site, analysis.Patient);
        var statuses = await store.KeysAsync(prefix, cancellation)
            .Select(async (string key, CancellationToken _) => await catalog.StatusAsync(analysis with { Id = key[prefix.Length..] }, cancellation)).ToListAsync(cancellation);
        return statuses.Where(status => status.State == AnalysisState.Finished).MaxBy(status => status.SubmittedAt ?? DateTimeOffset.MinValue)?.Ref;
    }

    private static async Task<Started> CorrectAsync(PlacedContact[] contacts, Visit visit, IArtefactStore store, Submissions submissions, CancellationToken cancellation)
    {
        var basis = await store.FindJsonAsync<LocalizationRequest>(AnatomyKeys.Request(visit.Analysis), cancellation) ?? throw Refusal.Missing("localization");
        if (contacts.Any(contact => contact is null || contact.Name.Any(char.IsControl)))
            throw new InputException("Every contact needs a name on one line, and x, y and z in millimetres.");
        var known = ((await store.FindJsonAsync<Implantation>(AnatomyKeys.Implantation(basis.Ref), cancellation))?.Contacts ?? basis.Contacts ?? []).ToLookup(contact => contact.Name);
        var request = basis.Corrected(
        [
            .. from placed in contacts
               let name = ContactName.Clean(placed.Name)
               let before = known[name].FirstOrDefault()
               select new Contact { Name = name, Position = new(placed.X, placed.Y, placed.Z), Group = before?.Group ?? ContactName.Split(name)?.Electrode, SizeMm2 = before?.SizeMm2, Type = before?.Type },
        ]);
        request.Validate();
        await store.PutJsonAsync(CorrectionKey(basis.Ref), new Correction(visit.User.Name, request), cancellation);

        // The winner is submitted by whoever comes, in case its own request died after storing it.
        var winner = await store.GetJsonAsync<Correction>(CorrectionKey(basis.Ref), cancellation);
        await submissions.SubmitAsync(winner.Request, cancellation);
        return winner.Request.Ref == request.Ref
            ? new(request.Ref.Id)
            : throw Refusal.Conflict($"{winner.By} saved other corrections while you were editing. Yours are kept on top of theirs: check the contacts, and save again.");
    }

    private sealed record Correction(string By, LocalizationRequest Request);
}
