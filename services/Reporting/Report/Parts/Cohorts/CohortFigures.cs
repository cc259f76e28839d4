using SozMap.Contracts;
using SozMap.Contracts.Findings;
using SozMap.Formats;
using SozMap.Reporting.Figures;
using SozMap.Reporting.Parts.Validations;

namespace SozMap.Reporting.Parts.Cohorts;

internal static class CohortFigures
{
    private const double LabelWidth = 250;
    private static readonly Lettering Label = new(Anchor.End);

    /// <summary>
    /// A row for each mean and a panel for each measure: the patients as dots, over their mean and its interval.
    /// </summary>
    public static Svg Strips(Cohort cohort, IReadOnlyList<CohortMean> rows, params string[] measures)
    {
        const double RowHeight = 34,
            Top = 26;
        var svg = new Svg(
            Svg.PageWidth,
            Top + (rows.Count * RowHeight) + 38,
            "Each patient's value, with the mean and its 95% interval"
        );
        var width = (Svg.PageWidth - LabelWidth) / measures.Length;
        if (cohort.Patients.Any(patient => patient.SeizureFree is not null))
            svg.Legend(LabelWidth, 12, (Palette.Blue, "Seizure-free"), (Palette.Amber, "Not seizure-free"));
        for (var row = 0; row < rows.Count; row++)
        {
            if (row % 2 == 0)
                svg.Rect(new(0, Top + (row * RowHeight), Svg.PageWidth - 24, RowHeight), Palette.Wash);
            svg.Text(
                LabelWidth - 16,
                Top + ((row + 0.5) * RowHeight) + 4,
                Wording.Short(CohortReport.Name(rows[row].Marker, rows[row].Rule)),
                Label
            );
        }
        foreach (var (panel, measure) in measures.Index())
        {
            var axis = Axis.Linear(0, 1, CohortReport.Title(measure), 5);
            var plot = new Plot(
                svg,
                new(LabelWidth + (panel * width), Top, width - 34, rows.Count * RowHeight),
                axis,
                new(rows.Count, 0)
            ).DrawAxes();
            foreach (var tick in axis.Ticks)
                plot.VerticalRule(tick.Value, new(Palette.Rule, 0.7));
            if (measure == CohortMean.Auc)
                plot.VerticalRule(0.5, new(Palette.Muted, 1, Dashed: true));
            for (var row = 0; row < rows.Count; row++)
                Strip(svg, plot, cohort, rows[row] with { Measure = measure }, row);
        }
        return svg;
    }

    public static Svg Boxes(IReadOnlyList<ChannelGroup> groups)
    {
        const double RowHeight = 20,
            PanelWidth = Svg.PageWidth / 2;
        var markers = groups.GroupBy(group => group.Marker).Select(marker => marker.ToList()).ToList();
        var height = (markers.Max(marker => marker.Count) * RowHeight) + 58;
        var svg = new Svg(
            Svg.PageWidth,
            height * ((markers.Count + 1) / 2),
            "Each marker's values by group of channels"
        );
        foreach (var (panel, marker) in markers.Index())
        {
            var low = marker.Min(group => group.Percentiles[0]);
            var high = marker.Max(group => group.Percentiles[^1]);
            var box = new Box(
                (panel % 2 * PanelWidth) + 130,
                (panel / 2 * height) + 24,
                PanelWidth - 160,
                marker.Count * RowHeight
            );
            var plot = new Plot(svg, box, low < 0 ? Axis.Linear(low, high) : Axis.FromZero(high), new(marker.Count, 0))
                .DrawAxes()
                .DrawTitle(Wording.Short(marker[0].Marker ?? ""));
            foreach (var (row, group) in marker.Index())
            {
                var at = group.Percentiles;
                var colour = group.Inside ? Palette.Accent : Palette.Blue;
                svg.Text(
                    box.Left - 8,
                    plot.Y(row + 0.5) + 4,
                    $"{group.Name} ({group.Channels})",
                    Label with
                    {
                        Size = 11,
                    }
                );
                plot.Line([(at[0], row + 0.5), (at[4], row + 0.5)], new(colour));
                plot.Bar(at[1], at[3], row + 0.18, row + 0.82, colour, 0.45);
                plot.Line([(at[2], row + 0.18), (at[2], row + 0.82)], new(Palette.Ink, 2));
            }
        }
        return svg;
    }

    public static Svg Curves(Cohort cohort, IEnumerable<CohortMean> aucs) =>
        RocFigure.Draw(
            [
                .. aucs.Join(
                    cohort.Curves,
                    auc => auc.Marker,
                    curve => curve.Marker,
                    (auc, curve) =>
                        new Curve(
                            curve.Marker,
                            auc.Mean,
                            curve
                                .TruePositiveRates.Select(
                                    (rate, step) => ((double)step / (curve.TruePositiveRates.Count - 1), rate)
                                )
                                .Prepend((0, 0))
                        )
                ),
            ],
            "Mean AUC"
        );

    private static void Strip(Svg svg, Plot plot, Cohort cohort, CohortMean wanted, int row)
    {
        const int MostDots = 300;
        foreach (var (index, patient) in cohort.Patients.Take(cohort.Patients.Count > MostDots ? 0 : MostDots).Index())
        {
            var found = patient
                .Rows.Where(other => other.Marker == wanted.Marker && (wanted.Rule ?? other.Rule) == other.Rule)
                .Select(other =>
                    wanted.Measure switch
                    {
                        CohortMean.Auc => other.Auc,
                        CohortMean.Sensitivity => other.Counts?.Sensitivity?.Value,
                        _ => other.Counts?.Specificity?.Value,
                    }
                );
            if (found.FirstOrDefault(value => value is not null) is not { } value)
                continue;

            // Steps of the golden ratio spread equal values evenly.
            using var tip = svg.Group(null, $"{patient.Name}: {StatisticsText.Fraction(value)}");
            plot.Dot(
                value,
                row + 0.18 + (0.4 * (index * 0.618 % 1)),
                patient.SeizureFree switch
                {
                    true => Palette.Blue,
                    false => Palette.Amber,
                    null => Palette.Muted,
                },
                2.8,
                0.7
            );
        }
        if (CohortReport.Find(cohort, CohortMean.Everyone, wanted, wanted.Measure) is not { } mean)
            return;
        if (mean.Interval is { } interval)
            plot.Line([(interval.Low, row + 0.76), (interval.High, row + 0.76)], new(Palette.Ink, 1.6));
        plot.Dot(mean.Mean, row + 0.76, Palette.Ink, 3.6);
    }
}
