using System.Numerics.Tensors;
using SozMap.Contracts;
using SozMap.Signal;
using SozMap.Traces;

namespace SozMap.Methods;

/// <summary>Values at even steps of a recording's time.</summary>
public sealed record Series(double StartSeconds, double StepSeconds, float[] Values)
{
    public double TimeAt(int index) => StartSeconds + (index * StepSeconds);

    /// <summary>The nearest, from 0 to the length.</summary>
    public int IndexAt(double seconds) =>
        (int)Math.Clamp(Math.Round((seconds - StartSeconds) / StepSeconds), 0, Values.Length);

    /// <summary>At least one value.</summary>
    public ReadOnlySpan<float> Over(TimeRange time)
    {
        var from = Math.Min(IndexAt(time.StartSeconds), Values.Length - 1);
        return Values.AsSpan(from..Math.Max(from + 1, IndexAt(time.EndSeconds)));
    }

    public float Mean(TimeRange time) => TensorPrimitives.Sum(Over(time)) / Over(time).Length;
}

/// <summary>One clean channel over a time and its margins, as the spectrum from which each measure is taken.</summary>
public sealed class CleanExcerpt(Spectrum spectrum, double startSeconds) : IDisposable
{
    public Spectrum Spectrum => spectrum;

    public double StartSeconds => startSeconds;

    public double EndSeconds => startSeconds + (spectrum.Count / spectrum.RateHz);

    public static CleanExcerpt Of(CleanSegment segment, int channel) =>
        new(segment.Spectrum(channel), segment.StartSeconds(channel));

    /// <summary>
    /// Hands over the power spectrum, with its bins' width, of a tapered window at each of some times. Windows stay
    /// inside the samples.
    /// </summary>
    public void Spectrogram(
        double firstSeconds,
        double stepSeconds,
        int count,
        double windowSeconds,
        double taperShare,
        double highestHz,
        Action<int, ReadOnlySpan<float>, double> use
    )
    {
        using var waveform = spectrum.ToWaveform((Butterworth?)null, 2.2 * highestHz);
        var width = Math.Clamp((int)Math.Round(windowSeconds * waveform.RateHz), 1, waveform.Samples.Length);
        var frame = new float[Fft.LengthFor(width)];
        var taper = new float[width];
        var re = new float[(frame.Length / 2) + 1];
        var im = new float[(frame.Length / 2) + 1];
        for (var i = 0; i < width; i++)
            taper[i] =
                (float)(
                    1 - Math.Cos(Math.PI * Math.Min(1, 2 * Math.Min(i + 0.5, width - i - 0.5) / width / taperShare))
                ) / width;
        for (var step = 0; step < count; step++)
        {
            var first =
                (int)Math.Round((firstSeconds + (step * stepSeconds) - startSeconds) * waveform.RateHz) - (width / 2);
            var samples = waveform.Samples.Slice(Math.Clamp(first, 0, waveform.Samples.Length - width), width);
            TensorPrimitives.AddMultiply(samples, -TensorPrimitives.Sum(samples) / width, taper, frame);
            Fft.RealForward(frame, re, im);
            Kernels.Best.Power(re, im, false, re);
            use(step, re, waveform.RateHz / frame.Length);
        }
    }

    public void Dispose() => spectrum.Dispose();
}
