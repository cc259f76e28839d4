using System.Numerics.Tensors;

namespace SozMap.Signal;

/// <summary>
/// Complex Morlet wavelets. The envelope's SD is cycles / (2 pi f) seconds, and a steady tone keeps its amplitude.
/// </summary>
public static class Morlet
{
    /// <summary>The spectrum's Gaussian is cut this many SD from its centre.</summary>
    private const double ReachSd = 4;

    /// <summary>
    /// Transforms at one frequency. The result comes at the signal's rate halved for as long as it holds the wavelet
    /// and stays at or above <paramref name="leastRateHz"/>.
    /// </summary>
    public static Analytic Transform(
        Spectrum spectrum,
        double hz,
        double cycles,
        double leastRateHz = double.PositiveInfinity
    )
    {
        var sdHz = hz / cycles;
        var first = spectrum.BinAt(hz - (ReachSd * sdHz));
        var last = spectrum.BinAt(hz + (ReachSd * sdHz));
        using var buffer = Scratch.Rent(last - first + 1);
        var gains = buffer.Span;
        float start = (float)(((first * spectrum.BinHz) - hz) / sdHz);
        float step = (float)(spectrum.BinHz / sdHz);
        for (var i = 0; i < gains.Length; i++)
            gains[i] = Math.Max(-30, -0.5f * (start + (i * step)) * (start + (i * step)));
        TensorPrimitives.Exp(gains, gains);
        if (first == 0)
            gains[0] = 0;
        var thinning = spectrum.StepFor(Math.Max(leastRateHz, (gains.Length + 1) * spectrum.BinHz));
        return spectrum.ToAnalytic(first, gains, spectrum.Length / thinning);
    }

    /// <summary>Mean power by frequency and column, from one time to another after the signal's first sample.</summary>
    public static float[][] Map(
        Spectrum spectrum,
        IReadOnlyList<double> frequenciesHz,
        double cycles,
        double fromSeconds,
        double toSeconds,
        int columns
    )
    {
        var map = new float[frequenciesHz.Count][];
        var columnSeconds = (toSeconds - fromSeconds) / columns;
        for (var row = 0; row < map.Length; row++)
        {
            using var voice = Transform(spectrum, frequenciesHz[row], cycles, 2 / columnSeconds);
            using var power = voice.Power();
            map[row] = new float[columns];
            int StartOf(int column) => (int)Math.Round((fromSeconds + (column * columnSeconds)) * voice.RateHz);
            for (var column = 0; column < columns; column++)
            {
                var from = Math.Clamp(StartOf(column), 0, voice.Count - 1);
                var to = Math.Clamp(StartOf(column + 1), from + 1, voice.Count);
                map[row][column] = TensorPrimitives.Sum(power.Samples[from..to]) / (to - from);
            }
        }
        return map;
    }

    /// <summary>Frequencies in equal ratios, both ends included.</summary>
    public static double[] Frequencies(double lowHz, double highHz, int count) =>
        [.. Enumerable.Range(0, count).Select(i => lowHz * Math.Pow(highHz / lowHz, i / Math.Max(1.0, count - 1)))];
}
