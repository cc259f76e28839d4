using System.Numerics.Tensors;
using SozMap.Contracts.Analyses;
using SozMap.Signal;

namespace SozMap.Methods.Sleep;

/// <summary>
/// Stages epochs by the mean of their channels' probabilities. A channel is best judged against its own usual values, but
/// that would find sleep in any recording. So the spectra alone decide first whether there is both NREM sleep and other
/// time. The epochs are read up to three times, and only one number for each is kept.
/// </summary>
internal sealed class SleepStager(SleepModel model, SleepSettings settings)
{
    /// <summary>Between the deepest and the lightest tenth of the epochs, in probability of NREM sleep.</summary>
    private const double LeastContrast = 0.2;

    /// <summary>A mean over channels is more often right than its probability says. This power makes up for that.</summary>
    private const float Sharpening = 2.5f;

    public async IAsyncEnumerable<TimelineInterval> StageAsync(IAsyncEnumerable<SleepEpoch> epochs)
    {
        var nrem = new List<float>();
        var overall = new UsualFeatures();
        var recordedSeconds = 0.0;
        await foreach (var epoch in epochs)
        {
            recordedSeconds += epoch.Time.Seconds;
            if (!CanStage(epoch))
                continue;
            nrem.Add(Nrem(Probabilities(epoch, references: null)));
            overall.Add(epoch, isNrem: false);
        }

        var isLongEnough = recordedSeconds >= settings.ShortestSeconds;
        var references =
            isLongEnough && HasBothKinds([.. nrem]) ? await ReferencesAsync(epochs, overall.Means()) : null;
        await foreach (var epoch in epochs)
        {
            var interval = new TimelineInterval(IntervalKind.State, IntervalSource.Survey, epoch.Recording, epoch.Time);
            if (!isLongEnough)
                yield return interval with
                {
                    Note = $"less than {settings.ShortestSeconds} s were recorded",
                };
            else if (!CanStage(epoch))
                yield return interval with
                {
                    Note = TooFewChannels(),
                };
            else
                yield return Staged(interval, Probabilities(epoch, references));
        }
    }

    private static float Nrem(float[] probabilities) => probabilities[1] + probabilities[2];

    /// <summary>Whether both NREM sleep and other time take a tenth of the recording or more.</summary>
    private static bool HasBothKinds(float[] nrem)
    {
        if (nrem.Length < 2)
            return false;
        var lightest = Quantiles.Of(nrem, 0.1);
        var deepest = Quantiles.Of(nrem, 0.9);
        return lightest < 0.5 && deepest > 0.5 && deepest - lightest >= LeastContrast;
    }

    private static TimelineInterval Staged(TimelineInterval interval, float[] probabilities)
    {
        TensorPrimitives.Pow(probabilities, Sharpening, probabilities);
        var likeliest = TensorPrimitives.IndexOfMax(probabilities);
        var confidence = probabilities[likeliest] / TensorPrimitives.Sum(probabilities);
        return interval with { Label = SleepModel.Stages[likeliest], Confidence = Math.Round(confidence, 2) };
    }

    private bool CanStage(SleepEpoch epoch) => epoch.Channels.Count >= settings.FewestChannels;

    private string TooFewChannels() =>
        $"fewer than {settings.FewestChannels} good channels have 15 s at {BandPowers.LeastRateHz} Hz or more";

    private float[] Probabilities(SleepEpoch epoch, Dictionary<string, float[]>? references)
    {
        var mean = new float[SleepModel.Stages.Count];
        foreach (var (name, features) in epoch.Channels)
        {
            var reference = references?.GetValueOrDefault(name);
            var weights = reference is null ? model.Alone : model.Relative;
            var own = SleepModel.Probabilities(weights, SleepModel.Inputs(features, reference));
            TensorPrimitives.MultiplyAdd(own, 1f / epoch.Channels.Count, mean, mean);
        }
        return mean;
    }

    /// <summary>
    /// Each channel's features halfway between NREM sleep and other time, however little there is of either. A first
    /// staging against the plain means tells the two apart.
    /// </summary>
    private async Task<Dictionary<string, float[]>> ReferencesAsync(
        IAsyncEnumerable<SleepEpoch> epochs,
        Dictionary<string, float[]> means
    )
    {
        var usual = new UsualFeatures();
        await foreach (var epoch in epochs.Where(CanStage))
            usual.Add(epoch, isNrem: Nrem(Probabilities(epoch, means)) > 0.5);
        return usual.Halfway();
    }
}
