using SozMap.Reporting.Figures;
using SozMap.Reporting.Page;

namespace SozMap.Reporting.Parts.Interictal;

/// <summary>Each leading channel's rank in each night alone.</summary>
internal static class NightRanks
{
    private const int MostNights = 21;
    private const int MostChannels = 12;
    private const double Left = 96;
    private const double Top = 34;
    private const double RowHeight = 22;

    public static void Add(Blocks blocks, ReportContext context, bool isClock)
    {
        var all = context.Findings.Stability.Nights;
        var unit = isClock ? "Night" : "Part";
        var nights = all.TakeLast(MostNights).ToList();
        var channels = context.Leaders.Take(MostChannels).ToList();
        var width = Math.Min(72, (Svg.PageWidth - Left - 2) / nights.Count);
        var svg = new Svg(
            Svg.PageWidth,
            Top + (channels.Count * RowHeight),
            "The leading channels' ranks, night by night"
        );
        for (var row = 0; row < channels.Count; row++)
        {
            using var group = svg.Group(new(channels[row].Name));
            svg.Text(
                Left - 6,
                Top + (row * RowHeight) + 14,
                Words.Shorten(channels[row].Name, 13),
                new(Anchor.End, Bold: context.Ranking.Verdict.Area.Contains(channels[row].Name))
            );
        }
        for (var column = 0; column < nights.Count; column++)
        {
            var night = nights[column];
            var left = Left + (column * width);
            var highest = 0.0;
            for (var i = 0; i < night.Scores.Count; i++)
                highest = Math.Max(highest, night.Scores[i] ?? 0);
            svg.Text(
                left + (width / 2),
                12,
                width > 55 ? $"{unit} {night.Number}" : Words.Exact(night.Number),
                new(Anchor.Middle)
            );
            svg.Text(
                left + (width / 2),
                26,
                Words.Duration(60 * night.Minutes),
                new(Anchor.Middle, Palette.Muted, width > 55 ? 10.5 : 9)
            );
            for (var row = 0; row < channels.Count; row++)
            {
                var index = context.IndexOf(channels[row].Name);
                var fraction = night.Scores[index] is { } score ? score / Math.Max(highest, 1e-12) : double.NaN;
                var box = new Box(left + 1, Top + (row * RowHeight), width - 4, RowHeight - 4);
                svg.Rect(
                    box,
                    ColourScale.Heat.At(fraction),
                    night.Area.Contains(channels[row].Name) ? new(Palette.Ink, 1.5) : null
                );
                svg.Text(
                    box.CentreX,
                    box.CentreY + 4,
                    night.Ranks[index] is { } rank ? Words.Exact(rank) : Words.Missing,
                    new(Anchor.Middle, ColourScale.Heat.TextOn(fraction), 11)
                );
            }
        }
        blocks
            .Heading(isClock ? "Night by night" : "Recording by recording")
            .Paragraph(context.Findings.Stability.Reason)
            .Figure(
                svg,
                "Each leading channel's rank from the interictal events of one "
                    + $"{(isClock ? "night (noon to noon)" : "recording, or one day of it,")} alone. "
                    + "Colour is its score against that column's best, "
                    + "and the column's own area is "
                    + $"outlined.{(all.Count > nights.Count ? $" These are the last {nights.Count}; nights.tsv has all." : "")}"
            );
    }
}
