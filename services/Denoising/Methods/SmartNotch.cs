using System.Numerics.Tensors;
using SozMap.Contracts;
using SozMap.Contracts.Cleaning;
using SozMap.Contracts.Settings;
using SozMap.Signal;

namespace SozMap.Denoising.Methods;

/// <summary>
/// The smart notch of Kondylis 2014, on the amplitude spectrum: a peak is a tone when it lies 8 interquartile ranges
/// above the median of a 10 Hz window, and reaches as far as the smoothed spectrum stays above that median.
/// Beyond the paper, the signal is tapered so that leakage does not widen a notch, and a notch is widened until it
/// takes its tone down to the background.
/// </summary>
internal sealed class SmartNotch(Scratch amplitudes, double binHz, double powerScale, NotchSettings settings) : IDisposable
{
    /// <summary>Of the signal, at each end.</summary>
    private const double TaperShare = 0.125;

    /// <summary>Quartiles of this many bins are within a few percent of those of all.</summary>
    private const int QuartileBins = 256;

    /// <summary>Mains is held well within this of its nominal frequency.</summary>
    private const double MainsToleranceHz = 0.5;

    private static readonly Memo<int, float[]> Tapers = new(16, Taper);

    /// <param name="circle">A power of two of values that starts with the samples. It is overwritten.</param>
    /// <param name="count">Of the samples.</param>
    /// <param name="rateHz">Their rate.</param>
    /// <param name="highestHz">The top of the scan.</param>
    /// <param name="settings">The paper's constants.</param>
    public static SmartNotch Of(Span<float> circle, int count, double rateHz, double highestHz, NotchSettings settings)
    {
        // The ends fade to their mean level, so that an offset leaks nothing.
        var taper = Tapers[Math.Max(1, (int)(TaperShare * count))];
        var level = (TensorPrimitives.Sum(circle[..taper.Length]) + TensorPrimitives.Sum(circle[(count - taper.Length)..count])) / (2 * taper.Length);
        Fade(circle[..taper.Length], taper, level);
        circle[(count - taper.Length)..count].Reverse();
        Fade(circle[(count - taper.Length)..count], taper, level);
        circle[(count - taper.Length)..count].Reverse();
        circle[count..].Fill(level);

        using var spectrum = Spectrum.OfExactly(circle, rateHz);
        var amplitudes = Scratch.Rent(spectrum.BinAt(highestHz + settings.WindowHz) + 1);
        Kernels.Best.Power(spectrum.Re, spectrum.Im, true, amplitudes.Span);
        return new(amplitudes, spectrum.BinHz, 2 / (circle.Length * (count - (1.25 * taper.Length))), settings);
    }

    /// <summary>The tones in a band, and at 50 and 60 Hz, in order of frequency. None is marked as mains yet.</summary>
    public List<Notch> Find(Band scan)
    {
        var found = new List<Notch>();
        var values = amplitudes.Span;
        var (first, end) = (Bin(scan.LowHz), Bin(scan.HighHz));
        var scanMedian = first < end ? Quantiles.Sampled(values[first..end], 0.5, 2 * QuartileBins) : float.NaN;
        var suspects = Suspects(first, end);
        foreach (var mainsHz in (ReadOnlySpan<double>)[50, 60])
        {
            var (from, to) = (Bin(mainsHz - MainsToleranceHz), Bin(mainsHz + MainsToleranceHz) + 1);
            if (mainsHz < scan.LowHz && to < values.Length)
                suspects.Add(Suspect.In(values, from, to) with { From = Bin(mainsHz - (settings.WindowHz / 2)), To = Bin(mainsHz + (settings.WindowHz / 2)) });
        }
        suspects.Sort((a, b) => a.Height != b.Height ? b.Height.CompareTo(a.Height) : a.From.CompareTo(b.From));
        foreach (var suspect in suspects)
        {
            if (!found.Exists(notch => Math.Abs(notch.FrequencyHz - (suspect.Peak * binHz)) <= notch.WidthHz / 2) && IsOutlier(suspect))
                found.Add(Measure(suspect.Peak, scanMedian));
        }
        found.Sort((a, b) => a.FrequencyHz.CompareTo(b.FrequencyHz));
        return found;
    }

    public void Dispose() => amplitudes.Dispose();

    private static float[] Taper(int length) => [.. Enumerable.Range(0, length).Select(i => (float)Math.Pow(Math.Sin(Math.PI / 2 * (i + 0.5) / length), 2))];

    private static void Fade(Span<float> values, float[] taper, float level)
    {
        TensorPrimitives.Subtract(values, level, values);
        TensorPrimitives.MultiplyAdd(values, taper, level, values);
    }

