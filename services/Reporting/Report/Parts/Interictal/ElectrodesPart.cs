using SozMap.Contracts.Findings;
using SozMap.Reporting.Figures;
using SozMap.Reporting.Page;

namespace SozMap.Reporting.Parts.Interictal;

/// <summary>The rate of each kind of event in the score, along each electrode.</summary>
internal sealed class ElectrodesPart : IReportPart
{
    /// <summary>Events a minute that a colour scale reaches at least.</summary>
    public const double LeastTop = 2;

    public Task AddAsync(ReportContext context, ReportDraft draft, CancellationToken cancellation)
    {
        var maps = context.Ranking.Verdict.UnreviewedDetector is { } detector
            ? OfDetector(context.Ranking, detector)
            : OfParts(context.Ranking);
        if (maps.Count == 0)
            return Task.CompletedTask;
        var blocks = new Blocks().Paragraph(
            maps.Count > 1 && context.Ranking.Verdict.UnreviewedDetector is null
                ? "High-frequency oscillations (HFOs) on spikes, and fast ripples, "
                    + "mark epileptic tissue better than plain ripples, which healthy cortex makes too."
                : "The rate of each kind of event that went into the score."
        );
        blocks.Figures(
            new ShaftMaps(context.Implant).SideBySide(maps),
            "Events per minute of interictal time in which the channel was good. Each map has its own scale."
                + (
                    maps.Count > 2 && context.Ranking.Verdict.UnreviewedDetector is null
                        ? " An HFO on a spike counts only in the first."
                        : ""
                )
                + (context.Ranking.Verdict.ClearFocus ? " The area is outlined." : "")
        );
        draft.AddSection(SectionOrder.Electrodes, "electrodes", "Rates along each electrode", blocks);
        return Task.CompletedTask;
    }

    private static List<ShaftMap> OfParts(Ranking ranking)
    {
        var maps = new List<ShaftMap>();
        var parts = ranking.Channels.FirstOrDefault(channel => channel.Parts.Count > 0)?.Parts ?? [];
        for (var part = 0; part < parts.Count; part++)
        {
            var rates = new double?[ranking.Channels.Count];
            for (var i = 0; i < rates.Length; i++)
                rates[i] = ranking.Channels[i].Parts.ElementAtOrDefault(part)?.Value;
            if (parts[part].Kind is not (ScorePartKind.Ictal or ScorePartKind.Marker))
                maps.Add(new(parts[part].Kind.Name(), EventNames.PerMinute, rates, LeastTop, ranking.Verdict.Area));
        }
        return maps;
    }

    private static List<ShaftMap> OfDetector(Ranking ranking, string detector) =>
        [
            .. ranking
                .Markers.Where(marker => marker.IsPrimary && marker.Name.Split(':')[0] == detector)
                .Select(marker => new ShaftMap(
                    marker.Label,
                    marker.Unit,
                    marker.Values,
                    LeastTop,
                    ranking.Verdict.Area
                )),
        ];
}
