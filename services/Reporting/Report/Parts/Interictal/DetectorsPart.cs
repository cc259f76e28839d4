using SozMap.Contracts.Findings;
using SozMap.Contracts.Settings;
using SozMap.Methods;
using SozMap.Reporting.Figures;
using SozMap.Reporting.Page;

namespace SozMap.Reporting.Parts.Interictal;

/// <summary>The detectors side by side, when more ran than our own two, which look for different things.</summary>
internal sealed class DetectorsPart : IReportPart
{
    public Task AddAsync(ReportContext context, ReportDraft draft, CancellationToken cancellation)
    {
        var ranking = context.Ranking;
        var chosen = context.Analysis.Settings.Detection.Chosen();
        var markers = ranking.Markers.Where(marker => chosen.Contains(marker.Name)).ToList();
        if (markers.Count < 2 || markers.TrueForAll(marker => EventNames.IsDefault(marker.Name)))
            return Task.CompletedTask;
        var rule = ranking.Verdict.Rule;
        var blocks = new Blocks()
            .Table(
                [
                    new("Detector"),
                    new("Events", ColumnKind.Number),
                    new("Rejected", ColumnKind.Number),
                    new($"Its own area ({rule.Word()})"),
                    new("In the finding's area", ColumnKind.Number),
                ],
                markers.Select(marker => Row(context, marker, marker.Areas[(int)rule].Channels))
            )
            .Figures(
                new ShaftMaps(context.Implant).SideBySide([
                    .. markers.Select(marker => new ShaftMap(
                        marker.Name,
                        marker.Unit,
                        marker.Values,
                        ElectrodesPart.LeastTop,
                        marker.Areas[(int)rule].Channels
                    )),
                ]),
                "All events of each detector, with its own area outlined. "
                    + "Detectors differ in what they count, so compare where the rates peak and not how high."
            );
        draft.AddSection(SectionOrder.Detectors, "detectors", "Detectors side by side", blocks);
        return Task.CompletedTask;
    }

    private static string[] Row(ReportContext context, Marker marker, IReadOnlyList<string> area) =>
        [
            marker.Name,
            Words.Whole(context.Ranking.Rates.Where(rate => rate.Detector == marker.Name).Sum(rate => rate.Count)),
            Words.Whole(context.Findings.Artefacts.Where(row => row.Detector == marker.Name).Sum(row => row.Count)),
            area.Count == 0 ? Words.Missing : Words.List(Finding.Places(context.Ranking, area), 6),
            context.Ranking.Verdict.ClearFocus && area.Count > 0
                ? $"{area.Count(context.Ranking.Verdict.Area.Contains)} of {area.Count}"
                : Words.Missing,
        ];
}
