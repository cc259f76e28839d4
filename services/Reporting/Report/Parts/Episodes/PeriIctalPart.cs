using SozMap.Contracts.Findings;
using SozMap.Contracts.Ictal;
using SozMap.Reporting.Figures;
using SozMap.Reporting.Page;

namespace SozMap.Reporting.Parts.Episodes;

/// <summary>Each channel's share of the events in the epochs around seizures (Quitadamo 2018).</summary>
internal sealed class PeriIctalPart : IReportPart
{
    private const int MostRows = 20;

    public Task AddAsync(ReportContext context, ReportDraft draft, CancellationToken cancellation)
    {
        var markers = context
            .Ranking.Markers.Where(marker => marker.Name.EndsWith(":peri-ictal", StringComparison.Ordinal))
            .Where(marker => marker.Values.Any(value => value is not null))
            .ToList();
        if (markers.Count == 0)
            return Task.CompletedTask;
        var settings = context.Analysis.Settings.Ictal;
        var rule = context.Ranking.Verdict.Rule;
        var seizures = context.Timeline.Seizures;
        var method =
            "Around each seizure, events were counted in epochs of "
            + $"{Words.Duration(settings.PeriIctalEpochSeconds)}, "
            + $"from {Words.Duration(settings.PeriIctalBeforeSeconds)} "
            + $"before its onset to {Words.Duration(settings.PeriIctalAfterSeconds)} after, as far as recorded. "
            + "Each seizure got its own area, and these were united (Quitadamo 2018).";
        var blocks = new Blocks().Paragraph(method);
        foreach (var marker in markers)
        {
            var detector = marker.Name.Split(':')[0];
            var epochs = context.Findings.PeriIctal.Where(epoch => epoch.Detector == detector).ToList();
            var area = marker.Areas[(int)rule].Channels;
            blocks.Figure(
                Draw(context, marker, epochs, seizures),
                $"{Words.Count(epochs.Sum(epoch => epoch.Events), "event")} of {detector}, on the channels "
                    + "with the largest shares. Grey marks a bad channel or an epoch without events. "
                    + (
                        area.Count == 0
                            ? $"The {rule.Word()} rule finds no area."
                            : $"United area by the {rule.Word()} rule: {Words.List(area, 12)}."
                    )
            );
        }
        draft.AddSection(SectionOrder.Seizures + 10, "peri-ictal", "Events around seizures", blocks);
        draft.AddMethods(SectionOrder.Seizures + 10, method);
        return Task.CompletedTask;
    }

    private static Svg Draw(
        ReportContext context,
        Marker marker,
        List<PeriIctalEpoch> epochs,
        IReadOnlyList<Seizure> seizures
    )
    {
        int[] rows =
        [
            .. Enumerable
                .Range(0, marker.Values.Count)
                .Where(i => marker.Values[i] > 0)
                .OrderByDescending(i => marker.Values[i])
                .Take(MostRows),
        ];
        var box = new Box(
            ChannelMap.Left,
            42,
            Math.Min(ChannelMap.Width, Math.Max(300, 70 * epochs.Count)),
            ChannelMap.HeightOf(rows.Length)
        );
        var svg = new Svg(Svg.PageWidth, box.Bottom + 66, marker.Label);
        var width = box.Width / Math.Max(epochs.Count, 1);
        Tick[] ticks =
        [
            .. epochs
                .Index()
                .Where(_ => width >= 24)
                .Select(one => new Tick(
                    one.Index + 0.5,
                    Words
                        .Exact(
                            Math.Round(
                                (one.Item.Time.StartSeconds - seizures[one.Item.Seizure - 1].OnsetSeconds) / 60,
                                1
                            ) + 0.0
                        )
                        .Replace('-', '−')
                )),
        ];
        float[] percents =
        [
            .. rows.SelectMany(row => epochs.Select(epoch => (float)(100 * epoch.Shares[row] ?? double.NaN))),
        ];
        var range = Axis.FromZero(percents.Where(float.IsFinite).DefaultIfEmpty().Max(), "% of events", 3);
        var across = new Axis(0, epochs.Count, ticks.Length > 0 ? "Epoch's start, in minutes from the onset" : "Epochs")
        {
            Ticks = ticks,
        };
        var plot = ChannelMap.Draw(
            svg,
            box,
            [.. rows.Select(row => context.Ranking.Channels[row].Name)],
            percents,
            across,
            range,
            ColourScale.Heat
        );
        svg.Text(box.Left, 14, marker.Label, new(Bold: true));
        foreach (var seizure in epochs.Index().GroupBy(one => one.Item.Seizure, one => one.Index))
        {
            plot.VerticalRule(seizure.First(), new(Palette.Ink));
            if (seizure.Count() * width >= 20)
                svg.Text(
                    plot.X(seizure.First()) + 3,
                    box.Top - 5,
                    seizure.Count() * width >= 66 ? $"Seizure {seizure.Key}" : $"{seizure.Key}",
                    new(Colour: Palette.Muted, Size: 11)
                );
        }
        svg.ColourBar(new(box.Left, box.Bottom + 40, 130, 7), ColourScale.Heat, range);
        return svg;
    }
}
