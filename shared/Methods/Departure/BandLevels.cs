using System.Numerics.Tensors;
using SozMap.Contracts;

namespace SozMap.Methods.Departure;

/// <summary>The median and the upper quartile of a band's level over some time, in decibels.</summary>
internal readonly record struct UsualLevel(float MedianDb, float UpperDb);

/// <summary>A channel's power in each band, in decibels, at even steps. A frame without signal is NaN.</summary>
internal sealed class BandLevels(float[][] decibels)
{
    public const double StepSeconds = 0.25;

    private const double WindowSeconds = 1;

    /// <summary>Less than this, in the channel's unit squared, is rounding error.</summary>
    private const float SilentPower = 1e-20f;

    /// <summary>Dead time that is shorter is a clipped peak, which a seizure may well have.</summary>
    private const double ShortestDropoutSeconds = 1;

    public float[] this[int band] => decibels[band];

    public static int FramesIn(double seconds) => (int)Math.Round(seconds / StepSeconds);

    public static BandLevels Measure(
        CleanExcerpt excerpt,
        double firstSeconds,
        int frames,
        DepartureBand[] bands,
        IReadOnlyList<TimeRange> dead
    )
    {
        var power = Array.ConvertAll(bands, _ => new float[frames]);
        excerpt.Spectrogram(firstSeconds, StepSeconds, frames, WindowSeconds, 1, bands[^1].Band.HighHz, AddFrame);
        var levels = Array.ConvertAll(power, SmoothDecibels);
        foreach (var dropout in dead.Where(time => time.Seconds > ShortestDropoutSeconds))
        {
            var from = Math.Clamp(FramesIn(dropout.StartSeconds - WindowSeconds - firstSeconds), 0, frames);
            var to = Math.Clamp(FramesIn(dropout.EndSeconds + WindowSeconds - firstSeconds), from, frames);
            Array.ForEach(levels, band => band.AsSpan(from..to).Fill(float.NaN));
        }
        return new(levels);

        void AddFrame(int frame, ReadOnlySpan<float> spectrum, double binHz)
        {
            for (var band = 0; band < bands.Length; band++)
            {
                // Rounding the rate, as 999.4 Hz does, must not move a bin across a band's edge.
                var from = (int)Math.Ceiling((bands[band].Band.LowHz / binHz) - 0.2);
                var to = (int)Math.Ceiling((bands[band].Band.HighHz / binHz) - 0.2);
                power[band][frame] = TensorPrimitives.Sum(spectrum[from..Math.Min(to, spectrum.Length)]);
            }
        }
    }

    /// <summary>Of the values that are not NaN; NaN when there are none.</summary>
    public static float Quantile(ReadOnlySpan<float> values, double share)
    {
        const int MostOnStack = 256;
        var live = values.Length <= MostOnStack ? stackalloc float[values.Length] : new float[values.Length];
        var count = 0;
        foreach (var value in values)
        {
            if (!float.IsNaN(value))
                live[count++] = value;
        }
        return count == 0 ? float.NaN : Signal.Quantiles.Of(live[..count], share);
    }

    public UsualLevel Usual(int band, Range frames)
    {
        var levels = decibels[band].AsSpan(frames);
        return new(Quantile(levels, 0.5), Quantile(levels, 0.75));
    }

    public BandLevels FollowedBy(BandLevels later) =>
        new([.. decibels.Select((levels, band) => (float[])[.. levels, .. later[band]])]);

    /// <summary>Each frame is averaged with its neighbours, which bridges the gaps between rhythmic spikes.</summary>
    private static float[] SmoothDecibels(float[] power)
    {
        var levels = new float[power.Length];
        for (var frame = 0; frame < power.Length; frame++)
        {
            var sum = power[Math.Max(frame - 1, 0)] + power[frame] + power[Math.Min(frame + 1, power.Length - 1)];
            levels[frame] = sum > SilentPower ? 10 * MathF.Log10(sum / 3) : float.NaN;
        }
        return levels;
    }
}
