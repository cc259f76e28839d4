using System.Numerics.Tensors;
using SozMap.Signal;

namespace SozMap.Benchmarks.Patients;

/// <summary>
/// Our reading of the spike detector of Janca et al. 2015, as a peer. A log-normal distribution is fitted to the
/// 10-60 Hz envelope in windows of 5 s, and a spike exceeds 3.65 times the sum of its mode and median.
/// </summary>
internal static class Janca
{
    private const double K = 3.65;
    private const int WindowSeconds = 5;
    private const double MergeSeconds = 0.12;

    /// <summary>The times of the spikes in a trace of a <see cref="Clip"/>.</summary>
    public static List<double> Find(float[] trace)
    {
        using var spectrum = Spectrum.Of(trace, Clip.RateHz);
        using var analytic = spectrum.ToAnalytic(new(10, 60, 4));
        using var waveform = analytic.Envelope();
        var envelope = waveform.Samples;
        var thresholds = Thresholds(envelope);
        var peaks = new List<int>();
        var lastAbove = int.MinValue / 2;
        for (var i = 0; i < envelope.Length; i++)
        {
            // A window's threshold stands at its middle.
            var place = Math.Clamp(((double)i / Clip.RateHz) - (WindowSeconds / 2.0), 0, thresholds.Length - 1);
            var next = Math.Min((int)place + 1, thresholds.Length - 1);
            if (envelope[i] <= double.Lerp(thresholds[(int)place], thresholds[next], place % 1))
                continue;
            if (i - lastAbove > MergeSeconds * Clip.RateHz)
                peaks.Add(i);
            else if (envelope[i] > envelope[peaks[^1]])
                peaks[^1] = i;
            lastAbove = i;
        }
        return peaks.ConvertAll(peak => (double)peak / Clip.RateHz);
    }

    /// <summary>For the window that starts at each second, smoothed over five windows.</summary>
    private static double[] Thresholds(ReadOnlySpan<float> envelope)
    {
        var logs = new float[envelope.Length];
        TensorPrimitives.Log(envelope, logs);
        var windows = new Moments[(logs.Length / Clip.RateHz) - WindowSeconds + 1];
        for (var second = 0; second < windows.Length; second++)
            windows[second] = Kernels.Best.Measure(logs.AsSpan(second * Clip.RateHz, WindowSeconds * Clip.RateHz));
        var thresholds = new double[windows.Length];
        for (var second = 0; second < windows.Length; second++)
        {
            var near = windows[Math.Max(0, second - 2)..Math.Min(windows.Length, second + 3)];
            var mean = near.Average(window => window.Mean);
            var sd = near.Average(window => window.Sd);
            thresholds[second] = K * (Math.Exp(mean - (sd * sd)) + Math.Exp(mean));
        }
        return thresholds;
    }
}
