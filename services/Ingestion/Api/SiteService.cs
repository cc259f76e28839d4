using System.Security.Cryptography;
using Grpc.Core;
using SozMap.Api;
using SozMap.Api.V1;
using SozMap.Contracts;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Anatomy;
using SozMap.Contracts.Recordings;
using SozMap.Contracts.Settings;
using SozMap.Hosting;
using SozMap.Storage;

namespace SozMap.Ingestion.Api;

/// <summary>The API's calls. Each builds its keys from the token's site, so none can name another site's data.</summary>
internal sealed class SiteService(
    IArtefactStore store,
    SampleStore samples,
    Catalog catalog,
    Submissions submissions,
    Pieces pieces,
    LiveFeeds feeds,
    StatusReplies statuses
) : SiteApi.SiteApiBase
{
    public override async Task<Position> OpenRecording(OpenRecordingRequest request, ServerCallContext context)
    {
        var layout = Checks.Channels(Wire.Unpack<ChannelInfo[]>(request.ChannelsJson, "channels_json"));
        var next = await Upload(context, request.Patient, request.RecordingId)
            .OpenAsync(layout, context.CancellationToken);
        return new() { NextPiece = next, PieceSeconds = layout.Seconds };
    }

    public override async Task<Position> PutPiece(PutPieceRequest request, ServerCallContext context)
    {
        var stored = Upload(context, request.Patient, request.RecordingId);
        var header = await stored.FindHeaderAsync(context.CancellationToken) ?? throw Pieces.NotOpen();
        var layout = new PieceLayout(header.Channels);
        await pieces.PutAsync(
            SiteAuthentication.SiteOf(context),
            stored,
            layout,
            request.Index,
            request.Samples.Memory,
            context.CancellationToken
        );
        return new() { NextPiece = request.Index + 1, PieceSeconds = layout.Seconds };
    }

    public override async Task<AnalysisId> Submit(SubmitRequest request, ServerCallContext context)
    {
        var settings = Wire.Unpack<AnalysisSettings>(request.SettingsJson, "settings_json");
        var recordings = Wire.Unpack<RecordingEntry[]>(request.RecordingsJson, "recordings_json");
        Checks.Request(settings, recordings);
        Checks.Require(recordings.All(entry => entry.Info.Stretches.Count > 0), "Every recording must hold samples.");
        var analysis = Analysis.Create(
            SiteAuthentication.SiteOf(context),
            request.Patient,
            settings,
            recordings,
            request.Warnings
        ) with
        {
            Simulated = request.Simulated,
        };
        await submissions.SubmitAsync(analysis, context.CancellationToken);
        return new() { Id = analysis.Ref.Id };
    }

    public override Task<OpenFeedReply> OpenFeed(OpenFeedRequest request, ServerCallContext context) =>
        feeds.OpenAsync(
            SiteAuthentication.SiteOf(context),
            request.Patient,
            Wire.Unpack<AnalysisSettings>(request.SettingsJson, "settings_json"),
            Wire.Unpack<RecordingEntry>(request.RecordingJson, "recording_json"),
            request.Simulated,
            context.CancellationToken
        );

    public override async Task<Position> FeedPiece(FeedPieceRequest request, ServerCallContext context)
    {
        var news = request.NewsJson.IsEmpty ? FeedNews.None : Wire.Unpack<FeedNews>(request.NewsJson, "news_json");
        return await feeds.TakeAsync(
            await FindFeedAsync(request.Id, context),
            request.Index,
            request.Samples.Memory,
            news,
            context.CancellationToken
        );
    }

    public override async Task<AnalysisId> EndFeed(EndFeedRequest request, ServerCallContext context)
    {
        var recording = Wire.Unpack<RecordingEntry>(request.RecordingJson, "recording_json");
        await feeds.EndAsync(
            await FindFeedAsync(request.Id, context),
            recording,
            request.Warnings,
            context.CancellationToken
        );
        return new() { Id = request.Id };
    }

    public override async Task<FindImageReply> FindImage(Image request, ServerCallContext context) =>
        new() { Stored = await store.ExistsAsync(ImageKey(request, context), context.CancellationToken) };

    public override async Task<FindImageReply> PutImage(
        IAsyncStreamReader<ImageChunk> requestStream,
        ServerCallContext context
    )
    {
        var cancellation = context.CancellationToken;
        var image = (await requestStream.MoveNext(cancellation) ? requestStream.Current.Image : null)
            ?? throw new InputException("An image's first chunk must name it.");
        var blob = store.StartBlob(ImageKey(image, context));
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        long bytes = 0;
        do
        {
            var data = requestStream.Current.Data.Memory;
            Checks.Require(
                (bytes += data.Length) <= Wire.ImageBytes,
                $"An image may have {Wire.ImageBytes >> 20} MB. Crop or resample it."
            );
            hash.AppendData(data.Span);
            await blob.WriteAsync(data, cancellation);
        } while (await requestStream.MoveNext(cancellation));
        Checks.Require(
            Convert.ToHexStringLower(hash.GetHashAndReset()) == image.Sha256,
            "The image does not have the SHA-256 that it was sent under. Send it again."
        );
        await blob.CompleteAsync(cancellation);
        return new() { Stored = true };
    }

    public override async Task<AnalysisId> Localize(LocalizeRequest request, ServerCallContext context)
    {
        var localization = Wire.Unpack<LocalizationRequest>(request.RequestJson, "request_json")
            .For(SiteAuthentication.SiteOf(context), request.Patient);
        await submissions.SubmitAsync(localization, context.CancellationToken);
        return new() { Id = localization.Ref.Id };
    }

    public override async Task<StatusReply> GetStatus(StatusRequest request, ServerCallContext context) =>
        await statuses.OfAsync(await FindAsync(request.Id, context), request.WithRanking, context.CancellationToken);

    public override async Task ListAnalyses(
        ListRequest request,
        IServerStreamWriter<StatusReply> responseStream,
        ServerCallContext context
    )
    {
        var site = SiteAuthentication.SiteOf(context);
        var cancellation = context.CancellationToken;
        foreach (
            var patient in request.Patient.Length > 0
                ? [request.Patient]
                : await catalog.PatientsAsync(site, cancellation)
        )
        {
            foreach (var analysis in await catalog.AnalysesAsync(site, patient, cancellation))
                await responseStream.WriteAsync(await statuses.OfAsync(analysis, false, cancellation), cancellation);
        }
    }

    public override async Task Fetch(
        FetchRequest request,
        IServerStreamWriter<FileChunk> responseStream,
        ServerCallContext context
    )
    {
        var analysis = await FindAsync(request.Id, context);
        var cancellation = context.CancellationToken;
        var files = await store.FindJsonAsync<string[]>(Keys.ResultIndex(analysis), cancellation)
            ?? throw Statuses.Refuse(
                StatusCode.FailedPrecondition,
                $"{analysis.Id} has no results yet. 'sozmap status {analysis.Id}' shows how far it is."
            );
        if (!files.Contains(request.File))
            throw Statuses.Refuse(
                StatusCode.NotFound,
                $"{analysis.Id} has no such result file. Its status lists them."
            );
        var skip = Math.Max(0, request.Offset);
        await foreach (var part in store.BlobPartsAsync(Keys.Results(analysis) + request.File, cancellation))
        {
            for (var at = (int)Math.Min(skip, part.Length); at < part.Length; at += Wire.ChunkBytes)
                await responseStream.WriteAsync(
                    new()
                    {
                        Data = Google.Protobuf.UnsafeByteOperations.UnsafeWrap(
                            part.Slice(at, Math.Min(Wire.ChunkBytes, part.Length - at))
                        ),
                    },
                    cancellation
                );
            skip = Math.Max(0, skip - part.Length);
        }
    }

    private static string ImageKey(Image image, ServerCallContext context)
    {
        Checks.Require(
            image.Sha256.Length == 64 && image.Sha256.All(char.IsAsciiHexDigitLower),
            "An image is named by its SHA-256, in lower-case hexadecimal."
        );
        return AnatomyKeys.Image(SiteAuthentication.SiteOf(context), Names.Patient(image.Patient), image.Sha256);
    }

    private StoredSamples Upload(ServerCallContext context, string patient, string recording)
    {
        Checks.Require(
            !recording.StartsWith(FeedLog.IdPrefix, StringComparison.Ordinal),
            $"Ids that start with {FeedLog.IdPrefix} belong to feeds. Choose another."
        );
        return samples.Of(SiteAuthentication.SiteOf(context), patient, recording);
    }

    /// <summary>Another site's analysis gets the same answer as one that does not exist.</summary>
    private async Task<AnalysisRef> FindAsync(string id, ServerCallContext context) =>
        await catalog.FindAsync(SiteAuthentication.SiteOf(context), Names.Id(id), context.CancellationToken)
        ?? throw Statuses.Refuse(
            StatusCode.NotFound,
            $"Your site has no analysis {id}. Check the id and the token; 'sozmap status' lists your analyses."
        );

    private async Task<AnalysisRef> FindFeedAsync(string id, ServerCallContext context) =>
        await FindAsync(id, context) is var found && FeedLog.IsFeed(found)
            ? found
            : throw new InputException($"{id} is not a live feed.");
}
