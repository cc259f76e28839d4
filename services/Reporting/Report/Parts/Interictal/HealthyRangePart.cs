using SozMap.Contracts.Findings;
using SozMap.Reporting.Figures;
using SozMap.Reporting.Page;

namespace SozMap.Reporting.Parts.Interictal;

/// <summary>The channels with most spikes, beside what the same detector finds in healthy cortex.</summary>
internal sealed class HealthyRangePart : IReportPart
{
    private const int MostShown = 10;
    private const double RowHeight = 22;
    private const double Top = 28;
    private const double NameWidth = 130;
    private const double PanelWidth = 320;
    private const double PanelGap = 70;

    public Task AddAsync(ReportContext context, ReportDraft draft, CancellationToken cancellation)
    {
        if (context.Ranking.Verdict.Healthy is not { } range)
            return Task.CompletedTask;
        var shown = range
            .Channels.Where(rates => rates.PerMinute > 0)
            .OrderBy(range.Holds)
            .ThenByDescending(rates => rates.PerMinute)
            .Take(MostShown)
            .ToList();
        if (shown.Count == 0)
            return Task.CompletedTask;
        var above = range.Channels.Count(rates => !range.Holds(rates));
        var blocks = new Blocks()
            .Paragraph(
                "Healthy cortex also makes sharp waves that pass for spikes: on a channel, up to "
                    + $"{Words.Exact(range.PerMinute)} a minute, and up to {Words.Exact(range.UnmistakablePerMinute)} "
                    + "a minute that look unmistakable. "
                    + (above == 0 ? "No channel" : $"{above} of {Words.Count(range.Channels.Count, "channel")}")
                    + (above > 1 ? " lie" : " lies")
                    + " above that range."
            )
            .Figure(
                Draw(range, shown),
                "The channels with most spikes. The shaded band is the range of healthy cortex, and a red dot lies "
                    + "above it. The default range comes from a few minutes of normal cortex in each patient of the "
                    + "MNI Open iEEG Atlas. Rates within it do not show that the tissue is healthy."
            );
        draft.AddSection(SectionOrder.Ranking + 10, "healthy", "Spikes beside healthy cortex", blocks);
        return Task.CompletedTask;
    }

    private static Svg Draw(HealthyRange range, List<SpikeRates> shown)
    {
        var height = shown.Count * RowHeight;
        var svg = new Svg(Svg.PageWidth, Top + height + 40, "Spike rates and the range of healthy cortex");
        foreach (var (row, rates) in shown.Index())
        {
            using var link = svg.Group(new(rates.Channel));
            var baseline = Top + ((row + 0.5) * RowHeight) + 4;
            svg.Text(NameWidth - 10, baseline, Words.Shorten(rates.Channel, 16), new(Anchor.End));
        }
        var box = new Box(NameWidth, Top, PanelWidth, height);
        DrawPanel(svg, box, "All spikes", range.PerMinute, shown.ConvertAll(rates => rates.PerMinute));
        DrawPanel(
            svg,
            box with
            {
                Left = box.Right + PanelGap,
            },
            "Unmistakable spikes",
            range.UnmistakablePerMinute,
            shown.ConvertAll(rates => rates.UnmistakablePerMinute)
        );
        return svg;
    }

    private static void DrawPanel(Svg svg, Box box, string title, double limit, List<double> perMinute)
    {
        var across = Axis.FromZero(Math.Max(2 * limit, perMinute.Max()), "Per minute");
        var plot = new Plot(svg, box, across, new(perMinute.Count, 0)).DrawTitle(title);
        plot.Bar(0, limit, 0, perMinute.Count, Palette.BlueWash);
        plot.VerticalRule(limit, new(Palette.Blue, Dashed: true));
        plot.DrawAxes();
        foreach (var (row, rate) in perMinute.Index())
        {
            var colour = rate > limit ? Palette.Accent : Palette.Muted;
            plot.Line([(0, row + 0.5), (rate, row + 0.5)], new(Palette.Faint));
            plot.Dot(rate, row + 0.5, colour, 4);
            svg.Text(plot.X(rate) + 8, plot.Y(row + 0.5) + 4, Words.Number(rate), new(Colour: colour, Size: 11));
        }
    }
}
