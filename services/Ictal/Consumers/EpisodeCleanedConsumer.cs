using SozMap.Cases;
using SozMap.Contracts.Messages;
using SozMap.Contracts.Recordings;
using SozMap.Hosting;
using SozMap.Pipeline;
using SozMap.Signal;
using SozMap.Storage;

namespace SozMap.Ictal.Consumers;

internal sealed class EpisodeCleanedConsumer(
    IArtefactStore store,
    AnalysisCache analyses,
    IRecordingSource source,
    Workers workers
) : IStep<EpisodeCleaned>
{
    public async Task HandleAsync(EpisodeCleaned message, Delivery delivery)
    {
        var (reference, segment) = message;
        var cancellation = delivery.Cancellation;
        var analysis = await analyses.GetAsync(reference, cancellation);
        await new SegmentWork(store, source, workers, analysis, segment, cancellation).RunAsync();
        await delivery.PublishAsync(new SegmentAnalysed(reference, segment));
    }
}
