using SozMap.Contracts;
using SozMap.Contracts.Cleaning;
using SozMap.Contracts.Ictal;
using SozMap.Contracts.Recordings;
using SozMap.Contracts.Settings;
using SozMap.Ictal.Methods.Pulses;
using SozMap.Ictal.Methods.Seizures;
using SozMap.Signal;
using SozMap.Traces;

namespace SozMap.Ictal.Methods;

/// <summary>From a recording to the result and figures of one seizure or one stimulus.</summary>
internal sealed class Episodes(IRecording recording, CleaningPlan plan, AnalysisSettings settings, Workers workers)
{
    public async Task<(SeizureResult Result, SeizureFigures Figures)> SeizureAsync(
        Seizure seizure,
        CancellationToken cancellation
    )
    {
        var times = SeizureAnalysis.Times(seizure, settings.Ictal, settings.Time.MarginSeconds);
        using var quiet = await workers.RunAsync(() => Read(times.Quiet, seizure.Baseline.StartSeconds), cancellation);
        using var target = await workers.RunAsync(() => Read(times.Target, seizure.OnsetSeconds), cancellation);
        var (result, measures) = await new SeizureAnalysis(seizure, quiet, target, settings.Ictal).RunAsync(
            cluster: true,
            workers,
            cancellation
        );
        return (result, await SeizurePictures.MakeAsync(result, measures, quiet, target, workers, cancellation));
    }

    public async Task<(PulseResult Result, PulseFigures Figures)> StimulusAsync(
        StimulusRun run,
        CancellationToken cancellation
    )
    {
        var reader = new TrialReader(recording, plan, run, settings.Pulses);
        var analysis = new PulseAnalysis(run, settings.Pulses);
        var measured = await EachAsync(reader.Channels, analysis.Measure);
        var result = analysis.Decide(measured);
        return (
            result,
            analysis.Figures(
                measured,
                await EachAsync(analysis.Leading(result).Select(i => reader.Channels[i]), analysis.Detail)
            )
        );

        async Task<List<T>> EachAsync<T>(IEnumerable<int> channels, Func<Epochs, T> measure)
        {
            var results = new List<T>();
            foreach (var batch in channels.Chunk(reader.BatchSize))
            {
                var epochs = await workers.RunAsync(() => reader.Read(batch), cancellation);
                results.AddRange(await workers.MapAsync(batch.Length, i => measure(epochs[i]()), cancellation));
            }
            return results;
        }
    }

    private CleanSegment Read(TimeRange time, double insideSeconds) =>
        CleanSegment.Read(recording, plan, time.Clip(recording.Info.StretchAt(insideSeconds)!.Time));
}
