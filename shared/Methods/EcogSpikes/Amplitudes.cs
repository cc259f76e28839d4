using SozMap.Contracts.Events;
using SozMap.Signal;

namespace SozMap.Methods.EcogSpikes;

/// <summary>
/// The peak-to-peak amplitudes of all windows of a grid after one filter, from which a threshold is set.
/// </summary>
internal sealed class Amplitudes
{
    /// <summary>
    /// A contact whose usual amplitude is this many times the grid's is floating, and would pass for the tail of the
    /// curve.
    /// </summary>
    private const float FloatingRatio = 4;

    /// <summary>Neighbouring windows are nearly the same.</summary>
    private const int Stride = 3;

    private readonly float[] values;
    private readonly float median;

    /// <param name="channels">Windows of zero are flat or dead, and don't count.</param>
    public Amplitudes(IEnumerable<float[]> channels)
    {
        var live = channels
            .Select(Live)
            .Where(windows => windows.Length > 0)
            .Select(windows => (Windows: windows, Median: Quantiles.Median(windows)))
            .ToList();
        var usual = Quantiles.Median(live.Select(channel => (double)channel.Median));
        var pooled = new List<float>();
        foreach (var channel in live.Where(channel => channel.Median < FloatingRatio * usual))
            pooled.AddRange(channel.Windows);
        values = [.. pooled];
        median = values.Length > 0 ? Quantiles.Median(values) : 0;

        var counts = new int[ExceedanceCurve.Levels];
        var levels = new float[counts.Length];
        for (var level = 0; level < levels.Length; level++)
            levels[level] = (float)(median * Math.Pow(ExceedanceCurve.Ratio, level));
        foreach (var value in values)
        {
            for (var level = 0; level < levels.Length && value >= levels[level]; level++)
                counts[level]++;
        }
        Curve = new(median, [.. counts.Select(count => (float)count / Math.Max(values.Length, 1))]);
    }

    public ExceedanceCurve Curve { get; }

    public bool IsEmpty => values.Length == 0;

    /// <summary>
    /// So many SD above the median of the logarithms, with the SD taken from their median absolute deviation.
    /// </summary>
    public double RobustThresholdUv(double sd) =>
        median
        * Math.Exp(sd * 1.4826 * Quantiles.Median([.. values.Select(value => Math.Abs(MathF.Log(value / median)))]));

    private static float[] Live(float[] windows)
    {
        var live = new List<float>((windows.Length / Stride) + 1);
        for (var i = 0; i < windows.Length; i += Stride)
        {
            if (windows[i] > 1e-9f)
                live.Add(windows[i]);
        }
        return [.. live];
    }
}
