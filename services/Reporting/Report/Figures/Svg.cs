using System.Globalization;
using System.Text;

namespace SozMap.Reporting.Figures;

/// <summary>
/// A figure, drawn in pixels. It writes only what the PDF export can draw too: g, rect, line, circle, polyline,
/// polygon, text and image (an embedded PNG), with presentation attributes and no clipping. All text is escaped here.
/// </summary>
/// <param name="width">At most <see cref="PageWidth"/>.</param>
/// <param name="height">At most <see cref="PageHeight"/>, or it is shrunk in print.</param>
/// <param name="description">For readers who cannot see it.</param>
public sealed class Svg(double width, double height, string description)
{
    public const double PageWidth = 880;
    public const double PageHeight = 1100;
    private static readonly CultureInfo Plain = CultureInfo.InvariantCulture;
    private static readonly Lettering Ordinary = new();
    private readonly StringBuilder marks = new();

    public double Width => width;

    /// <summary>May be set once the content has been laid out.</summary>
    public double Height { get; set; } = height;

    public void Rect(Box box, string? fill, Pen? outline = null, double opacity = 1) =>
        Open("rect").Place(box).Paint(fill, outline, opacity).marks.Append("/>");

    public void Line(double x1, double y1, double x2, double y2, Pen pen) =>
        Open("line").Set("x1", x1).Set("y1", y1).Set("x2", x2).Set("y2", y2).Stroke(pen).marks.Append("/>");

    public void Circle(double x, double y, double radius, string? fill, Pen? outline = null, double opacity = 1) =>
        Open("circle").Set("cx", x).Set("cy", y).Set("r", radius).Paint(fill, outline, opacity).marks.Append("/>");

    public void Polyline(ReadOnlySpan<(double X, double Y)> points, Pen pen) =>
        Open("polyline").Points(points).Paint(null, pen, 1).marks.Append("/>");

    public void Polygon(
        ReadOnlySpan<(double X, double Y)> points,
        string? fill,
        Pen? outline = null,
        double opacity = 1
    ) => Open("polygon").Points(points).Paint(fill, outline, opacity).marks.Append("/>");

    /// <summary>One line of text, with <paramref name="y"/> at its baseline.</summary>
    public void Text(double x, double y, string text, Lettering? lettering = null)
    {
        lettering ??= Ordinary;
        Open("text").Set("x", x).Set("y", y).Set("font-size", lettering.Size).Set("fill", lettering.Colour);
        if (lettering.Anchor != Anchor.Start)
            Set("text-anchor", lettering.Anchor == Anchor.End ? "end" : "middle");
        if (lettering.Bold)
            Set("font-weight", "bold");
        if (lettering.Upright)
            Set("transform", string.Create(Plain, $"rotate(-90 {x:0.#} {y:0.#})"));
        marks.Append('>').Append(Escape(text)).Append("</text>");
    }

    /// <summary>Stretches a PNG over a box: smoothly, or with each pixel as a crisp cell.</summary>
    public void Image(Box box, byte[] png, bool smooth = true)
    {
        Open("image").Place(box).Set("preserveAspectRatio", "none");
        if (!smooth)
            Set("image-rendering", "pixelated");
        marks.Append(" href=\"data:image/png;base64,").Append(Convert.ToBase64String(png)).Append("\"/>");
    }

    /// <summary>Until it is disposed, what is drawn stands for a channel or an event, and may show a tooltip.</summary>
    public IDisposable Group(Link? link, string? tooltip = null)
    {
        Open("g");
        if (link?.Channel is { } channel)
            Set("data-channel", channel);
        if (link?.Recording is { } recording)
            Set("data-recording", recording);
        if (link?.OnsetSeconds is { } onset)
            Set("data-onset", onset.ToString("0.####", Plain));
        marks.Append('>');
        if (tooltip is not null)
            marks.Append("<title>").Append(Escape(tooltip)).Append("</title>");
        return new GroupEnd(marks);
    }

    public override string ToString() =>
        string.Create(
            Plain,
            $"<svg viewBox=\"0 0 {Width:0.#} {Height:0.#}\" width=\"{Width:0.#}\" height=\"{Height:0.#}\" role=\"img\" aria-label=\"{Escape(description)}\">{marks}</svg>"
        );

    private static string Escape(string text) => Page.Html.Encoder.Encode(text);

    private Svg Open(string element)
    {
        marks.Append('<').Append(element);
        return this;
    }

    private Svg Set(string name, string value)
    {
        marks.Append(' ').Append(name).Append("=\"").Append(Escape(value)).Append('"');
        return this;
    }

    private Svg Set(string name, double value)
    {
        marks.Append(' ').Append(name).Append("=\"");
        AppendTenths(value);
        marks.Append('"');
        return this;
    }

    private Svg Place(Box box) =>
        Set("x", box.Left)
            .Set("y", box.Top)
            .Set("width", Math.Max(box.Width, 0))
            .Set("height", Math.Max(box.Height, 0));

    private Svg Paint(string? fill, Pen? outline, double opacity)
    {
        Set("fill", fill ?? "none");
        if (opacity < 1)
            Set("fill-opacity", opacity.ToString("0.##", Plain));
        return outline is null ? this : Stroke(outline);
    }

    private Svg Stroke(Pen pen)
    {
        Set("stroke", pen.Colour);
        if (pen.Width != 1)
            Set("stroke-width", pen.Width);
        return pen.Dashed ? Set("stroke-dasharray", "4 3") : this;
    }

    private Svg Points(ReadOnlySpan<(double X, double Y)> points)
    {
        marks.Append(" points=\"");
        for (var i = 0; i < points.Length; i++)
        {
            if (i > 0)
                marks.Append(' ');
            AppendTenths(points[i].X);
            marks.Append(',');
            AppendTenths(points[i].Y);
        }
        marks.Append('"');
        return this;
    }

    /// <summary>Formatting a double costs many times as much, and a report has a hundred thousand of them.</summary>
    private void AppendTenths(double value)
    {
        var tenths = double.IsFinite(value) ? (int)Math.Round(Math.Clamp(value, -1e6, 1e6) * 10) : 0;
        if (tenths < 0)
            marks.Append('-');
        var (whole, tenth) = Math.DivRem(Math.Abs(tenths), 10);
        marks.Append(whole);
        if (tenth != 0)
            marks.Append('.').Append((char)('0' + tenth));
    }

    private sealed class GroupEnd(StringBuilder marks) : IDisposable
    {
        public void Dispose() => marks.Append("</g>");
    }
}
