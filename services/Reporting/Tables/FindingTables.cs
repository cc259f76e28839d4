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

    private static byte[] Nights(AnalysisFindings findings)
    {
        var table = new Tsv("night", "channel", "minutes", "score", "rank", "in_area");
        var channels = findings.Ranking.Channels;
        foreach (var night in findings.Stability.Nights)
        {
            for (var i = 0; i < channels.Count; i++)
            {
                table.Whole(night.Number).Text(channels[i].Name).Number(night.Minutes).Number(night.Scores[i]).Whole(night.Ranks[i])
                    .YesNo(night.Scores[i] is null ? null : night.Area.Contains(channels[i].Name)).EndRow();
            }
        }
        return table.ToBytes();
    }

    private static byte[] Artefacts(AnalysisFindings findings)
    {
        var table = new Tsv("channel", "detector", "reason", "count");
        foreach (var row in findings.Artefacts)
            table.Text(row.Channel).Text(row.Detector).Text(row.Reason.Word()).Whole(row.Count).EndRow();
        return table.ToBytes();
    }

    private static byte[] Denoising(AnalysisFindings findings)
    {
        var table = new Tsv("channel", "power_uv2", "relative_power", "removed_share", "tones_hz");
        foreach (var row in findings.Noise)
        {
            table.Text(row.Channel).Number(row.Power).Number(row.RelativePower).Number(row.RemovedShare)
                .Text(string.Join(',', row.Tones.Select(tone => FormattableString.Invariant($"{tone.FrequencyHz:0.0}")))).EndRow();
        }
        return table.ToBytes();
    }
}
