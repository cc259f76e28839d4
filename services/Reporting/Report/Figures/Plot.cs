using System.Runtime.InteropServices;

namespace SozMap.Reporting.Figures;

/// <summary>
/// A box of a figure with axes: draws in the data's units. Leave 48 px at its left and 36 below for
/// <see cref="DrawAxes"/>.
/// </summary>
public sealed class Plot(Svg svg, Box box, Axis horizontal, Axis vertical)
{
    private static readonly Pen AxisPen = new(Palette.Faint);
    private static readonly Pen GridPen = new(Palette.Rule, 0.7);
    private static readonly Lettering Below = new(Anchor.Middle, Palette.Muted, 11);
    private static readonly Lettering Beside = Below with { Anchor = Anchor.End };

    public Box Box => box;

    public double X(double value) => box.Left + (horizontal.Fraction(value) * box.Width);

    public double Y(double value) => box.Bottom - (vertical.Fraction(value) * box.Height);

    /// <summary>Ticks, labels and titles. Call it before the data, which then lie over the grid.</summary>
    public Plot DrawAxes(bool grid = true)
    {
        var widest = 0.0;
        foreach (var tick in vertical.Ticks)
        {
            var y = Y(tick.Value);
            svg.Line(grid ? box.Left : box.Left - 3, y, grid ? box.Right : box.Left, y, grid ? GridPen : AxisPen);
            svg.Text(box.Left - 6, y + 4, tick.Label, Beside);
            widest = Math.Max(widest, Beside.WidthOf(tick.Label));
        }
        svg.Line(box.Left, box.Bottom, box.Right, box.Bottom, AxisPen);
        foreach (var tick in horizontal.Ticks)
        {
            var x = X(tick.Value);
            svg.Line(x, box.Bottom, x, box.Bottom + 3, AxisPen);
            svg.Text(x, box.Bottom + 15, tick.Label, Below);
        }
        if (horizontal.Title is { } across)
            svg.Text(box.CentreX, box.Bottom + 31, across, Below);
        if (vertical.Title is { } up)
            svg.Text(Math.Max(box.Left - widest - 14, 10), box.CentreY, up, Below with { Upright = true });
        return this;
    }

    /// <summary>A heading above the box's left corner; it needs 20 px.</summary>
    public Plot DrawTitle(string title)
    {
        svg.Text(box.Left, box.Top - 8, title, new(Bold: true));
        return this;
    }

    /// <summary>Joins points, and breaks at NaN.</summary>
    public void Line(IEnumerable<(double X, double Y)> points, Pen pen)
    {
        var run = new List<(double, double)>();
        foreach (var (x, y) in points)
            Extend(run, X(x), Y(y), pen);
        Flush(run, pen);
    }

    /// <summary>
    /// Evenly spaced samples across the whole box. Where they outnumber pixels, each pixel keeps its extremes.
    /// </summary>
    public void Trace(ReadOnlySpan<float> samples, Pen pen)
    {
        var run = new List<(double, double)>();
        var stride = samples.Length > 2 * box.Width ? (int)Math.Ceiling(samples.Length / box.Width) : 1;
        var step = box.Width / Math.Max(samples.Length - 1, 1);
        for (var start = 0; start < samples.Length; start += stride)
        {
            int least = start,
                most = start;
            for (var i = start + 1; i < Math.Min(start + stride, samples.Length); i++)
            {
                least = samples[i] < samples[least] ? i : least;
                most = samples[i] > samples[most] ? i : most;
            }
            var first = Math.Min(least, most);
            var second = Math.Max(least, most);
            Extend(run, box.Left + (first * step), Y(samples[first]), pen);
            if (second != first)
                Extend(run, box.Left + (second * step), Y(samples[second]), pen);
        }
        Flush(run, pen);
    }

    /// <summary>The rectangle between two corners: a bar, or a shaded stretch.</summary>
    public void Bar(double x1, double x2, double y1, double y2, string fill, double opacity = 1) =>
        svg.Rect(
            new(Math.Min(X(x1), X(x2)), Math.Min(Y(y1), Y(y2)), Math.Abs(X(x2) - X(x1)), Math.Abs(Y(y2) - Y(y1))),
            fill,
            null,
            opacity
        );

    public void Dot(double x, double y, string fill, double radius = 3, double opacity = 1) =>
        svg.Circle(X(x), Y(y), radius, fill, null, opacity);

    public void VerticalRule(double x, Pen pen) => svg.Line(X(x), box.Top, X(x), box.Bottom, pen);

    public void HorizontalRule(double y, Pen pen) => svg.Line(box.Left, Y(y), box.Right, Y(y), pen);

    /// <summary>Fills the box with values given row by row from the top.</summary>
    public void HeatMap(
        ReadOnlySpan<float> values,
        int columns,
        double low,
        double high,
        ColourScale scale,
        bool smooth = true
    )
    {
        if (!values.IsEmpty)
            svg.Image(box, Png.HeatMap(values, columns, values.Length / columns, low, high, scale), smooth);
    }

    private void Extend(List<(double, double)> run, double x, double y, Pen pen)
    {
        if (double.IsNaN(x + y))
            Flush(run, pen);
        else
            run.Add((x, y));
    }

    private void Flush(List<(double, double)> run, Pen pen)
    {
        if (run is [var (x, y)])
            svg.Circle(x, y, pen.Width, pen.Colour);
        else if (run.Count > 1)
            svg.Polyline(CollectionsMarshal.AsSpan(run), pen);
        run.Clear();
    }
}
