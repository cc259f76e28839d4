using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SozMap.Cases;
using SozMap.Contracts;
using SozMap.Contracts.Anatomy;
using SozMap.Formats;
using SozMap.Hosting;
using SozMap.Reporting.Web.Access;
using SozMap.Reporting.Web.Inbox;
using SozMap.Storage;

namespace SozMap.Reporting.Web.Anatomy;

/// <summary>A contact at scanner RAS millimetres. A correction needs no label and no doubt.</summary>
internal sealed record PlacedContact(
    string Name,
    double X,
    double Y,
    double Z,
    string? Label = null,
    string? Doubt = null
);

/// <param name="Localization">
/// The id of the patient's current one, whose files the view opens; null when the contacts came as a table.
/// </param>
/// <param name="Contacts">Empty when the patient has neither.</param>
/// <param name="Files">Its volumes and surface.</param>
/// <param name="CorrectedBy">The name of who made it by correcting another.</param>
/// <param name="IsLabelling">
/// A correction is saved, and its contacts are being labelled. The files are still the earlier version's.
/// </param>
/// <param name="FilesOf">The id under which the files lie.</param>
/// <param name="Failure">Why labelling the saved correction failed.</param>
internal sealed record AnatomyView(
    string? Localization,
    IReadOnlyList<PlacedContact> Contacts,
    IReadOnlyList<string> Files,
    string? CorrectedBy,
    bool IsLabelling,
    string? FilesOf,
    string? Failure
);

internal static class AnatomyRoutes
{
    public static void Map(IEndpointRouteBuilder analysis)
    {
        analysis.MapGet("/anatomy", ViewAsync).For(Role.Reader, "View the contacts in 3D").WithTags("Anatomy");
        analysis.MapPost("/corrections", CorrectAsync).For(Role.Clinician, "Correct the contacts").WithTags("Anatomy");
    }

    private static PlacedContact Placed(Contact contact) =>
        new(contact.Name, contact.Position.X, contact.Position.Y, contact.Position.Z, contact.Label, contact.Doubt);

    /// <summary>
    /// For an analysis of recordings, the patient's newest localization, or else the contacts in its settings.
    /// </summary>
    private static async Task<AnatomyView> ViewAsync(
        Visit visit,
        PatientContacts patients,
        Catalog catalog,
        AnalysisCache analyses,
        CancellationToken cancellation
    )
    {
        if (await patients.FindAsync(visit.Analysis, cancellation) is not var (current, labelled, implantation, last))
            return new(
                null,
                [.. (await analyses.GetAsync(visit.Analysis, cancellation)).Settings.Anatomy.Contacts.Select(Placed)],
                [],
                null,
                false,
                null,
                null
            );
        var failure =
            labelled == current
                ? null
                : await catalog.FailuresAsync(current, cancellation).FirstOrDefaultAsync(cancellation);
        var contacts = labelled == current ? implantation.Contacts : last!.Request.Contacts!;
        return new(
            current.Id,
            [.. contacts.Select(Placed)],
            implantation.Files,
            last?.By,
            labelled != current && failure is null,
            labelled.Id,
            failure is null ? null : FormWording.Of(failure.Cause)
        );
    }

    private static async Task<Started> CorrectAsync(
        PlacedContact[] contacts,
        Visit visit,
        IArtefactStore store,
        Intake intake,
        CancellationToken cancellation
    )
    {
        var basis = await store.FindJsonAsync<LocalizationRequest>(AnatomyKeys.Request(visit.Analysis), cancellation)
            ?? throw Refusal.Missing("localization");
        if (contacts.Any(contact => contact is null || contact.Name.Any(char.IsControl)))
            throw new InputException("Every contact needs a name on one line, and x, y and z in millimetres.");
        var known = (
            (await store.FindJsonAsync<Implantation>(AnatomyKeys.Implantation(basis.Ref), cancellation))?.Contacts
            ?? basis.Contacts
            ?? []
        ).ToLookup(contact => contact.Name);
        var request = basis.Corrected([
            .. from placed in contacts
            let name = ContactName.Clean(placed.Name)
            let before = known[name].FirstOrDefault()
            select new Contact
            {
                Name = name,
                Position = new(placed.X, placed.Y, placed.Z),
                Group = before?.Group ?? ContactName.Split(name)?.Electrode,
                SizeMm2 = before?.SizeMm2,
                Type = before?.Type,
            },
        ]);
        request.Validate();
        await store.PutJsonAsync(Correction.KeyOf(basis.Ref), new Correction(visit.User.Name, request), cancellation);

        // The winner is submitted by whoever comes, in case its own request died after storing it.
        var winner = await store.GetJsonAsync<Correction>(Correction.KeyOf(basis.Ref), cancellation);
        await intake.SubmitAsync(winner.Request, cancellation);
        return winner.Request.Ref == request.Ref
            ? new(request.Ref.Id)
            : throw Refusal.Conflict(
                $"{winner.By} saved other corrections while you were editing. "
                    + "Yours are kept on top of theirs: check the contacts, and save again."
            );
    }
}
