using System.Numerics.Tensors;
using SozMap.Contracts.Settings;
using SozMap.Signal;

namespace SozMap.Methods.Pulses;

/// <summary>One channel's trials of one stimulus, all of one length.</summary>
/// <param name="Channel">Its name.</param>
/// <param name="RateHz">Of the samples.</param>
/// <param name="Zero">The sample at which the stimulus is marked.</param>
/// <param name="Trials">Blanked, free of mains, and level before the stimulus.</param>
internal sealed record Epochs(string Channel, double RateHz, int Zero, IReadOnlyList<float[]> Trials)
{
    public int Length => Trials[0].Length;

    public int SampleAt(double ms) => Math.Clamp(Zero + (int)Math.Round(ms * RateHz / 1000), 0, Length - 1);

    public double MsAt(int sample) => (sample - Zero) * 1000 / RateHz;

    /// <summary>
    /// Takes unfiltered trials, since any filter would smear the stimulus artefact into the response, and changes them
    /// in place.
    /// </summary>
    public static Epochs Prepare(
        string channel,
        double rateHz,
        int zero,
        IReadOnlyList<float[]> trials,
        IEnumerable<double> mainsHz,
        PulseSettings settings
    )
    {
        var epochs = new Epochs(channel, rateHz, zero, trials);
        var from = Math.Max(epochs.SampleAt(-settings.BlankBeforeMs) - 1, 0);
        var to = epochs.SampleAt(settings.BlankAfterMs);
        var tones = mainsHz.Select(epochs.Phasor).ToList();
        foreach (var trial in trials)
        {
            Blank(trial, from, to);
            tones.ForEach(tone => Remove(trial, tone.Cosine, tone.Sine));
            Blank(trial, from, to);
            var baseline = trial.AsSpan(
                Math.Min(epochs.SampleAt(-settings.BlankBeforeMs - settings.BaselineMs), from)..(from + 1)
            );
            TensorPrimitives.Subtract(trial, TensorPrimitives.Sum(baseline) / baseline.Length, trial);
        }
        return epochs;
    }

    public float[] Mean()
    {
        var mean = new float[Length];
        foreach (var trial in Trials)
            TensorPrimitives.MultiplyAdd(trial, 1f / Trials.Count, mean, mean);
        return mean;
    }

    /// <summary>Means of neighbouring samples, which also keeps fast noise from aliasing.</summary>
    public static float[] Coarsen(ReadOnlySpan<float> samples, int factor)
    {
        var coarse = new float[samples.Length / factor];
        for (var i = 0; i < coarse.Length; i++)
            coarse[i] = TensorPrimitives.Sum(samples.Slice(i * factor, factor)) / factor;
        return coarse;
    }

    private static void Blank(float[] trial, int from, int to)
    {
        for (var i = from + 1; i < to; i++)
            trial[i] = float.Lerp(trial[from], trial[to], (float)(i - from) / (to - from));
    }

    /// <summary>
    /// Stimulators fire at round intervals, in step with the mains, so averaging would keep it. A fit to the baseline
    /// alone would take noise from there and add it after the stimulus, which the maps would show as a response.
    /// </summary>
    private static void Remove(float[] trial, float[] cosine, float[] sine)
    {
        TensorPrimitives.Subtract(trial, TensorPrimitives.Sum(trial) / trial.Length, trial);
        foreach (var wave in new[] { cosine, sine })
            TensorPrimitives.MultiplyAdd(
                wave,
                -TensorPrimitives.Dot(trial, wave) / TensorPrimitives.SumOfSquares(wave),
                trial,
                trial
            );
    }

    private (float[] Cosine, float[] Sine) Phasor(double hz)
    {
        var cosine = new float[Length];
        var sine = new float[Length];
        Kernels.Best.Phasor(Math.Tau * hz / RateHz, cosine, sine);
        return (cosine, sine);
    }
}
