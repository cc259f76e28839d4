using SozMap.Cases;
using SozMap.Contracts.Messages;
using SozMap.Contracts.Recordings;
using SozMap.Hosting;
using SozMap.Pipeline;
using SozMap.Signal;
using SozMap.Storage;
using SozMap.Traces;

namespace SozMap.Detection.Consumers;

internal sealed class SegmentCleanedConsumer(
    IArtefactStore store,
    AnalysisCache analyses,
    IRecordingSource source,
    Workers workers,
    SpectrumCache? spectra = null
) : IStep<SegmentCleaned>
{
    public async Task HandleAsync(SegmentCleaned message, Delivery delivery)
    {
        var (reference, segment) = message;
        var cancellation = delivery.Cancellation;
        var analysis = await analyses.GetAsync(reference, cancellation);
        await new SegmentWork(store, source, workers, analysis, segment, cancellation) { Spectra = spectra }.RunAsync();
        spectra?.Clear(WorkKeys.Plan(analysis, segment));
        await delivery.PublishAsync(new SegmentAnalysed(reference, segment));
    }
}
