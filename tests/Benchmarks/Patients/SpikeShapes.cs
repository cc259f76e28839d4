namespace SozMap.Benchmarks.Patients;

/// <summary>
/// Waves to fit on: a second each, with the peak in the middle and a swing near 1. The real ones come from few
/// patients, so they are stretched, trimmed and repeated, and joined by drawn ones of every width.
/// </summary>
internal static class SpikeShapes
{
    private const int Middle = Clip.RateHz / 2;

    /// <summary>The file holds one spike a second, each with a swing of 500 µV.</summary>
    public static float[][] Read(string dataFolder) =>
        [.. Clip.Read(Path.Combine(dataFolder, "spikes.edf")).Traces[0].Select(uv => uv / 500).Chunk(Clip.RateHz)];

    public static double LogBetween(this Random random, double low, double high) =>
        low * Math.Pow(high / low, random.NextDouble());

    public static double Between(this Random random, double low, double high) =>
        double.Lerp(low, high, random.NextDouble());

    /// <summary>Half are trimmed, so that the background which a real spike brings along cannot give it away.</summary>
    public static float[] Varied(float[] real, double speed, Random random)
    {
        var isTrimmed = random.Next(2) == 0;
        var shift = random.NextDouble();
        return Sampled(seconds =>
        {
            var samples = (seconds * speed * Clip.RateHz) + shift;
            var gain = isTrimmed ? Math.Clamp(Math.Min((samples + 30) / 18, (80 - samples) / 30), 0, 1) : 1;
            return gain * Cubic(real, Middle + samples);
        });
    }

    /// <summary>A peak that rises in 3 to 25 ms, perhaps a trough, and a slow wave.</summary>
    public static float[] Drawn(double riseSeconds, Random random)
    {
        var fallSeconds = riseSeconds * random.Between(1, 3);
        var roundness = random.Between(1.4, 2);
        var trough = random.Next(3) == 0 ? random.Between(0, 0.9) : 0;
        var slow = random.Between(0.05, 0.6);
        var slowSeconds = random.Between(0.08, 0.2);
        var slowWidthSeconds = slowSeconds * random.Between(0.35, 0.7);
        var shift = random.NextDouble() / Clip.RateHz;
        return Normalised(
            Sampled(seconds =>
            {
                var t = seconds - shift;
                return Math.Exp(-Math.Pow(Math.Abs(t) / (t < 0 ? riseSeconds : fallSeconds), roundness))
                    - (trough * Bell(t - (2 * fallSeconds), 1.2 * fallSeconds))
                    - (slow * Bell(t - slowSeconds, slowWidthSeconds));
            })
        );
    }

    /// <summary>Two to five peaks at 12 to 55 Hz, the last in the middle, and then one slow wave.</summary>
    public static float[] Polyspike(double gapSeconds, Random random)
    {
        var heights = Enumerable.Range(0, random.Next(2, 6)).Select(_ => random.Between(0.4, 1)).ToArray();
        heights[0] = 1;
        var trough = random.Between(0, 1);
        var slow = random.Between(0.3, 1.3) * (random.Next(4) == 0 ? -1 : 1);
        var slowSeconds = random.Between(0.06, 0.18);
        var widthSeconds = Math.Min(0.012, gapSeconds / 4);
        var lastSeconds = Math.Min(0.04, gapSeconds * (heights.Length - 1) / 2);
        return Normalised(
            Sampled(seconds =>
            {
                var t = seconds - lastSeconds;
                var sum = -slow * Bell(t - slowSeconds, 0.6 * slowSeconds);
                foreach (var (number, height) in heights.Index())
                {
                    var since = t + (number * gapSeconds);
                    sum +=
                        height
                        * (Bell(since, widthSeconds) - (trough * Bell(since - (2 * widthSeconds), widthSeconds)));
                }
                return sum;
            })
        );
    }

    /// <summary>An electrode's fault: a step, as a recorder's filter passes it, that decays in 60 to 300 ms. Below 70 Hz,
    /// a briefer one is a sharp spike.</summary>
    public static float[] Pop(Random random)
    {
        var decaySeconds = random.LogBetween(0.06, 0.3);
        var shift = random.NextDouble() / Clip.RateHz;
        return Sampled(seconds =>
        {
            var t = seconds - shift;
            var step = Math.Clamp(0.5 + (t * Clip.RateHz), 0, 1);
            return step * Math.Exp(-Math.Max(0, t) / decaySeconds) * Math.Min(1, (0.5 - seconds) / 0.2);
        });
    }

    private static double Bell(double seconds, double widthSeconds) => Math.Exp(-Math.Pow(seconds / widthSeconds, 2));

    private static float[] Sampled(Func<double, double> wave) =>
        [.. Enumerable.Range(-Middle, Clip.RateHz).Select(sample => (float)wave((double)sample / Clip.RateHz))];

    private static float[] Normalised(float[] wave)
    {
        var swing = wave.Max() - wave.Min();
        return Array.ConvertAll(wave, value => value / swing);
    }

    /// <summary>Catmull-Rom interpolation; 0 outside the wave.</summary>
    private static double Cubic(float[] wave, double position)
    {
        var i = (int)Math.Floor(position);
        if (i < 1 || i + 2 >= wave.Length)
            return 0;
        var t = position - i;
        var slope = (wave[i + 1] - wave[i - 1]) / 2;
        var nextSlope = (wave[i + 2] - wave[i]) / 2;
        var rise = wave[i + 1] - wave[i];
        return wave[i]
            + (t * (slope + (t * ((3 * rise) - (2 * slope) - nextSlope + (t * (slope + nextSlope - (2 * rise)))))));
    }
}
