using SozMap.Cases;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Events;
using SozMap.Contracts.Messages;
using SozMap.Contracts.Recordings;
using SozMap.Detection.Methods;
using SozMap.Hosting;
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
        var key = Keys.Events(analysis, segment);
        if (!await store.ExistsAsync(key, cancellation))
        {
            var events = await SampleBudget.RunAsync(analysis.Recording(segment.Recording).Info, segment.Padded, () =>
                DetectAsync(analysis, segment, cancellation)
            );
            await store.PutBlobAsync(key, events.ToBytes(), cancellation);
        }
        spectra?.Clear(Keys.Plan(analysis, segment));
        await delivery.PublishAsync(new SegmentAnalysed(reference, segment));
    }

    private async Task<SegmentEvents> DetectAsync(Analysis analysis, Segment segment, CancellationToken cancellation)
    {
        var plan = await store.GetPlanAsync(analysis, segment, cancellation);
        var recording = await source.OpenAsync(analysis, segment.Recording, cancellation);
        var fastestHz = analysis.Recordings.Max(entry =>
            entry.Info.Channels.Max(channel => channel.IsBrain ? channel.RateHz : 0)
        );
        var key = Keys.Plan(analysis, segment);
        using var signal =
            spectra?.Holds(key) == true
                ? CleanSegment.ReadLater(recording, plan, segment.Padded, channel => spectra.Take(key, channel))
                : await workers.RunAsync(() => CleanSegment.Read(recording, plan, segment.Padded), cancellation);
        return await SegmentDetection.RunAsync(
            new(signal, segment, analysis.Settings, workers, cancellation),
            fastestHz
        );
    }
}
