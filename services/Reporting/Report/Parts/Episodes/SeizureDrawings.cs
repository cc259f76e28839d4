using SozMap.Contracts;
using SozMap.Contracts.Ictal;
using SozMap.Methods;
using SozMap.Reporting.Figures;
using SozMap.Reporting.Page;

namespace SozMap.Reporting.Parts.Episodes;

/// <summary>The figures of one seizure. Time counts from its marked onset.</summary>
internal sealed class SeizureDrawings(SeizureResult result, SeizureFigures figures)
{
    private const double Pitch = 30;
    private const double BarWidth = 44;
    private static readonly string[] IndexColours = [Palette.Accent, Palette.Blue, Palette.Amber];
    private static readonly Pen MarkPen = new(Palette.Muted, 1, Dashed: true);
    private static readonly Pen LightMarkPen = new(Palette.Paper, 1, Dashed: true);

    private double Zero => result.Seizure.OnsetSeconds;

    public static string NameOf(string method) => MethodList.Find(method)?.Title ?? method;

    public Svg Traces()
    {
        var box = new Box(
            ChannelMap.Left,
            26,
            ChannelMap.Width - (Math.Max(2, result.Indices.Count) * (BarWidth + 8)),
            figures.Traces.Count * Pitch
        );
        var svg = new Svg(
            Svg.PageWidth,
            box.Bottom + 38,
            $"Traces of seizure {result.Seizure.Number}, in order of onset"
        );
        var plot = new Plot(svg, box, Since(figures.TraceTime), new(0, 1)).DrawAxes();
        svg.Legend(box.Left, 12, result.Indices.Select(index => (ColourOf(index), NameOf(index.Method))));
        plot.VerticalRule(0, MarkPen);
        foreach (var (row, trace) in figures.Traces.Index())
        {
            var lane = new Box(box.Left, box.Top + (row * Pitch) - 3, box.Width, Pitch + 6);
            new Plot(svg, lane, new(0, 1), new(trace.Samples.Low, trace.Samples.High)).Trace(
                trace.Samples.Values(),
                new(Palette.Ink, 0.6)
            );
            ChannelMap.Name(svg, trace.Channel, lane.CentreY, new(trace.Channel, result.Seizure.Recording, Zero));
            foreach (var (column, index) in result.Indices.Index())
            {
                var found = index.Channels.First(channel => channel.Channel == trace.Channel);
                using var group = svg.Group(
                    new(trace.Channel, result.Seizure.Recording, found.OnsetSeconds),
                    $"{NameOf(index.Method)} {Words.Number(found.Index)}"
                );
                if (found.OnsetSeconds is { } onset && figures.TraceTime.Contains(onset))
                    svg.Line(
                        plot.X(onset - Zero),
                        lane.Top + 5,
                        plot.X(onset - Zero),
                        lane.Bottom - 5,
                        new(ColourOf(index), 2.2)
                    );
                var bar = new Box(box.Right + 8 + (column * (BarWidth + 8)), lane.CentreY - 5, BarWidth, 10);
                svg.Rect(bar, Palette.Wash);
                svg.Rect(bar with { Width = BarWidth * (found.Index ?? 0) }, ColourOf(index));
            }
        }
        svg.Text(box.Right + 8, 18, "Index, 0 to 1", new(Colour: Palette.Muted, Size: 11));
        return svg;
    }

    public Svg Energy(Raster energy)
    {
        var box = new Box(ChannelMap.Left, 6, ChannelMap.Width, ChannelMap.HeightOf(figures.Channels.Count));
        var svg = new Svg(
            Svg.PageWidth,
            box.Bottom + 56,
            $"High-frequency energy of every channel in seizure {result.Seizure.Number}"
        );
        var range = Axis.Linear(energy.Low, energy.High, "dB over baseline", 3);
        var plot = ChannelMap.Draw(
            svg,
            box,
            figures.Channels,
            energy.Values(),
            Since(figures.Time),
            range,
            ColourScale.Energy,
            row => new(figures.Channels[row], result.Seizure.Recording, Zero)
        );
        plot.VerticalRule(0, LightMarkPen);
        var mapped = result.Indices.First(index => (figures.EnergyMethod ?? index.Method) == index.Method);
        foreach (var (row, channel) in mapped.Channels.Index())
        {
            if (channel.OnsetSeconds is { } onset)
                plot.Dot(
                    onset - Zero,
                    row + 0.5,
                    Palette.Paper,
                    Math.Min(2.5, box.Height / figures.Channels.Count / 2)
                );
        }
        svg.ColourBar(new(box.Right - 130, box.Bottom + 28, 130, 7), ColourScale.Energy, range);
        return svg;
    }

    public Svg Maps()
    {
        const double MapPitch = 140;
        var svg = new Svg(
            Svg.PageWidth,
            (figures.Maps.Count * MapPitch) + 56,
            $"Time-frequency maps of the leading channels of seizure {result.Seizure.Number}"
        );
        foreach (var (row, map) in figures.Maps.Index())
        {
            var box = new Box(ChannelMap.Left, (row * MapPitch) + 22, ChannelMap.Width, MapPitch - 24);
            var last = row == figures.Maps.Count - 1;
            var time = last ? Since(figures.Time) : Since(figures.Time) with { Title = null, Ticks = [] };
            var plot = new Plot(svg, box, time, Axis.Log(map.Band.LowHz, map.Band.HighHz, "Hz"))
                .DrawAxes(grid: false)
                .DrawTitle(map.Channel);
            plot.HeatMap(
                map.Decibels.Values(),
                map.Decibels.Columns,
                map.Decibels.Low,
                map.Decibels.High,
                ColourScale.Energy
            );
            plot.VerticalRule(0, LightMarkPen);
            if (last)
                svg.ColourBar(
                    new(box.Right - 130, box.Bottom + 28, 130, 7),
                    ColourScale.Energy,
                    Axis.Linear(map.Decibels.Low, map.Decibels.High, "dB over baseline", 4)
                );
        }
        return svg;
    }

    private static string ColourOf(SeizureIndex index) =>
        IndexColours[MethodList.Indices.TakeWhile(method => method.Name != index.Method).Count() % IndexColours.Length];

    private Axis Since(TimeRange time) =>
        Axis.Linear(time.StartSeconds - Zero, time.EndSeconds - Zero, "Seconds from the marked onset", 10);
}
