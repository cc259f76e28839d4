using System.Numerics;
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
internal sealed class SmartNotch(Scratch amplitudes, double binHz, double powerScale, NotchSettings settings)
    : IDisposable
{
    /// <summary>The taper falls at least to this at the signal's ends.</summary>
    private const double TaperEnd = 0.02;

    /// <summary>Quartiles of this many bins are within a tenth of those of all.</summary>
    private const int QuartileBins = 160;

    /// <summary>Mains is held well within this of its nominal frequency.</summary>
    private const double MainsToleranceHz = 0.5;

    /// <summary>
    /// Tapers by a Hann window around the transform's circle, which is a mix of each bin with its neighbours, so that
    /// the detectors can use the same transform. A signal that leaves much of the circle empty needs the window several
    /// times.
    /// </summary>
    public static SmartNotch Of(Spectrum spectrum, double highestHz, NotchSettings settings)
    {
        var fill = (double)spectrum.Count / spectrum.Length;
        var passes = (int)Math.Clamp(Math.Ceiling(Math.Log(TaperEnd) / Math.Log(Hann(fill / 2))), 1, 6);
        var bins = spectrum.BinAt(highestHz + settings.WindowHz) + 1;
        var neighbour = Complex.FromPolarCoordinates(0.5, -Math.PI * fill);
        var amplitudes = Scratch.Rent(bins);

        // A stretch at a time stays in the first cache.
        const int Stretch = 1024;
        using var buffer = Scratch.Rent(4 * (Stretch + 16));
        for (var first = 0; first < bins; first += Stretch)
        {
            var from = Math.Max(0, first - passes);
            var to = Math.Min(spectrum.Re.Length, Math.Min(bins, first + Stretch) + passes);
            Span<float> re = spectrum.Re[from..to],
                im = spectrum.Im[from..to];
            for (var pass = 0; pass < passes; pass++)
            {
                Span<float> mixedRe = buffer.Span.Slice(pass % 2 * 2 * (Stretch + 16), re.Length),
                    mixedIm = buffer.Span.Slice(((pass % 2 * 2) + 1) * (Stretch + 16), re.Length);
                re.CopyTo(mixedRe);
                im.CopyTo(mixedIm);
                Kernels.Best.AddScaled(re[..^1], im, neighbour, mixedRe[1..], mixedIm[1..]);
                Kernels.Best.AddScaled(re[1..], im[1..], Complex.Conjugate(neighbour), mixedRe, mixedIm);
                re = mixedRe;
                im = mixedIm;
            }
            Kernels.Best.Power(
                re[(first - from)..],
                im[(first - from)..],
                true,
                amplitudes.Span[first..Math.Min(bins, first + Stretch)]
            );
        }

        // Each pass multiplied the signal by twice the window.
        var energy = 0.0;
        for (var step = 0; step < 32; step++)
            energy += Math.Pow(2 * Hann(fill * (step + 0.5) / 64), 2 * passes) / 32;
        return new(amplitudes, spectrum.BinHz, 2 / (energy * spectrum.Length * spectrum.Count), settings);
    }

    /// <summary>The tones in a band, and at 50 and 60 Hz, in order of frequency. None is marked as mains yet.</summary>
    public List<Notch> Find(Band scan)
    {
        var found = new List<Notch>();
        var values = amplitudes.Span;
        var first = Bin(scan.LowHz);
        var end = Bin(scan.HighHz);
        var scanMedian = first < end ? Quantiles.Sampled(values[first..end], 0.5, 2 * QuartileBins) : float.NaN;
        var suspects = Suspects(first, end);
        foreach (var mainsHz in (ReadOnlySpan<double>)[50, 60])
        {
            var from = Bin(mainsHz - MainsToleranceHz);
            var to = Bin(mainsHz + MainsToleranceHz) + 1;
            if (mainsHz < scan.LowHz && to < values.Length)
                suspects.Add(
                    Suspect.In(values, from, to) with
                    {
                        From = Bin(mainsHz - (settings.WindowHz / 2)),
                        To = Bin(mainsHz + (settings.WindowHz / 2)),
                    }
                );
        }
        suspects.Sort((a, b) => a.Height != b.Height ? b.Height.CompareTo(a.Height) : a.From.CompareTo(b.From));
        foreach (var suspect in suspects)
        {
            if (
                !found.Exists(notch => Math.Abs(notch.FrequencyHz - (suspect.Peak * binHz)) <= notch.WidthHz / 2)
                && IsOutlier(suspect)
            )
                found.Add(Measure(suspect.Peak, scanMedian));
        }
        found.Sort((a, b) => a.FrequencyHz.CompareTo(b.FrequencyHz));
        return found;
    }

    public void Dispose() => amplitudes.Dispose();

    /// <summary>At a share of the circle from the signal's middle.</summary>
    private static double Hann(double turns) => Math.Pow(Math.Cos(Math.PI * turns), 2);

    private int Bin(double hz) => (int)Math.Clamp(Math.Round(hz / binHz), 0, amplitudes.Length - 1);

    /// <summary>
    /// The windows that could hold an outlier. In noise, the paper's threshold is 6.7 means, and this asks for 3.7.
    /// </summary>
    private List<Suspect> Suspects(int first, int end)
    {
        var values = amplitudes.Span;
        var step = Math.Max(1, Bin(settings.StepHz));
        var stepsInWindow = (int)Math.Round(settings.WindowHz / settings.StepHz);
        var steps = Math.Max(0, (end - first) / step);
        var means = new float[steps];
        var peaks = new float[steps];
        var suspects = new List<Suspect>();
        for (var i = 0; i < steps; i++)
            means[i] = Kernels.Best.SumAndPeak(values.Slice(first + (i * step), step), out peaks[i]) / step;
        var factor = 0.55 * (0.94 + (0.72 * settings.ThresholdIqr));
        for (var i = 0; i + stepsInWindow <= steps; i++)
        {
            var quietest = float.MaxValue;
            var loudest = i;
            for (var j = i; j < i + stepsInWindow; j++)
            {
                quietest = Math.Min(quietest, means[j]);
                loudest = peaks[j] > peaks[loudest] ? j : loudest;
            }
            if (peaks[loudest] <= factor * quietest)
                continue;
            var peak =
                first
                + (loudest * step)
                + Kernels.Best.FirstAbove(
                    values.Slice(first + (loudest * step), step),
                    float.BitDecrement(peaks[loudest])
                );
            suspects.Add(new(peak, peaks[loudest], first + (i * step), first + ((i + stepsInWindow) * step)));
        }
        return suspects;
    }

    private bool IsOutlier(Suspect suspect)
    {
        using var sample = Quantiles.Sample(amplitudes.Span[suspect.From..suspect.To], QuartileBins);
        var median = Quantiles.Select(sample.Span, 0.5);
        return suspect.Height > 2 * median
            && suspect.Height
                > median
                    + (
                        settings.ThresholdIqr
                        * (Quantiles.Select(sample.Span, 0.75) - Quantiles.Select(sample.Span, 0.25))
                    );
    }

    private Notch Measure(int peak, float scanMedian)
    {
        var values = amplitudes.Span;
        var box = Math.Max(1, Bin(settings.SmoothingHz)) | 1;
        var reach = Math.Min(Bin(settings.WindowHz / 2), Math.Min(peak, values.Length - 1 - peak) - (box / 2));
        if (reach < 2)
            return new(
                peak * binHz,
                Math.Max(settings.NarrowestHz, 4 * binHz),
                values[peak] * values[peak] * powerScale,
                Math.Pow(values[peak] / scanMedian, 2),
                false
            );
        using var buffer = Scratch.Rent((2 * reach) + 1);
        var smooth = buffer.Span;
        var weights = new float[box];
        Array.Fill(weights, 1f / box);
        Kernels.Best.Correlate(values[(peak - reach - (box / 2))..], weights, smooth);
        var background = Math.Max(Quantiles.Sampled(smooth, 0.5, QuartileBins), 1e-6f * values[peak]);
        int below = 1,
            above = 1;
        while (below < reach && smooth[reach - below] > background)
            below++;
        while (above < reach && smooth[reach + above] > background)
            above++;

        double power = 0,
            moment = 0,
            needed = 0;
        for (var offset = -below; offset <= above; offset++)
        {
            var excess = Math.Max(
                0,
                ((double)values[peak + offset] * values[peak + offset]) - (4.0 * background * background)
            );
            power = power + excess;
            moment = moment + (excess * offset);
        }
        var centre = power > 0 ? moment / power : 0;
        for (var offset = -below; offset <= above; offset++)
            needed = Math.Max(
                needed,
                2 * Math.Abs(offset - centre) * Math.Sqrt(Math.Max(0, (values[peak + offset] / (3.0 * background)) - 1))
            );
        var widthHz = Math.Clamp(
            Math.Max(below + above, needed) * binHz,
            settings.NarrowestHz,
            Math.Max(settings.NarrowestHz, settings.WindowHz)
        );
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
