using System.Globalization;
using SozMap.Reporting.Page;

namespace SozMap.Reporting.Figures;

/// <param name="Title">What is shown.</param>
/// <param name="Unit">Beside the colour bar.</param>
/// <param name="Values">In the order of the channels.</param>
/// <param name="LeastTop">The scale reaches at least this far, so that a stray event does not glow.</param>
/// <param name="Outlined">Names of channels.</param>
internal sealed record ShaftMap(
    string Title,
    string Unit,
    IReadOnlyList<double?> Values,
    double LeastTop,
    IReadOnlyList<string> Outlined
)
{
    public ColourScale Colours { get; init; } = ColourScale.Heat;
}

/// <summary>Values along each electrode, as colour bars.</summary>
internal sealed class ShaftMaps(Implant implant)
{
    private const double Gap = 22;
    private const double HeadHeight = 15;
    private const double KeyHeight = 40;
    private const int LongestLabel = 16;

    /// <summary>Beyond this, tooltips would take megabytes.</summary>
    private const int MostLinked = 400;
    private static readonly Lettering Label = new(Anchor.End, Size: 12);
    private static readonly Lettering Small = new(Anchor.Middle, Palette.Muted, 10);
    private static readonly Pen Outline = new(Palette.Ink, 1.8);
    private static readonly Pen Edge = new(Palette.Faint, 0.8);
    private readonly double labelWidth =
        10 + Label.WidthOf(Words.Shorten(implant.Rows.MaxBy(row => row.Label.Length)?.Label ?? "", LongestLabel));

    /// <summary>One map at a glance: its electrodes flow into as many columns as fit.</summary>
    public Svg Wide(ShaftMap map, string description)
    {
        var across = Math.Clamp(
            Fitting(22),
            1,
            implant.Rows.Count switch
            {
                < 4 => 1,
                < 9 => 2,
                _ => 3,
            }
        );
        List<List<Implant.Row>> columns =
        [
            [],
        ];
        foreach (var row in implant.Rows)
        {
            if (!row.Continues && columns[^1].Count * across >= implant.Rows.Count)
                columns.Add([]);
            columns[^1].Add(row);
        }
        var down = columns.MaxBy(rows => rows.Count)!.Count;
        var width = WidthOfOne(columns.Count);
        var cell = Math.Min(52, (width - labelWidth) / implant.Columns);
        var pitch = down > 8 ? 21 : 28;
        var svg = new Svg(Svg.PageWidth, HeadHeight + (down * pitch) + KeyHeight, description);
        var scale = Scale(map);
        for (var i = 0; i < columns.Count; i++)
            DrawRows(svg, map, scale, columns[i], new(i * (width + Gap), 0, cell, pitch));
        DrawKey(
            svg,
            map.Colours,
            scale,
            $"{map.Title} {map.Unit}".Trim(),
            labelWidth,
            svg.Height - KeyHeight + 10,
            180
        );
        return svg;
    }

    /// <summary>Maps side by side, a row of them to a figure so that a page can break between rows.</summary>
    public List<Svg> SideBySide(IReadOnlyList<ShaftMap> maps)
    {
        var most = Math.Clamp(Fitting(implant.Rows.Count > 16 ? 11 : 19), 1, 4);
        var lines = (maps.Count + most - 1) / most;
        var across = Math.Max((maps.Count + lines - 1) / Math.Max(lines, 1), Math.Min(most, 2));
        var width = WidthOfOne(across);
        var cell = Math.Min(44, (width - labelWidth) / implant.Columns);
        var pitch = implant.Rows.Count > 16 ? 15 : 22;
        var figures = new List<Svg>();
        foreach (var line in maps.Chunk(across))
        {
            var svg = new Svg(
                Svg.PageWidth,
                22 + HeadHeight + (implant.Rows.Count * pitch) + KeyHeight - 4,
                $"{Words.List(line.Select(map => map.Title))} along each electrode"
            );
            for (var i = 0; i < line.Length; i++)
            {
                var left = i * (width + Gap);
                var scale = Scale(line[i]);
                svg.Text(left + labelWidth, 13, line[i].Title, new(Bold: true, Size: 13));
                DrawRows(svg, line[i], scale, implant.Rows, new(left, 22, cell, pitch));
                DrawKey(
                    svg,
                    line[i].Colours,
                    scale,
                    line[i].Unit,
                    left + labelWidth,
                    svg.Height - KeyHeight + 12,
                    Math.Clamp(width - labelWidth - 76, 40, 130)
                );
            }
            figures.Add(svg);
        }
        return figures;
    }

