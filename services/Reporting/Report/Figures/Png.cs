using SozMap.Imaging.Drawing;

namespace SozMap.Reporting.Figures;

/// <summary>Writes 8-bit PNG images. Pixels go row by row, from the top.</summary>
public static class Png
{
    /// <summary>
    /// Values from <paramref name="low"/> to <paramref name="high"/> span the scale; NaN is light grey.
    /// </summary>
    public static byte[] HeatMap(
        ReadOnlySpan<float> values,
        int width,
        int height,
        double low,
        double high,
        ColourScale scale
    )
    {
        var levels = new byte[width * height];
        var span = high > low ? high - low : 1;
        for (var i = 0; i < levels.Length; i++)
            levels[i] = ColourScale.Level((values[i] - low) / span);
        return PngFile.WithPalette(levels, width, height, scale.Table);
    }
}
