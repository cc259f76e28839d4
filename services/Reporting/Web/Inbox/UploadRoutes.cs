using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SozMap.Cases;
using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Recordings;
using SozMap.Formats;
using SozMap.Imaging.Inputs;
using SozMap.Pipeline;
using SozMap.Reporting.Web.Access;
using SozMap.Reporting.Web.Patients;
using SozMap.Signal;

namespace SozMap.Reporting.Web.Inbox;

internal sealed record UploadedRecording(string Format, double Seconds, int Channels, double RateHz);

internal sealed record UploadSummary(
    string Id,
    DateTimeOffset At,
    IReadOnlyList<UploadedRecording> Recordings,
    IReadOnlyList<string> Warnings
);

internal sealed record RecordingForm(IFormFileCollection Files);

internal sealed record ImageForm(
    IFormFileCollection Ct,
    IFormFileCollection? T1,
    IFormFile? Atlas,
    IFormFile? Names,
    IFormFile? Plan
);

internal static class UploadRoutes
{
    private const string Multipart = "multipart/form-data";

    public static void Map(IEndpointRouteBuilder site)
    {
        var patient = site.MapGroup("/patients/{patient}").WithTags("Upload");
        patient.MapGet("/uploads", ListAsync).For(Role.Clinician, "View a patient's uploads");
        patient
            .MapPost("/uploads", ReceiveAsync)
            .For(Role.Clinician, "Upload recordings")
            .Accepts<RecordingForm>(Multipart);
        patient
            .MapGet("/uploads/{upload}/settings", SettingsAsync)
            .For(Role.Clinician, "View an upload's default settings");
        patient.MapPost("/uploads/{upload}/analyses", StartAsync).For(Role.Clinician, "Start an analysis");
        patient
            .MapPost("/localizations", LocalizeAsync)
            .For(Role.Clinician, "Upload images and find the contacts")
            .Accepts<ImageForm>(Multipart);
    }

    private static async Task<List<UploadSummary>> ListAsync(
        string patient,
        Visit visit,
        Uploads uploads,
        CancellationToken cancellation
    ) => [.. (await uploads.ListAsync(visit.Site, patient, cancellation)).Select(Summarise)];

    private static Task<UploadSummary> ReceiveAsync(
        string patient,
        HttpContext http,
        Visit visit,
        Uploads uploads,
        UploadKeys keys,
        Workers workers,
        TimeProvider clock
    )
    {
        // A wrong pseudonym is refused before gigabytes are received.
        Names.Patient(patient);
        return Spool.UseAsync(http, [Spool.RecordingsField], async spool =>
        {
            var path = spool.PathOf(Spool.RecordingsField)
                ?? throw new InputException("Choose at least one recording.");
            using var recordings = PatientRecordings.Open([path]);
            var entries = await recordings.EntriesAsync(workers, null, http.RequestAborted);
            var labels = recordings.Complete(new()).Statistics;
            var key = await keys.OfAsync(visit.Site, patient, http.RequestAborted);
            List<RecordingEntry> placed =
            [
                .. entries.Select(entry =>
                    entry with
                    {
                        Origin = key.OriginOf(recordings.Files[entry.Number - 1], patient),
                    }
                ),
            ];
            var upload = new Upload(Json.Digest(entries), clock.GetUtcNow(), placed, recordings.Warnings, labels);
            await uploads.AddAsync(visit.Site, patient, upload, recordings.Files, http.RequestAborted);
            return Summarise(upload);
        });
    }

    private static async Task<JsonElement> SettingsAsync(
        string patient,
        string upload,
        Visit visit,
        Uploads uploads,
        CancellationToken cancellation
    )
    {
        var found = await uploads.FindAsync(visit.Site, patient, upload, cancellation)
            ?? throw Refusal.Missing("upload");
        return AnalysisStarter.Editable(found.Defaults());
    }

    private static async Task<Started> StartAsync(
        string patient,
        string upload,
        JsonElement settings,
        Visit visit,
        Uploads uploads,
        AnalysisStarter starter,
        CancellationToken cancellation
    )
    {
        var found = await uploads.FindAsync(visit.Site, patient, upload, cancellation)
            ?? throw Refusal.Missing("upload");
        var basis = Planner.Create(visit.Site, patient, found.Defaults(), found.Recordings, found.Warnings);
        return await starter.StartAsync(
            basis with
            {
                Recordings = found.Recordings,
            },
            settings,
            visit.User.Name,
            cancellation
        );
    }

    private static Task<Started> LocalizeAsync(string patient, HttpContext http, Visit visit, Intake intake)
    {
        Names.Patient(patient);
        return Spool.UseAsync(http, ["ct", "t1", "atlas", "names", "plan"], async spool =>
        {
            var input = new LocalizationInput
            {
                Ct = spool.PathOf("ct") ?? throw new InputException("Choose the CT that shows the electrodes."),
                T1 = spool.PathOf("t1"),
                Atlas = spool.PathOf("atlas"),
                Names = spool.PathOf("names"),
                Plan = spool.PathOf("plan"),
            };
            var (request, images) = input.Prepare();
            foreach (var (role, bytes) in images)
            {
                var whole = AsyncEnumerable.Repeat<ReadOnlyMemory<byte>>(bytes, 1);
                await intake.PutImageAsync(visit.Site, patient, request.Images[role], whole, http.RequestAborted);
            }
            request = request.For(visit.Site, patient);
            await intake.SubmitAsync(request, http.RequestAborted);
            return new Started(request.Ref.Id);
        });
    }

    private static UploadSummary Summarise(Upload upload) =>
        new(
            upload.Id,
            upload.At,
            [.. upload.Recordings.Select(entry => Describe(entry.Info))],
            [.. upload.Warnings.Select(FormWording.Of)]
        );

    private static UploadedRecording Describe(RecordingInfo info) =>
        new(info.Format, info.Seconds, info.Channels.Count, info.Channels.Max(channel => channel.RateHz));
}
