using SozMap.Contracts.Events;
using SozMap.Contracts.Settings;
using SozMap.Methods.EcogSpikes;
using SozMap.Reporting.Figures;
using SozMap.Reporting.Page;
using SozMap.Reporting.Parts.Episodes;

namespace SozMap.Reporting.Parts.Grid;

/// <summary>The maps, rasters and curves of Kołodziej 2018.</summary>
internal static class GridFigures
{
    private const int PixelsPerContact = 12;
    private const int MostCurves = 40;

    /// <summary>Without a grid, channels stand in rows of ten and nothing is interpolated.</summary>
    public static Svg Maps(GridPicture picture)
    {
        var shape = picture.Shape ?? new((picture.Channels.Count + 9) / 10, Math.Min(picture.Channels.Count, 10));
        var placed = picture
            .Channels.Select(
                (channel, i) =>
                    (
                        Channel: channel,
                        Row: picture.Shape is null ? i / 10 : channel.Row ?? -1,
                        Column: channel.Column ?? (i % 10)
                    )
            )
            .Where(one => one.Row >= 0)
            .ToList();
        var cell = Math.Min(76, Math.Min((picture.Shape is null ? 860.0 : 420) / shape.Columns, 440.0 / shape.Rows));
        var width = cell * shape.Columns;
        var height = cell * shape.Rows;
        var svg = new Svg(Svg.PageWidth, 2 * (height + 66), "Count and amplitude of discharges on each contact");
        Map(0, "Count: windows with a discharge", channel => channel.Windows, value => Words.Whole((long)value));
        Map(
            height + 66,
            "Amplitude: their summed peak-to-peak, mV",
            channel => channel.MagnitudeUv / 1000,
            value => Words.Number(value)
        );
        return svg;

        void Map(double top, string title, Func<GridChannel, double> valueOf, Func<double, string> spell)
        {
            var measured = placed
                .Where(one => !one.Channel.Removed)
                .Select(one => (one.Row, one.Column, Value: valueOf(one.Channel)))
                .ToList();
            var range = Axis.FromZero(measured.Select(one => one.Value).DefaultIfEmpty().Max());
            var plain = new Box(10, top + 24, width, height);
            var smooth = new Box(width + 34, top + 24, width, height);
            svg.Text(plain.Left, top + 15, title, new(Bold: true));
            if (picture.Shape is not null)
                svg.Image(
                    smooth,
                    Png.HeatMap(
                        Interpolate(measured, shape),
                        shape.Columns * PixelsPerContact,
                        shape.Rows * PixelsPerContact,
                        0,
                        range.High,
                        ColourScale.Heat
                    )
                );
            foreach (var (channel, row, column) in placed)
            {
                var box = new Box(plain.Left + (column * cell), plain.Top + (row * cell), cell - 1, cell - 1);
                var fraction = channel.Removed ? double.NaN : range.Fraction(valueOf(channel));
                var said = channel.Removed ? "left out" : spell(valueOf(channel));
                using var group = svg.Group(new(channel.Name), $"{channel.Name}: {said}");
                svg.Rect(box, ColourScale.Heat.At(fraction));
                if (cell >= 36)
                {
                    svg.Text(
                        box.CentreX,
                        box.CentreY - 2,
                        Words.Shorten(channel.Name, (int)(cell / 6.5)),
                        new(Anchor.Middle, ColourScale.Heat.TextOn(fraction), 11, Bold: true)
                    );
                    svg.Text(
                        box.CentreX,
                        box.CentreY + 12,
                        said,
                        new(Anchor.Middle, ColourScale.Heat.TextOn(fraction), 10)
                    );
                }
                if (picture.Shape is not null)
                    svg.Circle(
                        box.CentreX + smooth.Left - plain.Left,
                        box.CentreY,
                        2.5,
                        channel.Removed ? null : Palette.Ink,
                        new(Palette.Ink)
                    );
            }
            svg.ColourBar(new(plain.Left, plain.Bottom + 8, 200, 7), ColourScale.Heat, range);
        }
    }

