using SozMap.Cases;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Messages;
using SozMap.Hosting;
using SozMap.Ingestion.Methods.Segments;
using SozMap.Storage;

namespace SozMap.Ingestion.Consumers;

internal sealed class AnalysisSubmittedConsumer(IArtefactStore store, AnalysisCache analyses) : IStep<AnalysisSubmitted>
{
    public async Task HandleAsync(AnalysisSubmitted message, Delivery delivery)
    {
        var reference = message.Analysis;
        var cancellation = delivery.Cancellation;
        var analysis = await analyses.GetAsync(reference, cancellation);
        var manifest = Segmenter.Cut(analysis.Recordings, analysis.Settings, complete: true);
        await store.PutJsonAsync(Keys.Manifest(reference), manifest, cancellation);
        foreach (var segment in manifest.Segments)
        {
            // When a feed ends, a week of finished segments must not queue ahead of other beds.
            if (!FeedLog.IsFeed(reference) || !await new FeedLog(store, reference).IsDoneAsync(segment, cancellation))
                await delivery.PublishAsync(new SegmentCut(reference, segment));
        }
        await delivery.PublishAsync(new SegmentsListed(reference, manifest.Segments.Count));
    }
}
