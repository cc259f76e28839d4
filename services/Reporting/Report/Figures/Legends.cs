namespace SozMap.Reporting.Figures;

/// <summary>Keys to a figure's colours.</summary>
public static class Legends
{
    private static readonly Lettering Small = new(Colour: Palette.Muted, Size: 11);

    /// <summary>
    /// A row of swatches with their names, on the baseline <paramref name="y"/>. Returns where it ends.
    /// </summary>
    public static double Legend(
        this Svg svg,
        double x,
        double y,
        params IEnumerable<(string Colour, string Name)> entries
    )
    {
        foreach (var (colour, name) in entries)
        {
            svg.Rect(new(x, y - 9, 10, 10), colour);
            svg.Text(x + 15, y, name, Small);
            x += 28 + (0.88 * Small.WidthOf(name));
        }
        return x;
    }

    /// <summary>
    /// A level bar of a scale's colours, with the axis's ticks below (16 px) and its title to the left.
    /// </summary>
    public static void ColourBar(this Svg svg, Box box, ColourScale scale, Axis axis)
    {
        var ramp = new float[64];
        for (var i = 0; i < ramp.Length; i++)
            ramp[i] = i;
        var bar = new Plot(svg, box, axis with { Title = null }, new(0, 1));
        bar.HeatMap(ramp, ramp.Length, 0, ramp.Length - 1, scale);
        bar.DrawAxes();
        if (axis.Title is { } title)
            svg.Text(box.Left - 8, box.CentreY + 4, title, Small with { Anchor = Anchor.End });
    }
}
