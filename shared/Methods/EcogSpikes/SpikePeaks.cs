using System.Numerics.Tensors;

namespace SozMap.Methods.EcogSpikes;

/// <summary>The paper counts windows, about 25 for each spike. These are the discrete spikes within them.</summary>
internal static class SpikePeaks
{
    /// <summary>The band's largest swing lies within this time of a spike's peak.</summary>
    public const double HalfWidthSeconds = 0.05;

    /// <summary>
    /// Each sample that is the largest in magnitude for some time around it, with its peak-to-peak amplitude.
    /// </summary>
    public static List<(double Seconds, float SwingUv)> Find(
        ReadOnlySpan<float> band,
        double startSeconds,
        double rateHz,
        double apartSeconds
    )
    {
        var apart = (int)Math.Ceiling(apartSeconds * rateHz);
        var half = (int)Math.Ceiling(HalfWidthSeconds * rateHz);
        var peaks = new List<(double, float)>();
        // Such a sample is the largest of its block, so one candidate a block is enough.
        for (var block = 0; block < band.Length; block += apart)
        {
            var peak = block + TensorPrimitives.IndexOfMaxMagnitude(band[block..Math.Min(block + apart, band.Length)]);
            if (
                Math.Abs(
                    TensorPrimitives.MaxMagnitude(
                        band[Math.Max(peak - apart, 0)..Math.Min(peak + apart + 1, band.Length)]
                    )
                ) > Math.Abs(band[peak])
            )
                continue;
            var near = band[Math.Max(peak - half, 0)..Math.Min(peak + half + 1, band.Length)];
            peaks.Add((startSeconds + (peak / rateHz), TensorPrimitives.Max(near) - TensorPrimitives.Min(near)));
        }
        return peaks;
    }
}
