using SozMap.Contracts.Events;
using SozMap.Contracts.Findings;
using SozMap.Reporting.Figures;
using SozMap.Reporting.Page;

namespace SozMap.Reporting.Parts.Quality;

/// <summary>What the detectors rejected, by channel and reason.</summary>
internal sealed class ArtefactsPart : IReportPart
{
    private const double LeastTop = 10;

    public Task AddAsync(ReportContext context, ReportDraft draft, CancellationToken cancellation)
    {
        var rows = context.Findings.Artefacts;
        if (rows.Count == 0)
            return Task.CompletedTask;
        var counts = new double?[context.Ranking.Channels.Count];
        for (var i = 0; i < counts.Length; i++)
            counts[i] = context.Ranking.Channels[i].IsGood ? 0 : null;
        foreach (var row in rows)
            counts[context.IndexOf(row.Channel)] += row.Count;
        var map = new ShaftMap("Candidates", "rejected", counts, LeastTop, context.Ranking.Verdict.Area)
        {
            Colours = ColourScale.Slate,
        };
        var blocks = new Blocks()
            .Paragraph(
                $"The detectors rejected {Words.Count(Total(rows), "candidate")}. "
                    + "They count towards no rate, and events.tsv keeps each with its reason."
            )
            .Figure(
                new ShaftMaps(context.Implant).Wide(map, "Rejected candidates on each channel"),
                "Rejected candidates on each channel. A spiking focus has many too, "
                    + "because a sharp spike rings in the HFO bands without being an oscillation."
            )
            .Table(
                [new("Reason"), new("Candidates", ColumnKind.Number), new("Most on")],
                rows.GroupBy(row => row.Reason.Word() ?? "other")
                    .OrderByDescending(Total)
                    .Select(reason =>
                        new[]
                        {
                            Words.Capital(reason.Key),
                            Words.Whole(Total(reason)),
                            string.Join(
                                ", ",
                                reason
                                    .GroupBy(row => row.Channel)
                                    .OrderByDescending(Total)
                                    .Take(4)
                                    .Select(channel => $"{channel.Key} ({Words.Whole(Total(channel))})")
                            ),
                        }
                    )
            );
        draft.AddSection(SectionOrder.Artefacts, "artefacts", "Artefacts", blocks);
        return Task.CompletedTask;
    }

    private static long Total(IEnumerable<ArtefactCount> rows) => rows.Sum(row => row.Count);
}
