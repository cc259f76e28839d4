using SozMap.Contracts.Analyses;
using SozMap.Contracts.Cleaning;
using SozMap.Contracts.Ictal;
using SozMap.Contracts.Recordings;
using SozMap.Contracts.Settings;
using SozMap.Signal;
using static System.FormattableString;

namespace SozMap.Methods.Pulses;

/// <summary>Each channel's response to the trials of one single-pulse stimulus.</summary>
public sealed class PulseMethod : Method
{
    public override string Name => "pulses";

    public override int Version => 1;

    public override string Title => "Single-pulse responses";

    public override Type SettingsType => typeof(PulseSettings);

    public override MethodScope Scope => MethodScope.Stimulation;

    public override SettingsGroup Group => SettingsGroup.Own;

    public static async Task<(PulseResult Result, PulseFigures Figures)> RunAsync(
        IRecording recording,
        CleaningPlan plan,
        StimulusRun run,
        PulseSettings settings,
        Workers workers,
        CancellationToken cancellation
    )
    {
        var reader = new TrialReader(recording, plan, run, settings);
        var analysis = new PulseAnalysis(run, settings);
        var measured = await EachAsync(reader.Channels, analysis.Measure);
        var result = analysis.Decide(measured);
        var details = await EachAsync(analysis.Leading(result).Select(row => reader.Channels[row]), analysis.Detail);
        return (result, analysis.Figures(measured, details));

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

    public override bool IsChosen(AnalysisSettings settings) => settings.Pulses.Stimuli.Count > 0;

    public override string Describe(AnalysisSettings settings)
    {
        var own = settings.Pulses;
        var level = own.ControlFalseDiscoveries ? "a false-discovery rate" : "an uncorrected level";
        return "Single pulses were epoched by stimulus and stimulated pair, and the artefact replaced by a line "
            + Invariant($"from {own.BlankBeforeMs} ms before each to {own.BlankAfterMs} ms after. ")
            + Invariant($"The peak of the mean from {own.ResponseFromMs} to {own.ResponseToMs} ms was tested ")
            + $"against up to {own.Permutations} sign flips of the trials, and spectral perturbation and "
            + $"inter-trial coherence against {own.Bootstraps} draws from the baseline, "
            + Invariant($"at {level} of {own.Alpha}.");
    }
}
