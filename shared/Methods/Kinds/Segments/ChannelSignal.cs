using System.Runtime.CompilerServices;
using SozMap.Contracts;
using SozMap.Contracts.Cleaning;
using SozMap.Contracts.Events;
using SozMap.Contracts.Ictal;
using SozMap.Contracts.Settings;
using SozMap.Signal;

namespace SozMap.Methods;

/// <summary>One good channel of a segment, shared by the methods on one thread.</summary>
public sealed class ChannelSignal(SegmentJob job, int index) : IDisposable
{
    private readonly Dictionary<Type, object> shared = [];
    private Spectrum? spectrum;

    /// <summary>Into the plan's channels.</summary>
    public int Index => index;

    public PlannedChannel Plan => job.Signal.Plan.Channels[index];

    public double RateHz { get; } = job.Signal.RateHz(index);

    /// <summary>The time of the first sample, at any rate.</summary>
    public double StartSeconds { get; } = job.Signal.StartSeconds(index);

    /// <summary>
    /// Of the padded time, with its notches. Leave it unchanged, and keep nothing of it past Examine.
    /// </summary>
    public Spectrum Spectrum => spectrum ??= job.Signal.Spectrum(index);

    public AnalysisSettings Settings => job.Settings;

    /// <summary>What several methods need of this channel, computed for the first that asks.</summary>
    public T Shared<T>(Func<ChannelSignal, T> compute)
        where T : class
    {
        if (!shared.TryGetValue(typeof(T), out var value))
            shared[typeof(T)] = value = compute(this);
        return (T)value;
    }

    /// <summary>
    /// The samples that thresholds come from, in a waveform of this channel: the segment's statistics window less dead
    /// time.
    /// </summary>
    public List<Run> Statistics(double rateHz, int count)
    {
        var runs = new List<Run>();
        foreach (
            var range in Plan.Dead.Count == 0
                ? [job.Segment.Statistics]
                : TimeRanges.Subtract([job.Segment.Statistics], Plan.Dead)
        )
        {
            var run = new Run(At(range.StartSeconds), At(range.EndSeconds));
            if (run.Length > 0)
                runs.Add(run);
        }
        return runs;

        int At(double seconds) => (int)Math.Clamp(Math.Round((seconds - StartSeconds) * rateHz), 0, count);
    }

    /// <summary>The moments of a waveform over <see cref="Statistics"/>.</summary>
    public Moments Measure(ReadOnlySpan<float> values, double rateHz, float origin = 0)
    {
        Moments moments = default;
        foreach (var run in Statistics(rateHz, values.Length))
            moments += Kernels.Best.Measure(values[run.Start..run.End], origin);
        return moments;
    }

    /// <summary>
    /// At least so many evenly spaced values of a waveform over <see cref="Statistics"/>, if it has them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[] Sample(ReadOnlySpan<float> values, double rateHz, int least)
    {
        var runs = Statistics(rateHz, values.Length);
        var step = Math.Max(1, runs.Sum(run => run.Length) / least);
        var sample = new float[runs.Sum(run => ((run.Length - 1) / step) + 1)];
        var filled = 0;
        foreach (var run in runs)
        {
            for (var i = run.Start; i < run.End; i += step)
                sample[filled++] = values[i];
        }
        return sample;
    }

    public TimeRange TimeOf(Run run, double rateHz) =>
        new(StartSeconds + (run.Start / rateHz), StartSeconds + (run.End / rateHz));

    public void Dispose() => spectrum?.Dispose();
}
