using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SozMap.Cases;
using SozMap.Contracts;
using SozMap.Reporting.Web.Access;

namespace SozMap.Reporting.Web.Patients;

/// <param name="Reason">Stays in the case, and never goes to the audit log, which outlasts an erasure.</param>
internal sealed record WithdrawalRequest(string Reason);

/// <param name="Recording">Its id in the case.</param>
/// <param name="Onset">In seconds of that recording.</param>
/// <param name="End">Leave it out when the end is not known.</param>
internal sealed record NewSeizure(string Recording, double Onset, double? End = null);

/// <param name="Onset">In seconds of the recording.</param>
/// <param name="End">Leave it out to keep the end.</param>
/// <param name="Recording">Leave it out to stay in the same recording.</param>
internal sealed record SeizureMove(double Onset, double? End = null, string? Recording = null);

internal sealed record AddedSeizure(string Id);

internal static class CaseRoutes
{
    private const int LongestReason = 500;

    public static void Map(IEndpointRouteBuilder site)
    {
        site.MapGet("/cases", ListAsync).For(Role.Reader, "View the inbox").WithTags("Cases");
        var one = site.MapGroup("/patients/{patient}/case").WithTags("Cases");
        one.MapGet("", DetailAsync).For(Role.Reader, "View a patient's case");
        one.MapPost("/report", (string patient, Visit visit, CaseReports reports, CancellationToken cancellation) =>
                reports.RequestAsync(Of(visit, patient), cancellation)
            )
            .For(Role.Clinician, "Report on a whole case");
        one.MapPost("/recordings/{recording}/withdraw", WithdrawAsync).For(Role.Clinician, "Withdraw a recording");
        one.MapPost("/recordings/{recording}/restore", RestoreAsync).For(Role.Clinician, "Restore a recording");
        one.MapPost("/seizures", AddAsync).For(Role.Clinician, "Add a seizure");
        one.MapPost("/seizures/{seizure}/move", MoveAsync).For(Role.Clinician, "Move a seizure");
        one.MapPost("/seizures/{seizure}/confirm", Decision(isSeizure: true)).For(Role.Clinician, "Confirm a seizure");
        one.MapPost("/seizures/{seizure}/reject", Decision(isSeizure: false)).For(Role.Clinician, "Reject a seizure");
    }

    private static CaseRef Of(Visit visit, string patient) => new(visit.Site, Names.Patient(patient));

    /// <summary>Live feeds first, and then the case that changed last.</summary>
    private static async Task<List<CaseSummary>> ListAsync(
        Visit visit,
        Catalog catalog,
        CaseLog cases,
        CaseViews views,
        CancellationToken cancellation
    )
    {
        var all = new List<CaseSummary>();
        foreach (var patient in await catalog.PatientsAsync(visit.Site, cancellation))
            all.Add(await views.SummaryAsync(await cases.ReadAsync(Of(visit, patient), cancellation), cancellation));
        return [.. all.OrderByDescending(one => one.Feeds.Count > 0).ThenByDescending(one => one.ChangedAt)];
    }

    private static async Task<CaseDetail> DetailAsync(
        string patient,
        Visit visit,
        Catalog catalog,
        CaseLog cases,
        CaseViews views,
        CancellationToken cancellation
    ) =>
        await catalog.HasPatientAsync(Of(visit, patient), cancellation)
            ? await views.DetailAsync(await cases.ReadAsync(Of(visit, patient), cancellation), cancellation)
            : throw Refusal.Missing("patient");

    private static async Task WithdrawAsync(
        string patient,
        string recording,
        WithdrawalRequest request,
        Visit visit,
        Intake intake,
        CancellationToken cancellation
    )
    {
        if (request.Reason.Trim() is not { Length: > 0 and <= LongestReason } reason)
            throw new InputException($"Say why the recording is withdrawn, in 1 to {LongestReason} characters.");
        if (
            !await intake.WithdrawAsync(Of(visit, patient), new(recording, true, reason), visit.User.Name, cancellation)
        )
            throw Refusal.Missing("recording");
    }

    private static async Task RestoreAsync(
        string patient,
        string recording,
        Visit visit,
        Intake intake,
        CancellationToken cancellation
    )
    {
        if (!await intake.WithdrawAsync(Of(visit, patient), new(recording, false, ""), visit.User.Name, cancellation))
            throw Refusal.Missing("recording");
    }

    private static async Task<AddedSeizure> AddAsync(
        string patient,
        NewSeizure seizure,
        Visit visit,
        CaseSeizures seizures,
        CancellationToken cancellation
    )
    {
        var place = new SeizurePlace(seizure.Recording, seizure.Onset, seizure.End, null);
        return new(await seizures.AddAsync(Of(visit, patient), place, visit.User.Name, cancellation));
    }

    private static async Task MoveAsync(
        string patient,
        string seizure,
        SeizureMove move,
        Visit visit,
        CaseSeizures seizures,
        CancellationToken cancellation
    )
    {
        if (!await seizures.MoveAsync(Of(visit, patient), seizure, Moved, visit.User.Name, cancellation))
            throw Refusal.Missing("seizure");

        SeizurePlace Moved(SeizurePlace from)
        {
            var recording = move.Recording ?? from.Recording;
            return new(
                recording,
                move.Onset,
                move.End ?? (recording == from.Recording ? from.EndSeconds : null),
                from.Type
            );
        }
    }

    private static Delegate Decision(bool isSeizure) =>
        async (string patient, string seizure, Visit visit, CaseSeizures seizures, CancellationToken cancellation) =>
        {
            if (!await seizures.DecideAsync(Of(visit, patient), seizure, isSeizure, visit.User.Name, cancellation))
                throw Refusal.Missing("seizure");
        };
}
