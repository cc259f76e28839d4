using SozMap.Cases;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Messages;
using SozMap.Contracts.Recordings;
using SozMap.Hosting;
using SozMap.Pipeline;
using SozMap.Signal;
using SozMap.Storage;
using SozMap.Traces;

namespace SozMap.Denoising.Consumers;

internal sealed class SegmentCutConsumer(
    IArtefactStore store,
    AnalysisCache analyses,
    IRecordingSource source,
    Workers workers,
    SpectrumCache? spectra = null
) : IStep<SegmentCut>
{
    public async Task HandleAsync(SegmentCut message, Delivery delivery)
    {
        var (reference, segment) = message;
        var cancellation = delivery.Cancellation;
        var analysis = await analyses.GetAsync(reference, cancellation);
        var key = WorkKeys.Plan(analysis, segment);
        if (!await store.ExistsAsync(key, cancellation))
        {
            var recording = await source.OpenAsync(analysis, segment, cancellation);
            var settings = analysis.Settings;
            var keeper = (segment.IsEpisode ? null : spectra) ?? SpectrumCache.None;
            await SampleBudget.RunAsync(recording.Info, segment.Padded, async () =>
            {
                var plan = await Cleaner.PlanAsync(
                    recording,
                    segment.Statistics,
                    segment.Padded,
                    settings.Cleaning,
                    settings.Detection.Band,
                    workers,
                    (channel, spectrum) => keeper.Put(key, channel, spectrum),
                    cancellation
                );
                await store.PutPlanAsync(analysis, segment, plan, cancellation);
            });
        }
        if (segment.IsEpisode)
            await delivery.PublishAsync(new EpisodeCleaned(reference, segment));
        else
            await delivery.PublishAsync(new SegmentCleaned(reference, segment));
    }
}
