using SozMap.Reporting.Figures;
using SozMap.Reporting.Page;

namespace SozMap.Reporting.Parts.Episodes;

/// <summary>A picture with a named row for each channel.</summary>
internal static class ChannelMap
{
    public const double Left = 92;
    public const double Width = Svg.PageWidth - Left - 16;
    private const int LongestName = 13;

    public static double HeightOf(int channels, double most = 780) =>
        Math.Min(most, channels * (channels > 24 ? 10.0 : 15));

    /// <summary>Where rows are too thin for every name, some are named.</summary>
    public static Plot Draw(
        Svg svg,
        Box box,
        IReadOnlyList<string> channels,
        ReadOnlySpan<float> values,
        Axis across,
        Axis range,
        ColourScale scale,
        Func<int, Link>? link = null
    )
    {
        var plot = new Plot(svg, box, across, new(channels.Count, 0)).DrawAxes();
        plot.HeatMap(values, values.Length / Math.Max(channels.Count, 1), range.Low, range.High, scale, smooth: false);
        var pitch = box.Height / channels.Count;
        for (var row = 0; row < channels.Count; row += (int)Math.Ceiling(9 / pitch))
            Name(svg, channels[row], plot.Y(row + 0.5), link?.Invoke(row) ?? new(channels[row]), pitch < 12 ? 9 : 11);
        return plot;
    }

    public static void Name(Svg svg, string channel, double y, Link link, double size = 11, string colour = Palette.Ink)
    {
        using var group = svg.Group(link);
        svg.Text(Left - 6, y + (0.35 * size), Words.Shorten(channel, LongestName), new(Anchor.End, colour, size));
    }
}