    private static Axis Scale(ShaftMap map)
    {
        var top = map.LeastTop;
        for (var i = 0; i < map.Values.Count; i++)
            top = Math.Max(top, map.Values[i] ?? 0);
        return Axis.Linear(0, top, ticks: 3);
    }

    private static void DrawKey(
        Svg svg,
        ColourScale colours,
        Axis scale,
        string unit,
        double left,
        double top,
        double width
    )
    {
        svg.ColourBar(new(left, top, width, 7), colours, scale);
        svg.Text(left + width + 8, top + 7.5, unit, new(Colour: Palette.Muted, Size: 11));
    }

    /// <summary>At most four characters.</summary>
    private static string Brief(double value, double top) =>
        value == 0 ? "0"
        : value >= 9999.5 ? (value / 1000).ToString("0k", CultureInfo.InvariantCulture)
        : value.ToString(
            value >= 9.95 || top >= 100 || (top >= 10 && double.IsInteger(value)) ? "0"
                : top > 1 ? "0.0"
                : "0.00",
            CultureInfo.InvariantCulture
        );

    private static double WidthOfOne(int across) => (Svg.PageWidth - 2 - ((across - 1) * Gap)) / across;

    private int Fitting(double cell) => (int)((Svg.PageWidth + Gap) / (labelWidth + (cell * implant.Columns) + Gap));

    /// <summary>The box's corner is that of the map, and its size that of one cell.</summary>
    private void DrawRows(Svg svg, ShaftMap map, Axis scale, List<Implant.Row> rows, Box first)
    {
        var left = first.Left + labelWidth;
        for (var column = 0; implant.IsNumbered && column < implant.Columns; column += first.Width < 15 ? 2 : 1)
            svg.Text(left + ((column + 0.5) * first.Width), first.Top + 10, Words.Exact(column + 1), Small);
        for (var i = 0; i < rows.Count; i++)
        {
            var top = first.Top + HeadHeight + (i * first.Height);
            Box BoxOf(Implant.Cell cell) =>
                new(left + (cell.Position * first.Width), top, first.Width - 1, first.Height - 4);
            svg.Text(left - 6, top + (first.Height / 2) + 2, Words.Shorten(rows[i].Label, LongestLabel), Label);
            foreach (var cell in rows[i].Cells)
                DrawCell(svg, map, scale, cell.Channel, BoxOf(cell));
            foreach (
                var cell in rows[i].Cells.Where(cell => map.Outlined.Contains(implant.Channels[cell.Channel].Name))
            )
                svg.Rect(BoxOf(cell), null, Outline);
        }
    }

    private void DrawCell(Svg svg, ShaftMap map, Axis scale, int index, Box box)
    {
        var channel = implant.Channels[index];
        var value = map.Values[index];
        var said = value is null
            ? channel.BadReason is { } reason
                ? $"left out, {reason}"
                : "not measured"
            : $"{Words.Number(value)} {map.Unit}";
        using var group =
            implant.Channels.Count > MostLinked ? null : svg.Group(new(channel.Name), $"{channel.Name}: {said}".Trim());
        if (value is not { } measured)
        {
            svg.Rect(box, Palette.Rule);
            svg.Line(box.Left, box.Bottom, box.Right, box.Top, Edge);
            return;
        }
        var fraction = scale.Fraction(measured);
        svg.Rect(box, map.Colours.At(fraction));
        if (
            box.Width >= 18
            && box.Height >= 14
            && fraction >= 0.1
            && Brief(measured, scale.High) is var text
            && text.Length * 5.2 < box.Width
        )
            svg.Text(
                box.CentreX,
                box.CentreY + 3.7,
                text,
                new(Anchor.Middle, map.Colours.TextOn(fraction), box.Width > 32 ? 11 : 10)
            );
    }
}
