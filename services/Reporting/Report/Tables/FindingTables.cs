using SozMap.Contracts.Events;
using SozMap.Contracts.Findings;

namespace SozMap.Reporting.Tables;

/// <summary>The tables that sum up all segments.</summary>
internal static class FindingTables
{
    public static List<(string Name, byte[] Content)> Of(AnalysisFindings findings) =>
        [
            ("channels.tsv", RankingTables.Channels(findings.Ranking)),
            ("rates.tsv", RankingTables.Rates(findings.Ranking)),
            ("areas.tsv", RankingTables.Areas(findings.Ranking.Markers)),
            ("nights.tsv", Nights(findings)),
            ("artefacts.tsv", Artefacts(findings)),
            ("denoising.tsv", Denoising(findings)),
        ];

    private static byte[] Nights(AnalysisFindings findings) =>
        TableBytes.Of(["night", "channel", "minutes", "score", "rank", "in_area"], table =>
        {
            var channels = findings.Ranking.Channels;
            foreach (var night in findings.Stability.Nights)
            {
                for (var i = 0; i < channels.Count; i++)
                {
                    table
                        .Whole(night.Number)
                        .Text(channels[i].Name)
                        .Number(night.Minutes)
                        .Number(night.Scores[i])
                        .Whole(night.Ranks[i])
                        .Flag(night.Scores[i] is null ? null : night.Area.Contains(channels[i].Name))
                        .EndRow();
                }
            }
        });

    private static byte[] Artefacts(AnalysisFindings findings) =>
        TableBytes.Of(["channel", "detector", "reason", "count"], table =>
        {
            foreach (var row in findings.Artefacts)
                table.Text(row.Channel).Text(row.Detector).Text(row.Reason.Word()).Whole(row.Count).EndRow();
        });

    private static byte[] Denoising(AnalysisFindings findings) =>
        TableBytes.Of(["channel", "power_uv2", "relative_power", "removed_share", "tones_hz"], table =>
        {
            foreach (var row in findings.Noise)
            {
                table
                    .Text(row.Channel)
                    .Number(row.Power)
                    .Number(row.RelativePower)
                    .Number(row.RemovedShare)
                    .Text(
                        string.Join(
                            ',',
                            row.Tones.Select(tone => FormattableString.Invariant($"{tone.FrequencyHz:0.0}"))
                        )
                    )
                    .EndRow();
            }
        });
}
