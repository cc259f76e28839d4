using MassTransit;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Messages;
using SozMap.Contracts.Recordings;
using SozMap.Signal;
using SozMap.Storage;
using SozMap.Traces;

namespace SozMap.Denoising.Consumers;

internal sealed class SegmentCutConsumer(IArtefactStore store, AnalysisCache analyses, IRecordingSource source, Workers workers, SpectrumShelf? shelf = null)
    : IConsumer<SegmentCut>
{
    public async Task Consume(ConsumeContext<SegmentCut> context)
    {
        var ((reference, segment), cancellation) = (context.Message, context.CancellationToken);
        var analysis = await analyses.GetAsync(reference, cancellation);
        var key = Keys.Plan(analysis, segment);
        if (!await store.ExistsAsync(key, cancellation))
        {
            var (recording, settings) = (await source.OpenAsync(analysis, segment.Recording, cancellation), analysis.Settings);

            // The wavelet detector needs the memory more than the time.
            var keeper = segment.IsForDetection && shelf is not null && !settings.Detection.Chosen().Contains("wavelet") ? shelf : SpectrumShelf.None;
            var plan = await SampleBudget.RunAsync(recording.Info, segment.Padded, () => Cleaner.PlanAsync(
                recording, segment.Statistics, segment.Padded, settings.Cleaning, settings.Detection.Band, workers, (channel, spectrum) => keeper.Put(key, channel, spectrum), cancellation));
            await store.PutJsonAsync(key, plan, cancellation);
        }
        if (segment.IsForDetection)
            await context.Publish(new SegmentCleaned(reference, segment), cancellation);
        else
            await context.Publish(new EpisodeCleaned(reference, segment), cancellation);
    }
}