    public static Svg Rasters(GridPicture picture)
    {
        var height = Math.Min(picture.Channels.Count * 10, 300);
        var names = picture.Channels.Select(channel => channel.Name).ToList();
        var svg = new Svg(Svg.PageWidth, (3 * (height + 28)) + 56, "Each stage of the detection, by channel and time");
        var first = picture.Spans[0];
        var last = picture.Spans[^1];
        var time =
            first.Recording == last.Recording
            && Math.Abs(last.Time.EndSeconds - first.Time.StartSeconds - picture.Seconds) < 0.01
                ? Axis.Linear(first.Time.StartSeconds, last.Time.EndSeconds, "Seconds", 10)
                : Axis.Linear(0, picture.Seconds, "Seconds analysed, end to end", 10);
        var amplitude = Axis.FromZero(
            picture.Channels.SelectMany(channel => channel.DischargesUv).Where(float.IsFinite).DefaultIfEmpty().Max(),
            "µV peak to peak",
            3
        );
        Stage(0, "Artefacts: the slow signal reaches its threshold", channel => channel.Artefacts, new(0, 1));
        Stage(1, "Candidates: the spike band reaches its threshold", channel => channel.Candidates, new(0, 1));
        Stage(
            2,
            "Discharges: without artefacts, floating contacts and what reaches most contacts at once",
            channel => channel.DischargesUv,
            amplitude
        );
        svg.ColourBar(
            new(ChannelMap.Left + ChannelMap.Width - 130, svg.Height - 28, 130, 7),
            ColourScale.Heat,
            amplitude
        );
        return svg;

        void Stage(int place, string title, Func<GridChannel, float[]> raster, Axis range) =>
            ChannelMap
                .Draw(
                    svg,
                    new(ChannelMap.Left, 24 + (place * (height + 28)), ChannelMap.Width, height),
                    names,
                    [.. picture.Channels.SelectMany(raster)],
                    place == 2 ? time : time with { Title = null, Ticks = [] },
                    range,
                    ColourScale.Heat
                )
                .DrawTitle(title);
    }

    public static Svg Curves(GridPicture picture)
    {
        var svg = new Svg(Svg.PageWidth, 240, "The share of windows above each threshold");
        var segments = picture.Segments.Where((_, i) => i % ((picture.Segments.Count / MostCurves) + 1) == 0).ToList();
        Draw(60, "Spikes", [.. segments.Select(one => (one.Spikes, one.SpikeThresholdUv))]);
        Draw(500, "Artefacts", [.. segments.Select(one => (one.Artefacts, one.ArtefactThresholdUv))]);
        return svg;

        void Draw(double left, string title, List<(ExceedanceCurve Curve, double ThresholdUv)> curves)
        {
            var low = curves
                .Select(one => Math.Min(one.Curve.MedianUv, one.ThresholdUv))
                .Where(uv => uv > 0)
                .DefaultIfEmpty(1)
                .Min();
            var high = curves
                .Select(one => Math.Max(one.Curve.LevelUv(ExceedanceCurve.Levels - 1), one.ThresholdUv))
                .Append(2 * low)
                .Max();
            var plot = new Plot(
                svg,
                new(left, 24, 366, 176),
                Axis.Log(low, high, "Threshold, µV peak to peak"),
                Axis.Log(0.01, 100, "% of windows above")
            )
                .DrawAxes()
                .DrawTitle(title);
            foreach (var (curve, thresholdUv) in curves)
            {
                plot.Line(
                    curve.Shares.Select((share, level) => (curve.LevelUv(level), 100.0 * share)),
                    new(Palette.Blue)
                );
                plot.VerticalRule(thresholdUv, new(Palette.Accent, 1, Dashed: true));
            }
        }
    }

    /// <summary>
    /// Shepard's method, which passes through every contact's value, never overshoots, and bridges contacts that were
    /// left out.
    /// </summary>
    internal static float[] Interpolate(List<(int Row, int Column, double Value)> contacts, GridShape shape)
    {
        var width = shape.Columns * PixelsPerContact;
        var pixels = new float[shape.Rows * shape.Columns * PixelsPerContact * PixelsPerContact];
        for (var i = 0; i < pixels.Length; i++)
        {
            var y = (((i / width) + 0.5) / PixelsPerContact) - 0.5;
            var x = (((i % width) + 0.5) / PixelsPerContact) - 0.5;
            var sum = 0.0;
            var weights = 0.0;
            foreach (var (row, column, value) in contacts)
            {
                var square = ((row - y) * (row - y)) + ((column - x) * (column - x)) + 1e-9;
                var weight = square < 9 ? (9 - square) / (square * Math.Sqrt(square)) : 0;
                sum = sum + (weight * value);
                weights = weights + weight;
            }
            pixels[i] = (float)(sum / weights);
        }
        return pixels;
    }
}
