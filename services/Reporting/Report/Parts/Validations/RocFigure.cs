using SozMap.Contracts;
using SozMap.Formats;
using SozMap.Reporting.Figures;

namespace SozMap.Reporting.Parts.Validations;

internal sealed record Curve(string Name, double? Auc, IEnumerable<(double X, double Y)> Points);

/// <summary>ROC curves on one square, with their key beside it.</summary>
internal static class RocFigure
{
    public static Svg Draw(IReadOnlyList<Curve> curves, string aucTitle)
    {
        var svg = new Svg(
            Svg.PageWidth,
            Math.Max(330, 50 + (21 * curves.Count)),
            "ROC curves, with the area under each"
        );
        var plot = new Plot(
            svg,
            new(52, 10, 280, 280),
            Axis.Linear(0, 1, "1 − specificity", 5),
            Axis.Linear(0, 1, "Sensitivity", 5)
        ).DrawAxes();
        plot.Line([(0, 0), (1, 1)], new(Palette.Faint, 1, Dashed: true));
        var heading = new Lettering(Colour: Palette.Muted, Size: 11, Bold: true);
        svg.Text(414, 22, "Marker", heading);
        svg.Text(740, 22, aucTitle, heading with { Anchor = Anchor.End });

        // The first curve matters most, so it is drawn last.
        for (var i = curves.Count - 1; i >= 0; i--)
        {
            var pen = new Pen(Palette.Series(i), i == 0 ? 2.6 : 1.5, Dashed: i >= 7);
            var y = 44 + (21 * i);
            plot.Line(curves[i].Points, pen);
            svg.Line(380, y - 4, 406, y - 4, pen);
            svg.Text(414, y, Wording.Short(curves[i].Name));
            svg.Text(740, y, StatisticsText.Fraction(curves[i].Auc), new(Anchor.End));
        }
        return svg;
    }
}