    private int Bin(double hz) => (int)Math.Clamp(Math.Round(hz / binHz), 0, amplitudes.Length - 1);

    /// <summary>The windows that could hold an outlier. In noise, the paper's threshold is 6.7 means, and this asks for 3.7.</summary>
    private List<Suspect> Suspects(int first, int end)
    {
        var values = amplitudes.Span;
        var (step, stepsInWindow) = (Math.Max(1, Bin(settings.StepHz)), (int)Math.Round(settings.WindowHz / settings.StepHz));
        var steps = Math.Max(0, (end - first) / step);
        var (means, peaks, suspects) = (new float[steps], new float[steps], new List<Suspect>());
        for (var i = 0; i < steps; i++)
            means[i] = Kernels.Best.SumAndPeak(values.Slice(first + (i * step), step), out peaks[i]) / step;
        var factor = 0.55 * (0.94 + (0.72 * settings.ThresholdIqr));
        for (var i = 0; i + stepsInWindow <= steps; i++)
        {
            var (quietest, loudest) = (float.MaxValue, i);
            for (var j = i; j < i + stepsInWindow; j++)
                (quietest, loudest) = (Math.Min(quietest, means[j]), peaks[j] > peaks[loudest] ? j : loudest);
            if (peaks[loudest] <= factor * quietest)
                continue;
            var peak = first + (loudest * step) + Kernels.Best.FirstAbove(values.Slice(first + (loudest * step), step), float.BitDecrement(peaks[loudest]));
            suspects.Add(new(peak, peaks[loudest], first + (i * step), first + ((i + stepsInWindow) * step)));
        }
        return suspects;
    }

    private bool IsOutlier(Suspect suspect)
    {
        using var sample = Quantiles.Sample(amplitudes.Span[suspect.From..suspect.To], QuartileBins);
        var median = Quantiles.Select(sample.Span, 0.5);
        return suspect.Height > 2 * median
            && suspect.Height > median + (settings.ThresholdIqr * (Quantiles.Select(sample.Span, 0.75) - Quantiles.Select(sample.Span, 0.25)));
    }

    private Notch Measure(int peak, float scanMedian)
    {
        var values = amplitudes.Span;
        var box = Math.Max(1, Bin(settings.SmoothingHz)) | 1;
        var reach = Math.Min(Bin(settings.WindowHz / 2), Math.Min(peak, values.Length - 1 - peak) - (box / 2));
        if (reach < 2)
            return new(peak * binHz, Math.Max(settings.NarrowestHz, 4 * binHz), values[peak] * values[peak] * powerScale, Math.Pow(values[peak] / scanMedian, 2), false);
        using var buffer = Scratch.Rent((2 * reach) + 1);
        var smooth = buffer.Span;
        var weights = new float[box];
        Array.Fill(weights, 1f / box);
        Kernels.Best.Correlate(values[(peak - reach - (box / 2))..], weights, smooth);
        var background = Math.Max(Quantiles.Sampled(smooth, 0.5, QuartileBins), 1e-6f * values[peak]);
        int below = 1, above = 1;
        while (below < reach && smooth[reach - below] > background)
            below++;
        while (above < reach && smooth[reach + above] > background)
            above++;

        double power = 0, moment = 0, needed = 0;
        for (var offset = -below; offset <= above; offset++)
        {
            var excess = Math.Max(0, ((double)values[peak + offset] * values[peak + offset]) - (4.0 * background * background));
            (power, moment) = (power + excess, moment + (excess * offset));
        }
        var centre = power > 0 ? moment / power : 0;
        for (var offset = -below; offset <= above; offset++)
            needed = Math.Max(needed, 2 * Math.Abs(offset - centre) * Math.Sqrt(Math.Max(0, (values[peak + offset] / (3.0 * background)) - 1)));
        var widthHz = Math.Clamp(Math.Max(below + above, needed) * binHz, settings.NarrowestHz, Math.Max(settings.NarrowestHz, settings.WindowHz));
        var relative = Math.Pow(values[peak] / (scanMedian > 0 ? scanMedian : background), 2);
        return new(Math.Round((peak + centre) * binHz, 4), Math.Round(widthHz, 3), power * powerScale, relative, false);
    }

    private sealed record Suspect(int Peak, float Height, int From, int To)
    {
        public static Suspect In(ReadOnlySpan<float> values, int from, int to)
        {
            var peak = from + Math.Max(0, values[from..to].IndexOf(TensorPrimitives.Max(values[from..to])));
            return new(peak, values[peak], from, to);
        }
    }
}
