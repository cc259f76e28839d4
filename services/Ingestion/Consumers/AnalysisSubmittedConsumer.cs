using MassTransit;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Messages;
using SozMap.Ingestion.Methods.Segments;
using SozMap.Storage;

namespace SozMap.Ingestion.Consumers;

internal sealed class AnalysisSubmittedConsumer(IArtefactStore store, AnalysisCache analyses) : IConsumer<AnalysisSubmitted>
{
    public async Task Consume(ConsumeContext<AnalysisSubmitted> context)
    {
        var (reference, cancellation) = (context.Message.Analysis, context.CancellationToken);
        var analysis = await analyses.GetAsync(reference, cancellation);
        var manifest = Segmenter.Cut(analysis.Recordings, analysis.Settings, complete: true);
        await store.PutJsonAsync(Keys.Manifest(reference), manifest, cancellation);
        foreach (var segment in manifest.Segments)
        {
            // When a feed ends, a week of finished segments must not queue ahead of other beds.
            if (!FeedLog.IsFeed(reference) || !await new FeedLog(store, reference).IsDoneAsync(segment, cancellation))
                await context.Publish(new SegmentCut(reference, segment), cancellation);
        }
        await context.Publish(new SegmentsListed(reference, manifest.Segments.Count), cancellation);
    }
}
