using SozMap.Contracts.Events;
using SozMap.Contracts.Findings;
using SozMap.Contracts.Ictal;
using SozMap.Contracts.Settings;
using SozMap.Methods;
using SozMap.Reporting.Figures;
using SozMap.Reporting.Page;

namespace SozMap.Reporting.Parts.Interictal;

/// <summary>Rates over clock time, and the ranking night by night.</summary>
internal sealed class TimePart : IReportPart
{
    private const double Left = 96;
    private const double PanelHeight = 58;
    private const double PanelPitch = 92;
    private const int MostRows = 12;
    private const double RowHeight = 13;
    private static readonly Pen SeizurePen = new(Palette.Accent, 1.5);

    public Task AddAsync(ReportContext context, ReportDraft draft, CancellationToken cancellation)
    {
        var blocks = new Blocks();
        var stability = context.Findings.Stability;
        if (
            context.Findings.Timeline is not { Series.Count: > 0, AnalysedSeconds.Count: > 1 } timeline
            || context.Leaders.Count == 0
        )
            return Task.CompletedTask;
        var verdict = context.Ranking.Verdict;
        var leaders = verdict.ClearFocus
            ? context.Leaders.FindAll(channel => verdict.Area.Contains(channel.Name))
            : context.Leaders[..Math.Min(3, (context.Leaders.Count + 1) / 2)];
        blocks.Figure(
            Draw(context, timeline, leaders),
            $"Events per minute, in bins of {Words.Duration(timeline.BinSeconds)}. "
                + "Bars are the mean of "
                + $"{(verdict.ClearFocus ? "the area's channels" : Words.List(leaders.Select(channel => channel.Name)))}, "
                + "and the dark line is that of all others. Below are the leading channels one by one. "
                + "Grey bins have little or no interictal time."
                + (timeline.IsClock ? "" : " The files give no clock time, so they lie end to end.")
        );
        if (stability.Nights.Count > 1)
            NightRanks.Add(blocks, context, timeline.IsClock);
        else
            blocks.Note(stability.Reason);
        if (stability.Settled == false)
            draft.Cautions.Add(stability.Reason);
        else if (stability.Settled == true)
            draft.AddKeyPoint(SectionOrder.Time, stability.Reason);
        draft.AddSection(SectionOrder.Time, "time", "Rates over time", blocks);
        return Task.CompletedTask;
    }

    private static Svg Draw(ReportContext context, RateTimeline timeline, List<RankedChannel> leaders)
    {
        var scored = context.Ranking.Verdict.UnreviewedDetector is { } published
            ? [published]
            : new DetectionSettings().Chosen();
        var series = timeline
            .Series.Where(one => scored.Contains(one.Detector))
            .DefaultIfEmpty(timeline.Series[0])
            .ToList();
        var rows = context.Leaders[..Math.Min(MostRows, context.Leaders.Count)];
        var mapTop = (series.Count * PanelPitch) + 40;
        var svg = new Svg(Svg.PageWidth, mapTop + (rows.Count * RowHeight) + 38, "Rates of events over time");
        var (axis, seizures) = Span(context, timeline);
        var isLeader = new bool[context.Ranking.Channels.Count];
        foreach (var leader in leaders)
            isLeader[context.IndexOf(leader.Name)] = true;
        for (var i = 0; i < series.Count; i++)
        {
            var inside = Masked(Mean(series[i], isLeader, true), timeline);
            var outside = Masked(Mean(series[i], isLeader, false), timeline);
            var top = 1f;
            for (var bin = 0; bin < inside.Length; bin++)
                top = float.MaxNumber(top, float.MaxNumber(inside[bin], outside[bin]));
            var plot = new Plot(
                svg,
                new(Left, 26 + (i * PanelPitch), Svg.PageWidth - Left - 24, PanelHeight),
                axis with
                {
                    Title = null,
                    Ticks = [],
                },
                Axis.Linear(0, 1.05 * top, ticks: 3)
            );
            DrawPanel(svg, plot.DrawTitle(Title(series[i])), timeline, inside, outside, Palette.Of(series[i].Type));
            foreach (var seizure in seizures)
                plot.VerticalRule(seizure, SeizurePen);
            if (i == 0 && seizures.Count > 0)
                svg.Legend(plot.Box.Right - 84, plot.Box.Top - 8, (Palette.Accent, "Seizure onset"));
        }

        var mapped = series.Find(one => one.Type == EventType.Spike) ?? series[0];
        var map = new Plot(
            svg,
            new(Left, mapTop, Svg.PageWidth - Left - 24, rows.Count * RowHeight),
            axis,
            new(0, 1)
        ).DrawTitle($"{Title(mapped)}, by channel");
        DrawMap(svg, map, timeline, [.. rows.Select(channel => mapped.PerMinute[context.IndexOf(channel.Name)])], rows);
        return svg;
    }

    private static string Title(RateSeries series) =>
        $"{series.Type.Name(series.Detector)}s"
        + (EventNames.IsDefault(series.Detector) ? "" : $" ({series.Detector})");

