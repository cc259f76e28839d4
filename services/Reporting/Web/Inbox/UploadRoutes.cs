using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Anatomy;
using SozMap.Contracts.Settings;
using SozMap.Formats;
using SozMap.Hosting;
using SozMap.Imaging.Inputs;
using SozMap.Reporting.Web.Access;
using SozMap.Signal;
using SozMap.Storage;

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

    private static string Prefix(Visit visit, string patient) =>
        Keys.Patient(visit.Site, Names.Patient(patient)) + "uploads/";

    private static async Task<Upload> FindAsync(
        IArtefactStore store,
        Visit visit,
        string patient,
        string id,
        CancellationToken cancellation
    ) =>
        await store.FindJsonAsync<Upload>(Prefix(visit, patient) + Names.Id(id), cancellation)
        ?? throw Refusal.Missing("upload");

    private static async Task<List<UploadSummary>> ListAsync(
        string patient,
        Visit visit,
        IArtefactStore store,
        CancellationToken cancellation
    ) =>
        await store
            .KeysAsync(Prefix(visit, patient), cancellation)
            .Select(
                async (string key, CancellationToken _) =>
                    (await store.GetJsonAsync<Upload>(key, cancellation)).Summary()
            )
            .OrderByDescending(upload => upload.At)
            .ToListAsync(cancellation);

    private static Task<UploadSummary> ReceiveAsync(
        string patient,
        HttpContext http,
        Visit visit,
        IArtefactStore store,
        SampleStore samples,
        Workers workers,
        TimeProvider clock
    )
    {
        var prefix = Prefix(visit, patient);
        var cancellation = http.RequestAborted;
        return Spool.UseAsync(http, ["files"], async spool =>
        {
            using var recordings = PatientRecordings.Open([
                spool.PathOf("files") ?? throw new InputException("Choose at least one recording."),
            ]);
            var entries = await recordings.EntriesAsync(workers, null, cancellation);
            foreach (var entry in entries)
                await samples.PutAsync(visit.Site, patient, entry.Id, recordings.Files[entry.Number - 1], cancellation);
            var upload = new Upload(
                Json.Digest(entries),
                clock.GetUtcNow(),
                entries,
                recordings.Warnings,
                recordings.Complete(new()).Statistics
            );
            await store.PutJsonAsync(prefix + upload.Id, upload, cancellation);
            return upload.Summary();
        });
    }

    private static async Task<JsonElement> SettingsAsync(
        string patient,
        string upload,
        Visit visit,
        IArtefactStore store,
        CancellationToken cancellation
    ) => AnalysisStarter.Editable((await FindAsync(store, visit, patient, upload, cancellation)).Defaults());

    private static async Task<Started> StartAsync(
        string patient,
        string upload,
        JsonElement settings,
        Visit visit,
        IArtefactStore store,
        AnalysisStarter starter,
        CancellationToken cancellation
    )
    {
        var found = await FindAsync(store, visit, patient, upload, cancellation);
        return await starter.StartAsync(
            Analysis.Create(visit.Site, patient, found.Defaults(), found.Recordings, found.Warnings),
            settings,
            cancellation
        );
    }

    private static Task<Started> LocalizeAsync(
        string patient,
        HttpContext http,
        Visit visit,
        IArtefactStore store,
        Submissions submissions
    )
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
                await store.PutBlobAsync(
                    AnatomyKeys.Image(visit.Site, patient, request.Images[role]),
                    bytes,
                    http.RequestAborted
                );
            request = request.For(visit.Site, patient);
            await submissions.SubmitAsync(request, http.RequestAborted);
            return new Started(request.Ref.Id);
        });
    }

    /// <summary>Recordings whose samples are stored, and which wait for settings. Their sidecars may have named an SOZ and a resection.</summary>
    private sealed record Upload(
        string Id,
        DateTimeOffset At,
        IReadOnlyList<RecordingEntry> Recordings,
        IReadOnlyList<string> Warnings,
        StatisticsSettings Labels
    )
    {
        public AnalysisSettings Defaults() =>
            new()
            {
                Statistics = new() { Soz = Labels.Soz, Resected = Labels.Resected },
            };

        public UploadSummary Summary() =>
            new(
                Id,
                At,
                [
                    .. Recordings.Select(entry => new UploadedRecording(
                        entry.Info.Format,
                        entry.Info.Seconds,
                        entry.Info.Channels.Count,
                        entry.Info.Channels.Max(channel => channel.RateHz)
                    )),
                ],
                Warnings
            );
    }
}
