using SozMap.Cases;
using SozMap.Contracts.Analyses;
using SozMap.Contracts.Ictal;
using SozMap.Contracts.Messages;
using SozMap.Contracts.Recordings;
using SozMap.Hosting;
using SozMap.Ictal.Methods;
using SozMap.Signal;
using SozMap.Storage;
using SozMap.Traces;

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
        var segment = message.Segment;
        var cancellation = delivery.Cancellation;
        var analysis = await analyses.GetAsync(message.Analysis, cancellation);
        if (!await store.ExistsAsync(IctalKeys.Result(analysis, segment), cancellation))
            await AnalyseAsync(analysis, segment, cancellation);
        await delivery.PublishAsync(new SegmentAnalysed(analysis.Ref, segment));
    }

    private async Task AnalyseAsync(Analysis analysis, Segment segment, CancellationToken cancellation)
    {
        var recording = await source.OpenAsync(analysis, segment.Recording, cancellation);
        var episodes = new Episodes(
            recording,
            await store.GetPlanAsync(analysis, segment, cancellation),
            analysis.Settings,
            workers
        );
        // A live feed has grown since its request was stored.
        RecordingEntry[] recordings =
        [
            .. analysis.Recordings.Select(entry =>
                entry.Number == segment.Recording ? entry with { Info = recording.Info } : entry
            ),
        ];
        if (segment.Purpose == SegmentPurpose.Seizure)
        {
            var seizure = Seizures.Find(recordings, analysis.Settings, complete: false).All[segment.Episode - 1];
            await PutAsync(
                await SampleBudget.RunAsync(recording.Info, segment.Padded, () =>
                    episodes.SeizureAsync(seizure, cancellation)
                )
            );
        }
        else
        {
            await PutAsync(
                await episodes.StimulusAsync(
                    Stimuli.Find(recordings, analysis.Settings.Pulses).Runs[segment.Episode - 1],
                    cancellation
                )
            );
        }

        async Task PutAsync<TResult, TFigures>((TResult Result, TFigures Figures) work)
        {
            await store.PutJsonAsync(IctalKeys.Figures(analysis, segment), work.Figures, cancellation);
            await store.PutJsonAsync(IctalKeys.Result(analysis, segment), work.Result, cancellation);
        }
    }
}