    /// <summary>The time that was analysed, stretched to hold the seizures close by.</summary>
    private static (Axis Axis, List<double> Seizures) Span(ReportContext context, RateTimeline timeline)
    {
        var recordings = context.Manifest.Recordings;
        var length = timeline.AnalysedSeconds.Count * timeline.BinSeconds;
        var from = timeline.StartSeconds;
        var to = timeline.StartSeconds + length;
        var onsets = new List<double>();
        foreach (var seizure in context.Timeline.Seizures)
        {
            var start = timeline.IsClock
                ? recordings[seizure.Recording - 1].ClockSeconds ?? 0
                : recordings.Take(seizure.Recording - 1).Sum(earlier => earlier.Info.Seconds);
            var onset = start + seizure.OnsetSeconds;
            if (Math.Abs(onset - timeline.StartSeconds - (length / 2)) > 1.5 * length)
                continue;
            onsets.Add(onset);
            from = Math.Min(from, onset - (0.02 * length));
            to = Math.Max(to, onset + (0.02 * length));
        }
        return (TimeAxis.Of(Math.Max(from, 0), to, timeline.IsClock), onsets);
    }

    /// <summary>Without the bins that hold a sliver of time, where one event would make a towering rate.</summary>
    private static float[] Masked(float[] rates, RateTimeline timeline)
    {
        var masked = (float[])rates.Clone();
        var fullest = 0.0;
        for (var bin = 0; bin < masked.Length; bin++)
            fullest = Math.Max(fullest, timeline.AnalysedSeconds[bin]);
        for (var bin = 0; bin < masked.Length; bin++)
            masked[bin] = timeline.AnalysedSeconds[bin] < Math.Min(fullest / 4, 60) ? float.NaN : masked[bin];
        return masked;
    }

    private static float[] Mean(RateSeries series, bool[] isLeader, bool ofLeaders)
    {
        var means = new float[series.PerMinute[0].Length];
        for (var bin = 0; bin < means.Length; bin++)
        {
            var sum = 0f;
            var count = 0;
            for (var channel = 0; channel < isLeader.Length; channel++)
            {
                if (isLeader[channel] == ofLeaders && series.PerMinute[channel][bin] is >= 0 and var rate)
                {
                    sum = sum + rate;
                    count = count + 1;
                }
            }
            means[bin] = count > 0 ? sum / count : float.NaN;
        }
        return means;
    }

    private static void DrawPanel(
        Svg svg,
        Plot plot,
        RateTimeline timeline,
        float[] inside,
        float[] outside,
        string colour
    )
    {
        double At(double bin) => timeline.StartSeconds + (bin * timeline.BinSeconds);
        svg.Rect(plot.Box, Palette.Rule, opacity: 0.6);
        for (int first = 0, end; first < inside.Length; first = end + 1)
        {
            for (end = first; end < inside.Length && !(float.IsNaN(inside[end]) && float.IsNaN(outside[end])); )
                end++;
            if (end > first)
                plot.Bar(At(first), At(end), 0, double.MaxValue, Palette.Paper);
        }
        plot.DrawAxes();
        var gap = Math.Min(0.06, inside.Length / plot.Box.Width);
        var steps = new (double, double)[2 * outside.Length];
        for (var bin = 0; bin < inside.Length; bin++)
        {
            if (inside[bin] > 0)
                plot.Bar(At(bin + gap), At(bin + 1 - gap), 0, inside[bin], colour, 0.8);
            steps[2 * bin] = (At(bin), outside[bin]);
            steps[(2 * bin) + 1] = (At(bin + 1), outside[bin]);
        }
        plot.Line(steps, new(Palette.Ink, 1.2));
    }

    private static void DrawMap(Svg svg, Plot plot, RateTimeline timeline, float[][] rates, List<RankedChannel> rows)
    {
        var bins = timeline.AnalysedSeconds.Count;
        var top = (float)ElectrodesPart.LeastTop;
        var values = new float[rates.Length * bins];
        for (var row = 0; row < rates.Length; row++)
        {
            Masked(rates[row], timeline).CopyTo(values, row * bins);
            using var group = svg.Group(new(rows[row].Name));
            svg.Text(
                Left - 6,
                plot.Box.Top + ((row + 0.8) * RowHeight),
                Words.Shorten(rows[row].Name, 14),
                new(Anchor.End, Size: 10.5)
            );
        }
        foreach (var value in values)
            top = float.MaxNumber(top, value);
        var left = plot.X(timeline.StartSeconds);
        var right = plot.X(timeline.StartSeconds + (bins * timeline.BinSeconds));
        svg.Rect(plot.Box, ColourScale.Heat.At(double.NaN));
        svg.Image(
            plot.Box with
            {
                Left = left,
                Width = right - left,
            },
            Png.HeatMap(values, bins, rates.Length, 0, top, ColourScale.Heat),
            smooth: false
        );
        plot.DrawAxes();
        svg.ColourBar(
            new(plot.Box.Right - 130, plot.Box.Top - 28, 130, 7),
            ColourScale.Heat,
            Axis.Linear(0, top, EventNames.PerMinute, 3)
        );
    }
}
