using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using SozMap.Signal;

namespace SozMap.Methods.Spikes;

/// <summary>A channel at 0.7-70 Hz and 200 samples a second, so that one fitted model serves every recorder.</summary>
internal static class StandardTrace
{
    public const int RateHz = 200;
    public const double LowHz = 0.7;
    public const double HighHz = 70;

    private const int Taps = 8;
    private const int Phases = 256;

    private static readonly Memo<Grid, float[]> Gains = new(16, Tabulate);
    private static readonly float[] Interpolator = LanczosPhases();

    public static int CountOf(Spectrum spectrum) => (int)((spectrum.Count - 1) * (RateHz / spectrum.RateHz)) + 1;

    /// <summary>Fills a buffer of <see cref="CountOf"/> samples between two margins, which mirror the ends.</summary>
    public static void Fill(Spectrum spectrum, int margin, Span<float> padded)
    {
        var bins = (spectrum.Length / spectrum.StepFor(RateHz) / 2) + 1;
        using var filtered = spectrum.ToWaveform(Gains[new(spectrum.BinHz, bins)], RateHz);
        var trace = padded[margin..^margin];
        if (filtered.RateHz == RateHz)
            filtered.Samples[..trace.Length].CopyTo(trace);
        else
            Interpolate(filtered.Samples, filtered.RateHz / RateHz, trace);

        // The mirror of a trace that is shorter than the margin takes in what the other mirror has filled.
        for (var i = 1; i <= margin; i++)
        {
            padded[margin - i] = padded[margin + Math.Min(i, trace.Length - 1)];
            padded[margin + trace.Length - 1 + i] = padded[margin + trace.Length - 1 - i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Interpolate(ReadOnlySpan<float> source, double step, Span<float> target)
    {
        ref var table = ref MemoryMarshal.GetArrayDataReference(Interpolator);
        ref var values = ref MemoryMarshal.GetReference(source);
        var stride = (long)Math.Round(step * (1L << 32));
        var position = (1L << 31) / Phases;
        for (var i = 0; i < target.Length; i++, position += stride)
        {
            var first = (int)(position >> 32) - ((Taps / 2) - 1);
            var weights = (uint)position / (uint)((1L << 32) / Phases) * Taps;
            if (first < 0 || first + Taps > source.Length)
            {
                target[i] = AtAnEnd(source, first, (int)weights);
                continue;
            }
            var early = Vector128.LoadUnsafe(ref values, (uint)first) * Vector128.LoadUnsafe(ref table, weights);
            var late = Vector128.LoadUnsafe(ref values, (uint)first + 4) * Vector128.LoadUnsafe(ref table, weights + 4);
            target[i] = Vector128.Sum(early + late);
        }
    }

    private static float AtAnEnd(ReadOnlySpan<float> source, int first, int weights)
    {
        var sum = 0f;
        for (var tap = 0; tap < Taps; tap++)
            sum += Interpolator[weights + tap] * source[Math.Clamp(first + tap, 0, source.Length - 1)];
        return sum;
    }

    /// <summary>The weights of a windowed sinc for each fraction of a sample. Each set sums to 1.</summary>
    private static float[] LanczosPhases()
    {
        var table = new float[Phases * Taps];
        var weights = new double[Taps];
        for (var phase = 0; phase < Phases; phase++)
        {
            var sum = 0.0;
            for (var tap = 0; tap < Taps; tap++)
            {
                var distance = tap - ((Taps / 2) - 1) - ((double)phase / Phases);
                weights[tap] = Sinc(distance) * Sinc(distance / (Taps / 2));
                sum += weights[tap];
            }
            for (var tap = 0; tap < Taps; tap++)
                table[(phase * Taps) + tap] = (float)(weights[tap] / sum);
        }
        return table;
    }

    private static double Sinc(double x) => x == 0 ? 1 : double.SinPi(x) / (Math.PI * x);

    /// <summary>Analogue Butterworth filters run both ways: a digital one's gain would depend on the rate.</summary>
    private static float[] Tabulate(Grid grid)
    {
        var gains = new float[grid.Bins];
        for (var bin = 1; bin < gains.Length; bin++)
        {
            var hz = bin * grid.BinHz;
            gains[bin] = (float)(1 / (1 + Math.Pow(hz / HighHz, 12)) / (1 + Math.Pow(LowHz / hz, 4)));
        }
        return gains;
    }

    private sealed record Grid(double BinHz, int Bins);
}
