using System.Numerics.Tensors;
using SozMap.Contracts;
using SozMap.Contracts.Settings;

namespace SozMap.Methods.EcogSpikes;

/// <summary>
/// The sliding windows of Kołodziej 2018, by the times of their centres. They are the same on every channel, whatever
/// its rate.
/// </summary>
/// <param name="Core">The time whose windows are counted.</param>
/// <param name="StepSeconds">Between centres.</param>
/// <param name="Steps">In one window.</param>
/// <param name="Earlier">Windows before the core, which only inform thresholds.</param>
/// <param name="Count">With the earlier ones.</param>
public sealed record GridWindows(TimeRange Core, double StepSeconds, int Steps, int Earlier, int Count)
{
    public static GridWindows Of(TimeRange core, TimeRange statistics, EcogSpikeSettings settings)
    {
        var step = settings.StepMs / 1000;
        var earlier = (int)Math.Max(0, (core.StartSeconds - statistics.StartSeconds) / step);
        return new(
            core,
            step,
            Math.Max(1, (int)Math.Round(settings.WindowSeconds / step)),
            earlier,
            earlier + Math.Max(1, (int)Math.Round(core.Seconds / step))
        );
    }

    public double CentreSeconds(int window) => Core.StartSeconds + ((window - Earlier + 0.5) * StepSeconds);

    public int Nearest(double seconds) =>
        Math.Clamp(Earlier + (int)Math.Floor((seconds - Core.StartSeconds) / StepSeconds), 0, Count - 1);

    /// <summary>
    /// Each window's greatest sample less its least. At the ends of the samples, windows are cut short.
    /// </summary>
    /// <param name="samples">Filtered.</param>
    /// <param name="startSeconds">Of the first sample.</param>
    /// <param name="rateHz">Of the samples.</param>
    public float[] PeakToPeak(ReadOnlySpan<float> samples, double startSeconds, double rateHz)
    {
        var least = new float[Count + Steps - 1];
        var greatest = new float[Count + Steps - 1];
        var first = CentreSeconds(0) - (Steps * StepSeconds / 2) - startSeconds;
        for (
            int step = 0, sample = (int)Math.Clamp(Math.Round(first * rateHz), 0, samples.Length);
            step < least.Length;
            step++
        )
        {
            var end = (int)Math.Clamp(Math.Round((first + ((step + 1) * StepSeconds)) * rateHz), 0, samples.Length);
            var low = float.PositiveInfinity;
            var high = float.NegativeInfinity;
            for (; sample < end; sample++)
            {
                low = float.MinNative(low, samples[sample]);
                high = float.MaxNative(high, samples[sample]);
            }
            least[step] = low;
            greatest[step] = high;
        }
        var lows = least[..Count];
        var swings = greatest[..Count];
        for (var step = 1; step < Steps; step++)
        {
            TensorPrimitives.Min(lows, least.AsSpan(step, Count), lows);
            TensorPrimitives.Max(swings, greatest.AsSpan(step, Count), swings);
        }
        TensorPrimitives.Subtract(swings, lows, swings);
        TensorPrimitives.Max(swings, 0, swings);
        return swings;
    }
}
